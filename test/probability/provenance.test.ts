import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { Diagram } from '../../src/probability/diagram.js';
import { folder } from '../support/folder.js';
import { EX, openWith, turtle } from '../support/library.js';
import { DIFFERENT, IDENTITY_RULES, SAME } from '../support/naive.js';
import { runs, scaled } from '../support/needs.js';
import { checkProof, ENTITIES } from '../support/random-cases.js';
import { openUncertain, probabilitiesOf, possibleWorlds, uncertainCase } from '../support/uncertain-cases.js';

const FACTS = `:i1 :sameName :i2 {| sw:probability 0.8 |} ; :sameBirthDate :i2 ; :marriedTo :i3 .
  :i2 :marriedTo :i3 {| sw:probability 0.7 |} ; :sameName :i4 .`;
const RULES = `
# @name r1
# @probability 0.5
RULE { ?x owl:sameAs ?y } WHERE { ?x :sameName ?y }
# @name r2
# @probability 0.9
RULE { ?x owl:sameAs ?y } WHERE { ?x :sameName ?y ; :sameBirthDate ?y }
# @name r3
# @probability 0.6
RULE { ?x owl:sameAs ?y } WHERE { ?x :marriedTo ?z . ?y :marriedTo ?z }
# @name r4
RULE { ?x owl:sameAs ?y } WHERE { ?x owl:sameAs ?z . ?z owl:sameAs ?y }`;

test("the paper's example has its simplified provenance, and the probability 0.8376", async () => {
  const samewise = await openWith(FACTS, RULES);
  const answer = await samewise.ask(':i1', ':i2');
  expect(answer).toMatchObject({ verdict: 'same', probability: 0.8376 });
  expect(answer.branches.same.map(({ events }) => events.map(({ label }) => label).sort())).toEqual([
    [':i1 :sameName :i2', 'r2'],
    [':i2 :marriedTo :i3', 'r3'],
  ]);
  expect(samewise.format(answer)).toContain(
    'Branch 2 of 2, probability 0.42:\n:i1 owl:sameAs :i2  [by r3, probability 0.6]',
  );
  expect((await probabilitiesOf(samewise)).get(':i1 owl:sameAs :i2')).toBe(0.8376);
  expect(await samewise.ask(':i1', ':i2', { threshold: 0.9, maxBranches: 1 })).toMatchObject({
    verdict: 'unknown',
    probability: 0.72,
    lowerBound: true,
  });
});

test('without a cap, forward and goal-directed probabilities equal those of the possible worlds, in any order', async () => {
  const path = folder();
  let uncertain = 0;
  await fc.assert(
    fc.asyncProperty(uncertainCase, async (sample) => {
      const reversed = { ...sample, rules: sample.rules.toReversed(), facts: sample.facts.toReversed() };
      const worlds = possibleWorlds(sample);
      for (const order of [sample, reversed]) {
        const found = await probabilitiesOf(await openUncertain(order));
        expect([...found.keys()].sort()).toEqual([...worlds.keys()].sort());
        for (const [fact, probability] of found) expect(probability).toBeCloseTo(worlds.get(fact), 9);
      }
      const withIdentity = possibleWorlds(sample, IDENTITY_RULES);
      const pairs = ENTITIES.slice(0, 4).flatMap((left, place) =>
        ENTITIES.slice(place + 1, 4).map((right) => [left, right] as const),
      );
      const { answers } = await (await openUncertain(sample, path)).askAll(pairs);
      const placed = sample.facts.map(({ fact }) => ({ fact, sources: ['local', 'remote'] }));
      for (const [position, [left, right]] of pairs.entries()) {
        const {
          probability = Number(Boolean(answers[position].proofs.same)),
          differentProbability = Number(Boolean(answers[position].proofs.different)),
          branches = {},
        } = answers[position];
        expect(probability).toBeCloseTo(withIdentity.get(`${left} ${SAME} ${right}`) ?? 0, 9);
        expect(differentProbability).toBeCloseTo(withIdentity.get(`${left} ${DIFFERENT} ${right}`) ?? 0, 9);
        for (const { proof } of Object.values(branches).flat()) checkProof(proof, { ...sample, placed });
        if (probability > 0 && probability < 1) uncertain++;
      }
    }),
    runs(200, 50),
  );
  expect(uncertain).toBeGreaterThan(scaled(30));
});

