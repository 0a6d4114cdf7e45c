/** The folder of `--save`, on which `link` and `serve` give what `match` gave. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pick } from '../calls/options.js';
import { SamewiseError } from '../errors.js';
import { fileError } from '../sources/files/text/file-errors.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import type { SourceSettings } from '../sources/settings.js';
import { type FoundSettings, RULES_FILE } from './find-rules.js';

export const CONFIG_FILE = 'samewise.yaml';

/** Its checksum tells whether the file has been edited since. */
const firstLine = (rest: string): string =>
  `# Written by samewise match (${createHash('sha256').update(rest).digest('hex').slice(0, 8)}). Edit it freely: match then leaves it alone.\n`;

function isOurs(file: string): boolean {
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const rest = text.slice(text.indexOf('\n') + 1);
  return text === firstLine(rest) + rest;
}

/** Before the work starts. */
export function prepareFolder(folder: string): void {
  let edited: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    edited = [CONFIG_FILE, RULES_FILE]
      .map((name) => join(folder, name))
      .find((file) => existsSync(file) && !isOurs(file));
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
  if (edited)
    throw new SamewiseError(
      'file-unwritable',
      'match would replace it, and with it your edits',
      `Name another folder, or use this one with: samewise link -c ${join(folder, CONFIG_FILE)}`,
      { file: edited },
    );
}

export async function saveFolder(
  folder: string,
  found: FoundSettings,
  rules: string,
  base: SourceSettings,
): Promise<void> {
  const { stringify } = await import('yaml');
  const beside = (path: string): string => relative(folder, path).replaceAll('\\', '/');
  const cache = typeof base.cache === 'string' ? { directory: base.cache } : base.cache;
  const { prefixes, data, ...rest } = found;
  const config = {
    prefixes,
    data: data.map((entry) => ({ ...entry, file: beside(entry.file) })),
    rules: rules ? [RULES_FILE] : [],
    ...rest,
    budget: Object.keys(base.budget ?? {}).length > 0 ? base.budget : undefined,
    ...pick(base, 'timeout', 'contact', 'lenient', 'remoteContexts'),
    cache: found.endpoints && cache && { ...cache, directory: beside(cache.directory) },
  };
  for (const [name, text] of [
    [RULES_FILE, rules],
    [CONFIG_FILE, stringify(config, { singleQuote: true, lineWidth: 0 })],
  ] as const)
    await writeWhole(join(folder, name), (write) => write(firstLine(text) + text));
}
