/** Finds the rules where the target is a file, or the input itself. */
import { unique } from '../../collections.js';
import { SamewiseError } from '../../errors.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { count } from '../../wording.js';
import { alignedAcross, alignedWithin } from '../aligning/alignment.js';
import { restricted, sharedClass } from '../profiling/classes.js';
import type { Collection } from '../profiling/collection.js';
import { Comparison, likelyAmong, type Sides } from '../aligning/comparison.js';
import { fieldFinding, unusedFindings } from '../findings.js';
import { type Input, named } from '../profiling/input.js';
import { localKeys } from './keys.js';
import { neighboursOf, type Pair } from '../aligning/neighbours.js';
import type { MatchRequest } from '../options.js';
import { isEvidence, type Profile, profileOf } from '../profiling/profile.js';
import { attributeNamed, classNamed, givenPairs, type Own, shown, type Survey } from '../survey.js';

/** How well a pair must agree to be counted as a good hit, and to be worth a key that finds it. */
export const AGREEMENT = { good: 0.85, possible: 0.55 };
const DESCRIBED = 200;

/** Where given name and surname are compared apart, the two together still find candidates. */
function wholeNames(
  own: readonly Profile[],
  far: readonly Profile[],
  fields: readonly Comparison[],
  sides: Sides,
  best: readonly Pair[],
): Comparison[] {
  const partnerOf = (name: string): string | undefined =>
    fields.find((field) => field.own[0]!.name === name)?.far[0]!.name;
  return own
    .flatMap((one) =>
      far.flatMap((other) =>
        one.parts?.every(({ name }) => other.parts?.some((part) => part.name === partnerOf(name)))
          ? new Comparison([one], [other], 'gramCosine', sides).triedOn(best.slice(0, DESCRIBED))
          : [],
      ),
    )
    .slice(0, 1);
}

export function surveyWithin(own: Own, request: MatchRequest, prefixes: Prefixes): Survey {
  if (Object.keys(request.columns ?? {}).length > 0 || request.class !== undefined || request.oneToOne)
    throw new SamewiseError(
      'invalid-argument',
      '--column, --class and --one-to-one are about a target',
      'Give --to, or leave them out.',
    );
  const { collection, telling } = own;
  const described = { collection, attributes: telling };
  const { best, all } = neighboursOf(described, described);
  const sides = { own: collection, far: collection };
  const fields = alignedWithin(telling, collection, best);
  const names = wholeNames(own.profiles, own.profiles, fields, sides, best);
  const good = likelyAmong(best, fields, AGREEMENT.good);
  const classes = own.type ? [own.type] : [];
  return {
    ...localKeys(fields, names, sides, likelyAmong(all, fields, AGREEMENT.possible), prefixes),
    fields,
    ownClasses: classes,
    farClasses: classes,
    target: {},
    findings: [
      ...fields.map((field) => fieldFinding(field, good, 'likely pair')),
      ...unusedFindings(
        own.profiles.filter((profile) => profile !== own.input.table?.id),
        fields,
        fields.length > 0
          ? 'other columns say the same, or likely pairs do not agree in it'
          : 'no rows agree in it',
      ),
    ],
  };
}

/** Up to the last separator that they all share. */
function commonBeginning(iris: readonly string[]): string {
  const common = iris.reduce((beginning, iri) => {
    let length = 0;
    while (length < beginning.length && beginning[length] === iri[length]) length++;
    return beginning.slice(0, length);
  });
  return /^.*[/#:]/s.exec(common)?.[0] ?? '';
}

/** How the target's IRIs begin, unless the user's begin so too. */
function beginningOf(target: Input, far: Collection, own: Own): string | undefined {
  if (target.table && !target.table.iris) return target.entry.base;
  const irisOf = ({ table }: Input, collection: Collection): readonly string[] =>
    table?.iris ?? collection.entities.map((entity) => collection.textOf(entity));
  const beginning = commonBeginning(irisOf(target, far));
  return beginning && !irisOf(own.input, own.collection).some((iri) => iri.startsWith(beginning))
    ? beginning
    : undefined;
}

export function surveyAcross(own: Own, target: Input, request: MatchRequest, prefixes: Prefixes): Survey {
  const { table, entry } = target;
  const given =
    request.class === undefined
      ? undefined
      : classNamed(request.class, target.collection, prefixes, entry.file);
  const whole = restricted(target.collection, given);
  const columns = table?.columns.filter(
    (column) => isEvidence(column) && !column.parts && column !== table.id,
  );
  const found = neighboursOf(
    { collection: own.collection, attributes: own.telling },
    { collection: whole, attributes: columns },
  );
  const alignedIn = (far: Collection, best: readonly Pair[]): [Comparison[], readonly Profile[]] => {
    const hits = unique(best.slice(0, DESCRIBED).map((pair) => pair.far));
    const profiles = table?.columns ?? far.pathsFrom(hits, prefixes).map((path) => profileOf(path, far));
    const pairs = givenPairs(own, request, (name) =>
      table ? named(name, table.columns, entry.file) : attributeNamed(name, far, prefixes),
    );
    return [
      alignedAcross(own.profiles, { profiles, isTable: !!table }, pairs, { own: own.collection, far }, best),
      profiles,
    ];
  };
  let [fields, profiles] = alignedIn(whole, found.best);
  const good = likelyAmong(found.best, fields, AGREEMENT.good);
  const type =
    given ??
    sharedClass(
      good.map((pair) => pair.far),
      whole,
      fields.some(({ measure }) => measure === 'personName'),
    );
  const far = restricted(whole, type);
  const [best, all] = [found.best, found.all].map((pairs) => pairs.filter((pair) => far.has(pair.far)));
  if (far !== whole) [fields, profiles] = alignedIn(far, best!);
  const sides = { own: own.collection, far };
  const names = wholeNames(own.profiles, profiles, fields, sides, best!);
  const size = far.entities.length;
  return {
    ...localKeys(fields, names, sides, likelyAmong(all!, fields, AGREEMENT.possible), prefixes),
    fields,
    ownClasses: own.type ? [own.type] : [],
    farClasses: type ? [type] : [],
    target: { to: beginningOf(target, far, own) },
    findings: [
      table
        ? `${entry.file} has ${count(size, 'row')}; ${table.id ? `${table.id.name} identifies them` : 'no column identifies them, so they go by their order'}.`
        : `${entry.file} has ${count(size, 'entity', 'entities')}${type ? ` of the class ${shown(type.iri, prefixes)}${given ? '' : ', which the good hits share'}` : ''}.`,
      ...fields.map((field) => fieldFinding(field, good, 'hit')),
      ...unusedFindings(own.profiles, fields, 'nothing further in the target agrees'),
    ],
  };
}
