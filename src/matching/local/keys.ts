/** Keys for data that is all at hand: few enough pairs to compare, and among them all the likely ones. */
import { entryOf, unique } from '../../collections.js';
import { LOPSIDED } from '../../engine/similarity/nearest.js';
import { folded } from '../../rules/measures/folding.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { type DateOrder, isoDay, readDate } from '../../terms/written-dates.js';
import type { Collection } from '../profiling/collection.js';
import type { Comparison, Sides } from '../aligning/comparison.js';
import { MOST_SEARCHED, type Pair } from '../aligning/neighbours.js';
import { isName, type Profile } from '../profiling/profile.js';
import { type Key, pathText, slugOf } from '../rules-text.js';

/** In pairs for each entity. A small file can afford more. */
const COST = { nearest: 20, equal: 5, cheap: 0.6 };
const LEAST_BUDGET = 40_000;
const NEAREST = [8, 2];
const FEWEST_NEAREST = 3;
/** Names that are this alike are taken to be among each other's nearest. */
const SURELY_NEAR = 0.85;
const MOST_KEYS = 7;
const MOST_FIELDS = 8;
/** A further key must find this share of the likely pairs anew, and one of them in so many of its candidates. */
const LEAST_GAIN = { share: 0.004, oneIn: 150 };

/** How a value becomes a key, here and in the rule. */
interface Form {
  readonly of: (value: string) => string | undefined;
  readonly call?: (variable: string) => string;
}

const AS_WRITTEN: Form = { of: (value) => value };
const FOLDED: Form = {
  of: (value) => folded(value) || undefined,
  call: (variable) => `sw:fold(${variable})`,
};

export function dateOrderIn(profile: Profile, collection: Collection): DateOrder {
  const shown = collection.sample
    .flatMap((entity) => collection.valuesOf(entity, profile))
    .map((value) => readDate(value))
    .flatMap((date) => ('shows' in date && date.shows) || []);
  return 2 * shown.filter((order) => order === 'mdy').length > shown.length ? 'mdy' : 'dmy';
}

function asDay(profile: Profile, collection: Collection): Form {
  const order = dateOrderIn(profile, collection);
  return { of: (value) => isoDay(value, order), call: (variable) => `sw:isoDay(${variable}, "${order}")` };
}

/** One field as a part of a key. */
class Part {
  /** For each likely pair, whether the two share it. */
  readonly shared: readonly boolean[];
  readonly ownKeys: readonly (string | undefined)[];
  readonly farKeys: readonly (string | undefined)[];

  constructor(
    readonly field: Comparison,
    readonly forms: readonly [own: Form, far: Form],
    { own, far }: Sides,
    likely: readonly Pair[],
  ) {
    const keysOf = (collection: Collection, entity: TermId, end: 0 | 1): string[] =>
      collection
        .valuesOf(entity, [field.own, field.far][end]![0]!)
        .flatMap((value) => forms[end].of(value) ?? []);
    this.shared = likely.map((pair) => {
      const others = keysOf(far, pair.far, 1);
      return keysOf(own, pair.own, 0).some((key) => others.includes(key));
    });
    this.ownKeys = own.sample.map((entity) => keysOf(own, entity, 0)[0]);
    this.farKeys = own === far ? this.ownKeys : far.sample.map((entity) => keysOf(far, entity, 1)[0]);
  }

  get hits(): number {
    return this.shared.filter(Boolean).length;
  }
}

function partFor(field: Comparison, sides: Sides, likely: readonly Pair[]): Part {
  const forms: [Form, Form][] = [
    [AS_WRITTEN, AS_WRITTEN],
    [FOLDED, FOLDED],
  ];
  if (field.measure === 'date')
    forms.push([asDay(field.own[0]!, sides.own), asDay(field.far[0]!, sides.far)]);
  return forms
    .map((each) => new Part(field, each, sides, likely))
    .reduce((plainest, other) => (other.hits > 1.02 * plainest.hits ? other : plainest));
}

/** How many pairs of the whole data share all the parts, going by the samples. */
function costOf(parts: readonly Part[], { own, far }: Sides): number {
  const keysOf = (end: 'ownKeys' | 'farKeys'): string[] =>
    parts[0]![end].flatMap((_, at) => {
      const key = parts.map((part) => part[end][at]);
      return key.includes(undefined) ? [] : key.join('\0');
    });
  const counts = new Map<string, { count: number }>();
  for (const key of keysOf('farKeys')) entryOf(counts, key, () => ({ count: 0 })).count++;
  const pairs = keysOf('ownKeys').reduce(
    (sum, key) => sum + (counts.get(key)?.count ?? 0) - Number(own === far),
    0,
  );
  const scale = (own.entities.length / own.sample.length) * (far.entities.length / far.sample.length);
  return (pairs * scale) / (own === far ? 2 : 1);
}

