/** Generated rules, and facts that are spread and overlap over local data and two endpoints. */
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Answer, OpenOptions, Proof } from '../../src/index.js';
import { EX, openWith, show, turtle } from './library.js';
import {
  DIFFERENT,
  type Fact,
  fill,
  IDENTITY_RULES,
  passes,
  type PlainRule,
  SAME,
  saturateNaively,
  unify,
} from './naive.js';

export const ENTITIES = [':a0', ':a1', ':a2', ':b0', ':b1', ':b2'];
const PROPERTIES = [':p', ':q', ':r'];

/** Each value, with the ways in which a source may spell it. */
const SPELLINGS: Record<string, string[]> = {
  '"x"': ['"x"', '"x"@en', '"x"^^xsd:string'],
  '"y"': ['"y"', '"y"@EN'],
};

const weighted = <T>(...choices: [number, T[]][]) =>
  fc.oneof(...choices.map(([weight, values]) => ({ weight, arbitrary: fc.constantFrom(...values) })));
const VARIABLES = ['?x', '?y', '?z', '?w'];

const pattern = fc.tuple(
  weighted([14, VARIABLES], [1, ENTITIES]),
  weighted([14, PROPERTIES], [2, [SAME]], [1, [DIFFERENT]], [1, ['?p']]),
  weighted([14, VARIABLES], [1, ENTITIES], [1, Object.keys(SPELLINGS)]),
);

const anyRule = fc.array(pattern, { minLength: 1, maxLength: 3 }).chain((body) => {
  const variables = [...new Set(body.flatMap(([subject, , object]) => [subject, object]))].filter(
    (term) => term[0] === '?',
  );
  const subjects = body.map(([subject]) => subject);
  const terms = weighted([8, [...subjects, ...variables]], [1, ENTITIES]);
  const general = body.some(([, predicate]) => predicate === '?p') ? ['?p'] : PROPERTIES;
  const head = fc.tuple(terms, weighted([4, [SAME]], [2, [DIFFERENT]], [3, PROPERTIES], [2, general]), terms);
  const distinct =
    variables.length < 2
      ? fc.constant(undefined)
      : fc.option(fc.shuffledSubarray(variables, { minLength: 2, maxLength: 2 }), {
          nil: undefined,
          freq: 2,
        });
  return fc.record({
    body: fc.constant(body),
    head: fc.array(head, { minLength: 1, maxLength: 2 }),
    distinct,
  });
});

const predicate = fc.constantFrom(...PROPERTIES, SAME, DIFFERENT);
const property = fc.constantFrom(...PROPERTIES);

/** The shapes that the engine treats specially, which chance alone would rarely give. */
const typicalRule = fc.oneof(
  predicate.map((by) => ({
    head: [['?x', by, '?z']],
    body: [
      ['?x', by, '?y'],
      ['?y', by, '?z'],
    ],
  })),
  fc.tuple(property, property, property, property).map(([p, q, r, s]) => ({
    head: [['?x', SAME, '?y']],
    body: [
      ['?x', p, '?z'],
      ['?x', q, '?w'],
      ['?y', r, '?z'],
      ['?y', s, '?w'],
    ],
  })),
  fc.tuple(property, property).map(([p, q]) => ({
    head: [['?x', DIFFERENT, '?y']],
    body: [
      ['?x', p, '?z'],
      ['?y', q, '?w'],
    ],
    distinct: ['?z', '?w'],
  })),
);

const equivalence = predicate.map((by) => [
  { head: [['?y', by, '?x']], body: [['?x', by, '?y']] },
  {
    head: [['?x', by, '?z']],
    body: [
      ['?x', by, '?y'],
      ['?y', by, '?z'],
    ],
  },
]);

export const randomRules = fc
  .tuple(
    fc.oneof({ weight: 5, arbitrary: fc.constant([]) }, { weight: 1, arbitrary: equivalence }),
    fc.array(fc.oneof({ weight: 3, arbitrary: anyRule }, { weight: 2, arbitrary: typicalRule }), {
      minLength: 1,
      maxLength: 4,
    }),
  )
  .map((groups) =>
    groups
      .flat()
      .slice(0, 4)
      .map((rule, position) => ({ ...rule, name: `r${position}` }) as PlainRule),
  );

export const randomFact = fc.oneof(
  {
    weight: 9,
    arbitrary: fc.tuple(
      fc.constantFrom(...ENTITIES),
      property,
      weighted([3, ENTITIES], [2, Object.keys(SPELLINGS)]),
    ),
  },
  {
    weight: 1,
    arbitrary: fc.tuple(
      fc.constantFrom(...ENTITIES),
      fc.constantFrom(SAME, DIFFERENT),
      fc.constantFrom(...ENTITIES),
    ),
  },
) as fc.Arbitrary<Fact>;