test('a diagram gives what summing over all assignments gives', () => {
  fc.assert(
    fc.property(fc.array(fc.subarray([0, 1, 2, 3, 4, 5, 6]), { maxLength: 8 }), (formula) => {
      const weightOf = (event: number) => (event + 1) / 9;
      const worlds = Array.from({ length: 128 }, (_, world) => world).filter((world) =>
        formula.some((events) => events.every((event) => (world >> event) & 1)),
      );
      const weigh = (world: number) =>
        [0, 1, 2, 3, 4, 5, 6].reduce(
          (product, event) => product * ((world >> event) & 1 ? weightOf(event) : 1 - weightOf(event)),
          1,
        );
      expect(new Diagram(formula).probability(weightOf)).toBeCloseTo(
        worlds.reduce((sum, world) => sum + weigh(world), 0),
        12,
      );
    }),
    runs(500),
  );
});

test('of several values the best pair counts, also with a measure of the user', async () => {
  const rule = (measure: string) =>
    `# @probability 0.5\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?a . ?y :label ?b FILTER(sw:similar(${measure}(?a, ?b), 0.5)) }`;
  const data = ':a :name "abcd", "abxx" . :b :label "abce", "abyx" .';
  const answer = await (await openWith(data, rule('sw:levenshtein'))).ask(':a', ':b');
  expect([answer.probability, answer.proofs.same.notes]).toEqual([
    0.375,
    ['sw:levenshtein("abcd", "abce") = 0.75'],
  ]);
  expect(
    (await (await openWith(data, rule(':mine'), { measures: { ':mine': () => 0.8 } })).ask(':a', ':b'))
      .probability,
  ).toBe(0.4);
});

test('same and different are both shown, and conflict only when both pass the threshold', async () => {
  const samewise = await openWith(
    ':a owl:sameAs :b {| sw:probability 0.9 |} . << :a owl:differentFrom :b >> sw:probability 0.4 .',
    '',
  );
  expect(await samewise.ask(':a', ':b')).toMatchObject({
    verdict: 'same',
    differentProbability: 0.4,
    proofs: { different: { probability: 0.4 } },
  });
  expect((await samewise.ask(':a', ':b', { threshold: 0.4 })).verdict).toBe('conflict');
  expect((await samewise.link({ threshold: 0.4 })).conflicts).toMatchObject([
    { proofs: { same: { probability: 0.9 } } },
  ]);
});

test('link sorts by two thresholds and one-to-one, and saved provenance takes new weights', async () => {
  const path = folder({ 'a.ttl': turtle(':a1 :k 1 . :a2 :k 2 ; :j 1 .'), 'b.ttl': turtle(':b1 :m 1 .') });
  const text = (
    weight: number,
  ) => `# @name k\n# @probability 0.9\nRULE { ?x owl:sameAs ?y } WHERE { ?x :k ?v . ?y :m ?v }
    # @name j\n# @probability ${weight}\nRULE { ?x owl:sameAs ?y } WHERE { ?x :j ?v . ?y :m ?v }`;
  const opened = (weight: number, data: string[]) =>
    open({ prefixes: { '': EX }, data, rules: [{ text: text(weight) }] });
  const names = ({ links, review }) =>
    [links, review].map((some) =>
      some.map(({ left, right, probability }) =>
        `${left.value} ${right.value} ${probability}`.replaceAll(EX, ''),
      ),
    );
  const samewise = await opened(0.6, [path('a.ttl'), path('b.ttl')]);
  expect(
    names(await samewise.link({ threshold: 0.7, reviewThreshold: 0.55, saveProvenance: path('saved') })),
  ).toEqual([['a1 b1 0.9'], ['a2 b1 0.6']]);
  expect(names(await samewise.link({ oneToOne: true }))).toEqual([['a1 b1 0.9'], ['a2 b1 0.6']]);
  expect(names(await samewise.link({ oneToOne: true, weights: { j: 0.9 } }))).toEqual([
    [],
    ['a1 b1 0.9', 'a2 b1 0.9'],
  ]);
  expect(names(await (await opened(0.95, [])).link({ oneToOne: true, provenance: path('saved') }))).toEqual([
    ['a2 b1 0.95'],
    ['a1 b1 0.9'],
  ]);
});

test.each([
  [':a :p :b .\n:a :p :c {| sw:probability 1.5 |} .', '', 'local:2: the probability "1.5"'],
  [':a :p :b .\n:a :p :c {| sw:probabilty 0.5 |} .', '', 'local:2: unknown annotation "probabilty"'],
  ['', '\n# @probability 90%\nRULE {} WHERE {}', 'rules:2: the probability "90%"'],
  ['', '\n# @probabilty 0.9\nRULE {} WHERE {}', 'rules:2: unknown annotation @probabilty'],
])('a bad probability (case %#) is a located error', async (data, rules, message) => {
  await expect(openWith(data, rules)).rejects.toThrow(message);
});
