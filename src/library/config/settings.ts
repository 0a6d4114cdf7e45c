/** What a configuration can say: the sources, and the options that are declared as settings. */
import { ASK_OPTIONS } from '../../asking/index.js';
import { type Given, pick } from '../../calls/options.js';
import { LINK_OPTIONS } from '../../linking/index.js';
import type { SourceSettings } from '../../sources/settings.js';

const OPTIONS = { ...ASK_OPTIONS, ...LINK_OPTIONS };

type SettingOptions = {
  [
    Name in keyof typeof OPTIONS as (typeof OPTIONS)[Name] extends { isSetting: true } ? Name : never
  ]: (typeof OPTIONS)[Name];
};

export interface Settings extends SourceSettings, Given<SettingOptions> {}

export const SETTING_OPTIONS = Object.fromEntries(
  Object.entries(OPTIONS).filter(([, declared]) => 'isSetting' in declared),
) as SettingOptions;

export const optionsAmong = (settings: Given<SettingOptions>): Given<SettingOptions> =>
  pick(settings, ...(Object.keys(SETTING_OPTIONS) as (keyof SettingOptions)[]));

/** Lists and tables are extended, and other settings replaced. */
export function mergeSettings(base: Settings, more: Settings): Settings {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(more).filter(([, value]) => value !== undefined && value !== null)),
    prefixes: { ...base.prefixes, ...more.prefixes },
    data: [...(base.data ?? []), ...(more.data ?? [])],
    rules: [...(base.rules ?? []), ...(more.rules ?? [])],
    endpoints: { ...base.endpoints, ...more.endpoints },
    budget: { ...base.budget, ...more.budget },
  };
}