const SOURCES = ['local', 'a', 'b'];

export const randomCase = fc
  .record({
    rules: randomRules,
    placed: fc.array(
      fc.record({
        fact: randomFact,
        sources: fc.subarray(SOURCES, { minLength: 1, maxLength: 2 }),
        spelling: fc.nat(5),
      }),
      { minLength: 6, maxLength: 16 },
    ),
    /** Whether each endpoint describes only the entities of its own letter, and says so. */
    isPartitioned: fc.boolean(),
    /** The properties that one source alone holds, which is when a join can go in one subquery. */
    homes: fc.dictionary(property, fc.constantFrom(...SOURCES)),
    goal: fc.constantFrom(undefined, 'same' as const, 'different' as const),
    pairs: fc.array(fc.tuple(fc.constantFrom(...ENTITIES), fc.constantFrom(...ENTITIES)), {
      minLength: 2,
      maxLength: 6,
    }),
  })
  .map(({ placed, homes, ...rest }) => ({
    ...rest,
    placed: placed.map((each) => {
      const sources = homes[each.fact[1]] ? [homes[each.fact[1]]] : each.sources;
      return {
        ...each,
        sources: sources.map((source) =>
          rest.isPartitioned && source !== 'local' ? each.fact[0][1] : source,
        ),
      };
    }),
  }));

export type Case = typeof randomCase extends fc.Arbitrary<infer T> ? T : never;

export function rulesText(rules: PlainRule[]) {
  const block = (facts: Fact[]) => facts.map((fact) => fact.join(' ')).join(' . ');
  const text = ({ name, head, body, distinct }: PlainRule) =>
    `# @name ${name}\nRULE { ${block(head)} } WHERE { ${block(body)} ${distinct ? `FILTER(!sameTerm(${distinct}))` : ''} }`;
  return rules.map(text).join('\n');
}

function dataText({ placed }: Case, source: string) {
  const held = placed.filter(({ sources }) => sources.includes(source));
  return held
    .map(
      ({ fact: [subject, by, object], spelling }) =>
        `${subject} ${by} ${SPELLINGS[object]?.[spelling % SPELLINGS[object].length] ?? object} .\n`,
    )
    .join('');
}

export function endpointsOf(sample: Case, place: (name: string, data: string) => object) {
  const settings = (name: string) => ({
    ...place(name, turtle(dataText(sample, name))),
    entities: sample.isPartitioned ? [EX + name] : undefined,
  });
  return { a: settings('a'), b: settings('b') };
}

export const openCase = (sample: Case, options: OpenOptions) =>
  openWith(dataText(sample, 'local'), rulesText(sample.rules), { languages: ['en'], ...options });

export const closureOfCase = ({ placed, rules }: Case) =>
  saturateNaively(
    placed.map(({ fact }) => fact),
    [...rules, ...IDENTITY_RULES],
  );

const plainFact = (quad) => show(quad).replace(/@en\b/g, '').split(' ') as Fact;

/** Each leaf is in the source that it cites, and each step is an instance of the rule that it cites. */
export function checkProof(proof: Proof, sample: Case, checked = new Set<Proof>(), ancestors: Proof[] = []) {
  expect(ancestors).not.toContain(proof);
  if (checked.has(proof)) return;
  checked.add(proof);
  const fact = plainFact(proof.fact);
  if ('source' in proof) {
    const held = sample.placed.filter(({ sources }) => sources.includes(proof.source));
    return void expect(held.map((each) => each.fact)).toContainEqual(fact);
  }
  if (proof.rule === 'sameAs-reflexive') return void expect(fact).toEqual([fact[0], SAME, fact[0]]);
  const rule = [...sample.rules, ...IDENTITY_RULES].find(({ name }) => name === proof.rule)!;
  expect(proof.premises).toHaveLength(rule.body.length);
  const bindings = rule.body.reduce(
    (bound, atom, place) => bound && unify(atom, plainFact(proof.premises[place].fact), bound),
    {},
  );
  expect(bindings && passes(rule, bindings), `the premises fit ${proof.rule}`).toBe(true);
  expect(rule.head.map((head) => fill(head, bindings))).toContainEqual(fact);
  for (const premise of proof.premises) checkProof(premise, sample, checked, [...ancestors, proof]);
}

export function checkProofs({ verdict, proofs }: Answer, [left, right]: string[], sample: Case) {
  expect(Object.keys(proofs)).toEqual({ conflict: ['same', 'different'], unknown: [] }[verdict] ?? [verdict]);
  for (const [goal, proof] of Object.entries(proofs)) {
    expect(plainFact(proof.fact)).toEqual([left, goal === 'same' ? SAME : DIFFERENT, right]);
    checkProof(proof, sample);
  }
}