function equalKey(parts: readonly Part[], prefixes: Prefixes): Key {
  const names = parts.map(({ field }) => field.own[0]!.name);
  const lines = parts.map(({ field, forms: [own, far] }, at) => {
    const [one, other] = own.call ? [`?a${at + 1}`, `?b${at + 1}`] : [`?key${at + 1}`, `?key${at + 1}`];
    const patterns = `?x ${pathText(field.own[0]!, prefixes)} ${one} . ?y ${pathText(field.far[0]!, prefixes)} ${other} .`;
    return own.call ? `${patterns} FILTER(${own.call(one)} = ${far.call!(other)})` : patterns;
  });
  return {
    name: slugOf('same', ...names),
    purpose: `the same ${names.join(' and ')}`,
    patterns: lines.join('\n'),
  };
}

function nearestKey(own: Profile, far: Profile, count: number, prefixes: Prefixes): Key {
  return {
    name: slugOf('near', own.name),
    purpose: `one of the ${count} nearest values of ${own.name}`,
    patterns: `?x ${pathText(own, prefixes)} ?a . ?y ${pathText(far, prefixes)} ?b . FILTER(sw:nearest(?a, ?b, ${count}))`,
  };
}

/** `names` compare columns that are no fields, but may find candidates. */
export function localKeys(
  fields: readonly Comparison[],
  names: readonly Comparison[],
  sides: Sides,
  likely: readonly Pair[],
  prefixes: Prefixes,
): { keys: Key[]; joined: Profile[] } {
  const [ownSize, farSize] = [sides.own.entities.length, sides.far.entities.length];
  const size = sides.own === sides.far ? ownSize : ownSize + farSize;
  const affords = (pairs: number, each: number): boolean => pairs <= Math.max(LEAST_BUDGET, each * size);
  const searchers = [ownSize, farSize].map((each) =>
    each > LOPSIDED * Math.min(ownSize, farSize) ? 0 : each,
  );
  /** The pairs for each of the nearest that are asked for, since a value may have several holders. */
  const holders = ({ own: [own], far: [far] }: Comparison): number =>
    (searchers[0]! * (1 + far!.chance * farSize) + searchers[1]! * (1 + own!.chance * ownSize)) /
    (sides.own === sides.far ? 2 : 1);
  const isOnlyHope = (field: Comparison): boolean => fields.length <= 2 && field.own[0]!.kind === 'word';
  const near = [...fields, ...names]
    .filter(
      (field) =>
        field.measure !== 'code' && (isName(field.own[0]!) || isName(field.far[0]!) || isOnlyHope(field)),
    )
    .filter((field) => field.coverage >= 0.5 && affords(holders(field), COST.nearest))
    .filter((field, at) => at === 0 || field.measure !== 'tokenCosine')
    .slice(0, NEAREST.length);
  const keys = near.flatMap((field, at) => {
    if (at > 0 && (sides.own === sides.far || near[0]!.lift >= SURELY_NEAR)) return [];
    const count = Math.min(NEAREST[at]!, Math.max(FEWEST_NEAREST, Math.round(LEAST_BUDGET / holders(field))));
    return field.far.map((far) => nearestKey(field.own[0]!, far, count, prefixes));
  });

  const parts = fields
    .filter(({ measure }) => measure !== 'code' && measure !== 'tokenCosine')
    .slice(0, MOST_FIELDS)
    .map((field) => partFor(field, sides, likely));
  const options = parts
    .flatMap((part, at) => [[part], ...parts.slice(at + 1).map((other) => [part, other])])
    .map((each) => ({
      parts: each,
      cost: costOf(each, sides),
      finds: [...likely.keys()].filter((pair) => each.every(({ shared }) => shared[pair])),
    }))
    .filter(({ cost }) => affords(cost, COST.equal))
    .sort((one, other) => one.parts.length - other.parts.length || one.cost - other.cost);
  const missed = new Set(
    [...likely.keys()].filter((pair) => (near[0]?.similarity(likely[pair]!) ?? 0) < SURELY_NEAR),
  );
  const scale = ownSize / Math.min(ownSize, MOST_SEARCHED);
  const chosen: Part[][] = [];
  const take = (option: (typeof options)[number]): void => {
    chosen.push(option.parts);
    for (const pair of option.finds) missed.delete(pair);
  };
  // An identifier costs next to nothing, and finds pairs that have no word in common.
  for (const option of options)
    if (
      option.parts.length === 1 &&
      option.parts[0]!.field.own[0]!.kind === 'code' &&
      option.cost <= COST.cheap * size
    )
      take(option);
  while (keys.length + chosen.length < MOST_KEYS) {
    const gains = options.map(({ finds, cost }) => {
      const gain = finds.filter((pair) => missed.has(pair)).length;
      return gain * scale * LEAST_GAIN.oneIn >= cost ? gain : 0;
    });
    const most = Math.max(0, ...gains);
    if (most < Math.max(1, LEAST_GAIN.share * likely.length)) break;
    take(options[gains.indexOf(most)]!);
  }
  return {
    keys: [...keys, ...chosen.map((each) => equalKey(each, prefixes))],
    joined: unique(near.flatMap(({ own, far }) => [...own, ...far])).filter(({ parts }) => parts),
  };
}
