/** Which columns to compare with which, as in PARIS: those whose values agree on the pairs that are surest to match. */
import { foldedWords } from '../../rules/measures/folding.js';
import type { Collection } from '../profiling/collection.js';
import { Comparison, measureFor, type Sides } from './comparison.js';
import type { Pair } from './neighbours.js';
import { isEvidence, isName, mean, type Profile } from '../profiling/profile.js';

const SUREST = 100;
/** Among the many properties of an RDF source, some agree a little by chance. */
const LEAST_LIFT = { table: 0.15, graph: 0.3, within: 0.08, sure: 0.7 };
const FEWEST_PAIRS = 8;
/** Another property of the target is read too, if it agrees this nearly as well as the best. */
const AS_GOOD = 0.85;
const MOST_ALTERNATIVES = 3;
const LEAST_CODES = 0.4;
const CONTAINED = 0.85;

export interface Offer {
  readonly profiles: readonly Profile[];
  /** An RDF source often says one thing by several properties. A table has one column for it. */
  readonly isTable: boolean;
}

const withParts = (profile: Profile): string[] => [profile, ...(profile.parts ?? [])].map(({ name }) => name);
/** A short path goes before a long one, and a whole name before a part of it. */
const worthOf = ({ lift, coverage, own, far }: Comparison): number =>
  lift *
  coverage ** 0.25 *
  (own[0]!.kind === 'person' ? 1.1 : 1) *
  0.98 ** (own[0]!.path.length + far[0]!.path.length);

/** Whether an entity has at most so many others that equal it in all these fields by chance. A town alone does not. */
const singlesOut = (fields: readonly Comparison[], among: Collection, most: number): boolean =>
  fields.reduce((others, { far: [far] }) => others * far!.chance, among.entities.length) <= most;

/** A model number decides between products whose names are alike, and may stand in the description alone. */
function withCodes(fields: readonly Comparison[], sides: Sides, pairs: readonly Pair[]): Comparison[] {
  const named = fields.find(
    ({ own: [own], far: [far], measure }) =>
      measure === 'gramCosine' &&
      isName(own!) &&
      Math.min(own!.shares.modelCode, far!.shares.modelCode) >= LEAST_CODES,
  );
  if (!named || fields.some(({ measure }) => measure === 'code')) return [...fields];
  const prose = fields.find(({ measure }) => measure === 'tokenCosine');
  const [own, far] = [named.own, named.far];
  const isFarPoorer = far[0]!.shares.modelCode <= own[0]!.shares.modelCode;
  const codes = isFarPoorer
    ? new Comparison(own, [...far, ...(prose?.far ?? [])], 'code', sides)
    : new Comparison([...own, ...(prose?.own ?? [])], far, 'code', sides);
  return [...fields, codes.triedOn(pairs)];
}

