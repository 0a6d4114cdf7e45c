import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EX, openWith } from '../support/library.js';
import { pairOf, pairsAmong, stated } from '../support/linked-cases.js';
import { IDENTITY_RULES, SAME } from '../support/naive.js';
import { runs } from '../support/needs.js';
import { ENTITIES } from '../support/random-cases.js';
import { openUncertain, possibleWorlds, uncertainCase } from '../support/uncertain-cases.js';

const everyPair = ({ links, review, conflicts }) => [
  ...links,
  ...review,
  ...conflicts.flatMap(({ withheld }) => withheld),
];

test('on small input, the three steps give the links of the possible worlds', async () => {
  let uncertainLinks = 0;
  const someLinks = fc.uniqueArray(
    fc.record({
      fact: fc
        .shuffledSubarray(ENTITIES, { minLength: 2, maxLength: 2 })
        .map(([one, other]) => [one, SAME, other]),
      probability: fc.constantFrom(0.4, 0.8),
    }),
    { maxLength: 3, selector: ({ fact }) => fact.join() },
  );
  await fc.assert(
    fc.asyncProperty(uncertainCase, someLinks, async ({ rules, facts }, links) => {
      const sample = {
        rules,
        facts: [
          ...facts.filter(({ fact }) => !links.some((link) => link.fact.join() === fact.join())).slice(-7),
          ...links,
          ...ENTITIES.map((entity) => ({ fact: [entity, ':kind', ':thing'], probability: 1 })),
        ],
      };
      const worlds = possibleWorlds(sample, IDENTITY_RULES);
      // No sum of products of these probabilities is the threshold, so rounding decides nothing.
      const threshold = 0.4999991;
      const found = await (await openUncertain(sample)).link({ threshold });
      const given = new Map(found.links.map((link) => [pairOf(link), link]));
      for (const [one, other] of pairsAmong(ENTITIES)) {
        const [same, different] = [SAME, 'owl:differentFrom'].map(
          (by) => worlds.get(`${one} ${by} ${other}`) ?? 0,
        );
        const link = given.get(`${one} ${other}`.replaceAll(':', ''));
        // Where nothing is uncertain, a difference anywhere in the class is one between these two as well.
        expect(link !== undefined).toBe(same >= threshold && different < threshold);
        if (!link) continue;
        expect([link.probability ?? 1, link.differentProbability ?? 0, link.lowerBound]).toEqual([
          expect.closeTo(same, 9),
          expect.closeTo(different, 9),
          undefined,
        ]);
        if (same < 0.999) uncertainLinks++;
      }
    }),
    runs(150),
  );
  expect(uncertainLinks).toBeGreaterThan(0);
});

const NODES = Array.from({ length: 12 }, (_, node) => `n${String(node).padStart(2, '0')}`);

/** Many candidates that share few events, so that the worlds can still be counted. */
const largeClass = fc.record({
  weights: fc.array(fc.constantFrom(0.3, 0.6, 0.9), { minLength: 4, maxLength: 4 }),
  ruled: fc.array(fc.nat(3), { minLength: 36, maxLength: 36 }),
  doubts: fc.array(fc.constantFrom(0.5, 0.8), { minLength: 5, maxLength: 5 }),
  pairs: fc.shuffledSubarray(pairsAmong(NODES), { minLength: 30, maxLength: 36 }),
});

function reliabilities({ weights, ruled, doubts, pairs }) {
  const events = [...weights, ...doubts];
  const totals = new Map<string, number>();
  for (let world = 0; world < 2 ** events.length; world++) {
    const holds = (event: number) => event >= events.length || (world >> event) & 1;
    const weight = events.reduce((product, each, event) => product * (holds(event) ? each : 1 - each), 1);
    let classOf = NODES;
    for (const [place, pair] of pairs.entries()) {
      const [kept, lost] = pair.map((node) => classOf[NODES.indexOf(node)]);
      if (holds(ruled[place]) && holds(weights.length + place))
        classOf = classOf.map((each) => (each === lost ? kept : each));
    }
    for (const [one, other] of pairsAmong(NODES))
      if (classOf[NODES.indexOf(one)] === classOf[NODES.indexOf(other)])
        totals.set(`${one} ${other}`, (totals.get(`${one} ${other}`) ?? 0) + weight);
  }
  return totals;
}

