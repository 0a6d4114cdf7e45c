/** What was found, in plain words. */
import { count, grouped } from '../wording.js';
import type { Comparison } from './aligning/comparison.js';
import type { Pair } from './aligning/neighbours.js';
import type { Kind, Profile } from './profiling/profile.js';

const LOOKS: Readonly<Record<Kind, string>> = {
  constant: 'has at most one value',
  serial: 'only numbers the rows',
  date: 'looks like a date',
  number: 'looks like a number',
  code: 'looks like a code or an identifier',
  category: 'looks like a category',
  word: 'looks like a short name',
  person: "looks like a person's name",
  text: 'looks like a name or a title',
  prose: 'looks like a description',
};

/** Halfway from what random pairs have to equality. Long texts seldom come near that. */
const AGREEING = { usually: 0.5, inProse: 0.2 };

const MOST_NAMED = 8;

const looksOf = ({ name, kind, shares }: Profile): string =>
  `${name} ${LOOKS[kind]}${kind === 'person' && shares.inverted > 0.5 ? ', family name first' : ''}`;

const listed = (items: readonly string[], word: string = 'and'): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}` : items.join();

/** `noun` is what the pairs are called. */
export function fieldFinding(field: Comparison, likely: readonly Pair[], noun: string): string {
  const degrees = likely.flatMap((pair) => field.degree(pair) ?? []);
  const least = field.measure === 'tokenCosine' ? AGREEING.inProse : AGREEING.usually;
  const tally = `in ${grouped(degrees.filter((degree) => degree >= least).length)} of ${count(degrees.length, noun)}`;
  const [own] = field.own;
  const partner =
    own === field.far[0]
      ? ''
      : ` with ${listed(
          field.far.map(({ name }) => name),
          'or',
        )}`;
  return field.measure === 'code' && own!.kind !== 'code'
    ? `${own!.name} holds model numbers; they agree${partner} ${tally}.`
    : `${looksOf(own!)}; it agrees${partner} ${tally}.`;
}

export function unusedFindings(
  profiles: readonly Profile[],
  fields: readonly Comparison[],
  why: string,
): string[] {
  const used = fields.flatMap(({ own }) => own.flatMap((profile) => [profile, ...(profile.parts ?? [])]));
  const unused = profiles.filter(
    (profile) => !profile.parts && !used.some(({ name }) => name === profile.name),
  );
  const [idle, unmatched] = [true, false].map((isIdle) =>
    unused.filter(({ kind }) => (kind === 'serial' || kind === 'constant') === isIdle),
  );
  const names = unmatched!.filter(({ path }) => path.length === 1).map(({ name }) => name);
  return [
    ...idle!.slice(0, MOST_NAMED).map((profile) => `${looksOf(profile)}, and is no evidence.`),
    ...(names.length > 0
      ? [
          `${listed(names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), 'others'] : names)} ${names.length > 1 ? 'are' : 'is'} not used: ${why}.`,
        ]
      : []),
  ];
}
