/** Saved provenance: one JSON document. Version 2 has the candidates of each class, and version 1 only exact pairs. */
import * as v from 'valibot';
import {
  type Candidate,
  type ClassEvidence,
  type Evidence,
  inOrder,
  NOT_OWN,
} from '../clustering/evidence.js';
import { SamewiseError } from '../errors.js';
import { limitExceeded } from '../limits.js';
import type { Formula } from '../probability/diagram.js';
import { plainEvent } from '../probability/events.js';
import { readText } from '../sources/files/text/lines.js';

const FORMAT = 'samewise-provenance';

/** Each pair of a class that holds a difference is tried. */
const MOST_PAIRS_TRIED = 5_000_000;

const place = v.pipe(v.number(), v.integer(), v.minValue(0));
const formula = v.array(v.array(place));
const candidate = v.object({
  left: place,
  right: place,
  formula: v.pipe(formula, v.nonEmpty()),
  isLowerBound: v.optional(v.boolean()),
});
const weighed = { same: formula, different: formula, isLowerBound: v.boolean() };
const COMMON = {
  format: v.literal(FORMAT),
  events: v.array(
    v.object({
      kind: v.picklist(['rule', 'fact', 'similarity']),
      label: v.string(),
      probability: v.pipe(v.number(), v.minValue(0), v.maxValue(1)),
    }),
  ),
  entities: v.number(),
  complete: v.boolean(),
  warnings: v.array(v.string()),
};
const CLASS = v.object({
  members: v.array(v.object({ iri: v.string(), rank: v.number(), isWanted: v.boolean() })),
  candidates: v.array(candidate),
  differences: v.array(candidate),
  exact: v.optional(v.array(v.object({ left: place, right: place, ...weighed }))),
});
const OLD_PAIR = v.object({
  left: v.string(),
  right: v.string(),
  sides: v.tuple([v.string(), v.string()]),
  ...weighed,
});
const SCHEMA = v.variant('version', [
  v.object({ ...COMMON, version: v.literal(1), candidates: v.array(OLD_PAIR) }),
  v.object({ ...COMMON, version: v.literal(2), classes: v.array(CLASS) }),
]);

type SavedClass = v.InferOutput<typeof CLASS>;

async function differencesIn({ members, differenceOf }: ClassEvidence): Promise<Candidate[]> {
  if (!differenceOf) return [];
  if (members.length ** 2 / 2 > MOST_PAIRS_TRIED)
    throw limitExceeded(
      'a class that holds a difference',
      MOST_PAIRS_TRIED,
      'pairs',
      'Link without --save-provenance.',
    );
  const differences: Candidate[] = [];
  for (let left = 0; left < members.length; left++) {
    for (let right = left + 1; right < members.length; right++) {
      const found = await differenceOf(left, right);
      if (found.length > 0) differences.push({ left, right, formula: found });
    }
  }
  return differences;
}

export async function evidenceJson({ classes, events, ...rest }: Evidence): Promise<string> {
  const saved = [];
  for (const each of classes) {
    const members = each.members.map(({ iri, rank, isWanted }) => ({ iri, rank, isWanted }));
    saved.push({
      members,
      candidates: each.candidates.map(({ left, right, formula, isLowerBound }) => ({
        left,
        right,
        formula,
        isLowerBound,
      })),
      differences: await differencesIn(each),
      exact: each.exact,
    });
  }
  return `${JSON.stringify({ format: FORMAT, version: 2, events: events.map(plainEvent), classes: saved, ...rest })}\n`;
}

/** Version 1 has no classes, so all its pairs make one. Each is a candidate of its own for `split`. */
function fromVersion1(pairs: readonly v.InferOutput<typeof OLD_PAIR>[]): SavedClass {
  const sides = new Map(
    pairs.flatMap(
      ({ left, right, sides: [near, far] }) =>
        [
          [left, near],
          [right, far],
        ] as const,
    ),
  );
  const members = Array.from(sides, ([iri, side]) => ({
    iri,
    rank: /^\d+ /.test(side) ? parseInt(side, 10) : NOT_OWN,
    isWanted: true,
  })).sort(inOrder);
  const positions = new Map(members.map(({ iri }, position) => [iri, position]));
  const exact = pairs.map(({ left, right, same, different, isLowerBound }) => ({
    left: positions.get(left)!,
    right: positions.get(right)!,
    same,
    different,
    isLowerBound,
  }));
  const having = (goal: 'same' | 'different'): SavedClass['candidates'] =>
    exact
      .filter((pair) => pair[goal].length > 0)
      .map((pair) => ({ left: pair.left, right: pair.right, formula: pair[goal] }));
  return { members, exact, candidates: having('same'), differences: having('different') };
}

function isWhole({ members, candidates, differences, exact = [] }: SavedClass, events: number): boolean {
  const formulas = [
    ...[...candidates, ...differences].map((each) => each.formula),
    ...exact.flatMap(({ same, different }) => [same, different]),
  ];
  return (
    [...candidates, ...differences, ...exact].every(
      ({ left, right }) => Math.max(left, right) < members.length,
    ) && formulas.every((each) => each.flat().every((event) => event < events))
  );
}

function opened({ differences, ...rest }: SavedClass): ClassEvidence {
  const formulas = new Map(differences.map((each) => [`${each.left} ${each.right}`, each.formula]));
  const differenceOf = (one: number, other: number): Formula =>
    formulas.get(`${Math.min(one, other)} ${Math.max(one, other)}`) ?? [];
  return differences.length > 0 ? { ...rest, differenceOf } : rest;
}

export async function readEvidence(file: string, warn: (message: string) => void): Promise<Evidence> {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), SCHEMA), await readText({ file }, warn));
  if (result.success) {
    const { output } = result;
    const classes = output.version === 1 ? [fromVersion1(output.candidates)] : output.classes;
    const { events, entities, complete, warnings } = output;
    if (classes.every((each) => isWhole(each, events.length)))
      return { events, entities, complete, warnings, classes: classes.map(opened) };
  }
  throw new SamewiseError(
    'file-format',
    'it is not saved provenance, or is damaged',
    'Make it with "samewise link --save-provenance FILE".',
    { file },
  );
}