test.each(['closure', 'split'] as const)(
  'in a large class, %s marks a bound that is never above the true probability',
  (clusters) =>
    fc.assert(
      fc.asyncProperty(largeClass, async (sample) => {
        const { weights, ruled, doubts, pairs } = sample;
        const samewise = await openWith(
          [
            ...NODES.map((node) => `:${node} a :Thing .`),
            ...pairs.map(
              ([one, other], place) =>
                `:${one} :p${ruled[place]} :${other} ${place < doubts.length ? `{| sw:probability ${doubts[place]} |}` : ''} .`,
            ),
          ].join('\n'),
          weights
            .map(
              (weight, rule) =>
                `# @probability ${weight}\nRULE { ?x owl:sameAs ?y } WHERE { ?x :p${rule} ?y }`,
            )
            .join('\n'),
        );
        const truth = reliabilities(sample);
        const found = everyPair(await samewise.link({ clusters, threshold: 0.25, reviewThreshold: 0 }));
        const { answers } = await samewise.askAll(
          pairs.map((pair) => pair.map((node) => EX + node) as [string, string]),
          { clusters },
        );
        expect(found.length).toBeGreaterThan(10);
        for (const each of [...found, ...answers]) {
          expect(each.lowerBound).toBe(true);
          expect(each.probability).toBeGreaterThan(0);
          expect(each.probability).toBeLessThanOrEqual(truth.get(pairOf(each))! + 1e-9);
        }
      }),
      runs(30),
    ),
);

test('in a large class, a pair between the two thresholds is for review', async () => {
  const star = Array.from({ length: 30 }, (_, leaf) => `a b${leaf} 0.6`);
  const { links, review } = await (await openWith(stated(...star), '')).link({ reviewThreshold: 0.3 });
  expect([links.length, review.length, review[0].probability]).toEqual([30, (30 * 29) / 2, 0.36]);
});

test.each(['closure', 'split'] as const)("under %s, link keeps the paper's 0.8376", async (clusters) => {
  const samewise = await openWith(
    `:i1 :sameName :i2 {| sw:probability 0.8 |} ; :sameBirthDate :i2 ; :marriedTo :i3 .
     :i2 :marriedTo :i3 {| sw:probability 0.7 |} ; :sameName :i4 .`,
    `# @probability 0.5
     RULE { ?x owl:sameAs ?y } WHERE { ?x :sameName ?y }
     # @probability 0.9
     RULE { ?x owl:sameAs ?y } WHERE { ?x :sameName ?y ; :sameBirthDate ?y }
     # @probability 0.6
     RULE { ?x owl:sameAs ?y } WHERE { ?x :marriedTo ?z . ?y :marriedTo ?z }`,
  );
  const link = (await samewise.link({ clusters })).links.find((each) => pairOf(each) === 'i1 i2');
  const answer = await samewise.ask(':i1', ':i2', { clusters });
  for (const { probability, lowerBound } of [link, answer])
    expect([probability, lowerBound]).toEqual([0.8376, undefined]);
});

test.each([
  ['closure', 1],
  ['split', 1],
  ['closure', 30],
  ['split', 30],
] as const)(
  'under %s, a rule that reads sameAs chains through a class of %i links',
  async (clusters, size) => {
    const others = Array.from({ length: size - 1 }, (_, leaf) => `author1 other${leaf} 0.7`);
    const samewise = await openWith(
      `${stated('author1 author2 0.9', 'author2 author3 0.9', ...others)}
     :book1 :by :author1 . :book2 :by :author3 . :copy1 :of :book1 . :copy2 :of :book2 .`,
      `# @probability 0.8
     RULE { ?x owl:sameAs ?y } WHERE { ?x :by ?a . ?y :by ?b . ?a owl:sameAs ?b }
     RULE { ?x owl:sameAs ?y } WHERE { ?x :of ?a . ?y :of ?b . ?a owl:sameAs ?b }`,
    );
    const link = (await samewise.link({ clusters })).links.find((each) => pairOf(each) === 'copy1 copy2');
    expect(link.probability).toBe(0.648);
    expect(await samewise.ask(':copy1', ':copy2', { clusters })).toMatchObject({
      verdict: 'same',
      probability: 0.648,
    });
  },
);