/** `given` are the pairs of columns that the user asked for. */
export function alignedAcross(
  own: readonly Profile[],
  far: Offer,
  given: readonly (readonly [Profile, Profile])[],
  sides: Sides,
  best: readonly Pair[],
): Comparison[] {
  const pairs = best.slice(0, SUREST);
  const tried = (one: Profile, others: readonly Profile[], measure: string): Comparison =>
    new Comparison([one], others, measure, sides).triedOn(pairs);
  const options = own
    .filter(isEvidence)
    .flatMap((one) =>
      far.profiles.filter(isEvidence).flatMap((other) => {
        // Where both sides have the parts, each part is a field of its own.
        const measure = one.parts && other.parts ? undefined : measureFor(one, other);
        return measure ? tried(one, [other], measure) : [];
      }),
    )
    .filter(({ lift }) => lift >= (far.isTable ? LEAST_LIFT.table : LEAST_LIFT.graph))
    .filter(({ coverage }) => coverage >= Math.min(0.5, FEWEST_PAIRS / pairs.length))
    .sort((one, other) => worthOf(other) - worthOf(one));
  let chosen = given.map(([one, other]) => tried(one, [other], measureFor(one, other) ?? 'exact'));
  const isFree = (side: 'own' | 'far', profile: Profile): boolean =>
    !chosen.some((field) => field[side].flatMap(withParts).some((name) => withParts(profile).includes(name)));
  for (const option of options.filter(({ measure }) => measure !== 'code')) {
    if (!isFree('own', option.own[0]!) || !isFree('far', option.far[0]!)) continue;
    const saysTheSame = (field: Comparison): boolean =>
      (['own', 'far'] as const).some((side) => {
        const [one, other] = [option[side][0]!, field[side][0]!];
        return repeats(one, other, sides[side]) || repeats(other, one, sides[side]);
      });
    // A name goes before the code in it, whose column may have gaps.
    const isWithinName = (part: Comparison, whole: Comparison): boolean =>
      part.own[0]!.kind === 'code' &&
      isName(whole.own[0]!) &&
      repeats(whole.own[0]!, part.own[0]!, sides.own);
    chosen = chosen.filter((field, at) => at < given.length || !isWithinName(field, option));
    if (!chosen.some(saysTheSame)) chosen.push(option);
  }
  // A code that the other side has only within a text. That text may be compared as a whole too.
  for (const option of options.filter(({ measure }) => measure === 'code')) {
    const side = option.own[0]!.kind === 'code' ? 'own' : 'far';
    const isSaid = chosen.some((field) => repeats(field[side][0]!, option[side][0]!, sides[side]));
    if (isFree(side, option[side][0]!) && !isSaid) chosen.push(option);
  }
  const widened = chosen.map((field, at) => {
    if (far.isTable || at < given.length || field.measure === 'date') return field;
    const others = options
      .filter(({ own: [one], measure }) => one === field.own[0] && measure === field.measure)
      .filter(({ lift, coverage }) => lift >= AS_GOOD * field.lift && coverage >= field.coverage / 3)
      .filter(({ far: [other] }) => isFree('far', other!))
      .flatMap((option) => option.far);
    return tried(field.own[0]!, [...field.far, ...others].slice(0, MOST_ALTERNATIVES), field.measure);
  });
  const tells =
    given.length > 0 ||
    widened.some(({ own: [one] }) => one!.variety >= 0.5) ||
    singlesOut(widened, sides.far, 1);
  return tells ? withCodes(widened, sides, pairs) : [];
}

/** Whether the one column repeats the other's words, as a full name does a surname. */
function repeats(whole: Profile, part: Profile, collection: Collection): boolean {
  if (whole === part || whole.kind === 'prose' || part.kind === 'category') return false;
  const shares = collection.sample.slice(0, 300).flatMap((entity) => {
    const [many, few] = [whole, part].map((profile) =>
      collection.valuesOf(entity, profile).flatMap(foldedWords),
    );
    return many!.length > 0 && few!.length > 0 ? mean(few!.map((word) => Number(many!.includes(word)))) : [];
  });
  return mean(shares) >= CONTAINED;
}

/** For duplicates. What two columns both say would count twice, so a whole gives way to its parts, or a lone part to it. */
export function alignedWithin(
  profiles: readonly Profile[],
  collection: Collection,
  best: readonly Pair[],
): Comparison[] {
  const [sides, pairs] = [{ own: collection, far: collection }, best.slice(0, SUREST)];
  const columns = profiles.filter((profile) => isEvidence(profile) && !profile.parts);
  const repeated = columns.flatMap((whole) => {
    const parts = columns.filter((part) => part.words < whole.words && repeats(whole, part, collection));
    return parts.length > 1 ? whole : parts;
  });
  const fields = columns
    .filter((profile) => !repeated.includes(profile))
    .map((profile) =>
      new Comparison([profile], [profile], measureFor(profile, profile)!, sides).triedOn(pairs),
    )
    .sort((one, other) => worthOf(other) - worthOf(one));
  // Where the rows that agree may be different things, the columns in which they differ are what shows it.
  const areDuplicates = singlesOut(
    fields.filter(({ lift }) => lift >= LEAST_LIFT.sure),
    collection,
    0.01,
  );
  return withCodes(
    fields.filter(({ lift }) => lift >= LEAST_LIFT.within || !areDuplicates),
    sides,
    pairs,
  );
}
