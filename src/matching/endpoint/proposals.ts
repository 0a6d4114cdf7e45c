/** Which columns to look up, and under which properties. */
import { byText, groupBy, unique } from '../../collections.js';
import { DBPEDIA_RESOURCE } from '../../terms/addresses.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { iriOf } from '../../terms/term-text.js';
import type { Comparison } from '../aligning/comparison.js';
import { dateOrderIn } from '../local/keys.js';
import type { Pair } from '../aligning/neighbours.js';
import type { MatchRequest } from '../options.js';
import { isName, mean, type Profile } from '../profiling/profile.js';
import type { Own } from '../survey.js';
import type { Acquaintance } from './acquaintance.js';
import {
  dayKey,
  type EndpointKey,
  identifierKey,
  identifierTerms,
  labelKey,
  redirectKey,
  REDIRECTS,
  withLikeName,
  wordsKey,
} from './keys.js';
import type { Lookups } from './lookups.js';
import { hitsBy, merged } from './sample.js';

export const FIRST_SAMPLE = 60;
const MOST_COLUMNS = 3;
/** A day is a key only where it brings no more candidates than this, as at a large endpoint it will not. */
const MOST_FOR_A_DAY = 5;
const DAYS_TRIED = 15;

export class Proposals {
  constructor(
    private readonly own: Own,
    private readonly known: Acquaintance,
    private readonly lookups: Lookups,
    private readonly request: MatchRequest,
    private readonly prefixes: Prefixes,
  ) {}

  /** A row's own name is nearly unique in its column. That of a painting's artist is not. */
  async nameKeys(): Promise<EndpointKey[]> {
    const { own, known, lookups, prefixes } = this;
    const isGiven = ({ name }: Profile): boolean => {
      const property = this.request.columns?.[name];
      return (
        property !== undefined && !property.includes('/') && known.labels.includes(prefixes.expand(property))
      );
    };
    const names = own.profiles.filter(
      (profile) => (isName(profile) || profile.kind === 'word') && profile !== own.input.table?.id,
    );
    const worth = ({ variety, filled, kind }: Profile): number =>
      variety * filled * (kind === 'word' ? 0.9 : 1);
    const most = Math.max(...names.map(worth));
    const columns = names.some(isGiven)
      ? names.filter(isGiven)
      : names
          .filter((profile) => worth(profile) >= 0.8 * most)
          .sort((one, other) => worth(other) - worth(one))
          .slice(0, MOST_COLUMNS);
    const hasRedirects =
      (await lookups.served([REDIRECTS])).length > 0 &&
      (known.settings.entities ?? [DBPEDIA_RESOURCE]).some((beginning) =>
        DBPEDIA_RESOURCE.startsWith(prefixes.expand(beginning)),
      );
    const keys = columns.map((column) => [
      ...known.labels.map((label) => labelKey(column, label, known.hasInvertedNames, prefixes)),
      ...(hasRedirects ? [redirectKey(column, prefixes)] : []),
      ...(known.searchFailure === undefined && known.labels.length > 0 ? [wordsKey(column, prefixes)] : []),
    ]);
    if (keys.length <= 1) return keys.flat();
    const sample = own.collection.entities.slice(0, FIRST_SAMPLE);
    const found = await Promise.all(
      keys.map((each) => Promise.all(each.map((key) => hitsBy(key, sample, own.collection, lookups)))),
    );
    const scores = found.map((each, at) => (merged(each).size + 1) * worth(columns[at]!) ** 4);
    return keys[scores.indexOf(Math.max(...scores))]!;
  }

  /** A few values of each identifier are looked up under any property. */
  async identifierKeys(): Promise<EndpointKey[]> {
    const { own, lookups, prefixes } = this;
    const columns = own.profiles
      .filter(({ kind, variety }) => kind === 'code' && variety >= 0.9)
      .slice(0, MOST_COLUMNS);
    const keys = columns.map(async (column) => {
      const values = own.collection.sample
        .flatMap((entity) => own.collection.valuesOf(entity, column))
        .slice(0, FIRST_SAMPLE);
      const facts = [
        ...(
          await lookups.withObject(
            undefined,
            values.flatMap((value) => identifierTerms(column, value)),
          )
        ).values(),
      ].flat();
      const [best] = [...groupBy(facts, ([, predicate]) => predicate)]
        .map(([predicate, all]) => ({
          predicate,
          values: unique(all.map(([, , value]) => value)).length,
          facts: all.length,
        }))
        .filter((each) => each.facts <= 2 * each.values && each.values >= Math.min(3, values.length))
        .sort((one, other) => other.values - one.values || byText(one.predicate, other.predicate));
      return best ? [identifierKey(column, iriOf(best.predicate), prefixes)] : [];
    });
    return (await Promise.all(keys)).flat();
  }

  async dayKeys(fields: readonly Comparison[], good: readonly Pair[]): Promise<EndpointKey[]> {
    const {
      own: { collection },
      lookups,
      prefixes,
    } = this;
    const field = fields.find(({ measure, far }) => measure === 'date' && far[0]!.path.length === 1);
    const name = fields.find(({ own }) => isName(own[0]!));
    if (!field || !name) return [];
    const [column] = field.own;
    const key = dayKey(column!, dateOrderIn(column!, collection), field.far[0]!.path[0]!.property, prefixes);
    const dated = good
      .map((pair) => pair.own)
      .filter((entity) => collection.valuesOf(entity, column!).flatMap(key.termsFor).length > 0)
      .slice(0, DAYS_TRIED);
    const hits = await hitsBy(key, dated, collection, lookups);
    return 2 * hits.size > dated.length &&
      mean([...hits.values()].map(({ length }) => length)) <= MOST_FOR_A_DAY
      ? [withLikeName(key, name, prefixes)]
      : [];
  }
}
