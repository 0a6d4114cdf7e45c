import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { candidatesOf } from '../../src/engine/models/candidates.js';
import { Allowance } from '../../src/engine/remote.js';
import { open } from '../../src/index.js';
import type { Instance } from '../../src/library/index.js';
import { measureNamed } from '../../src/rules/measures/measure.js';
import { modelsOf } from '../../src/rules/uncertainty.js';
import { DEFAULT_BUDGET } from '../../src/sources/settings.js';
import { samewise as command } from '../support/command.js';
import { folder } from '../support/folder.js';
import { derived, EX, openWith, show, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';
import { server } from '../support/servers.js';

const keyRule = (left: string, right = left) =>
  `# @scoredBy m\nRULE { ?x owl:sameAs ?y } WHERE { ?x ${left} ?k . ?y ${right} ?k }\n`;

describe('the scorer', () => {
  const PROPERTIES = ['p', 'q', 'r'];
  const texts = fc.uniqueArray(fc.constantFrom('anna', 'Anna', 'anne', 'hanna', 'bob', 'rob', ''), {
    maxLength: 2,
  });
  const records = fc.array(fc.record({ p: texts, q: texts, r: texts }), { minLength: 2, maxLength: 6 });
  const weight = fc.integer({ min: -9, max: 9 });
  const fields = fc.array(
    fc.record({
      left: fc.constantFrom(...PROPERTIES),
      right: fc.constantFrom(...PROPERTIES),
      measure: fc.constantFrom('exact', 'jaroWinkler', 'levenshtein'),
      byRarity: fc.boolean(),
      isGraded: fc.boolean(),
      weights: fc.tuple(weight, weight, weight),
    }),
    { minLength: 1, maxLength: 4 },
  );

  function plainWeight({ left, right, measure: name, byRarity, isGraded, weights }, x, y, all) {
    const measure = measureNamed(name, () => [])!;
    const values = (record, property) => record[property].filter(Boolean).map((text) => text.toLowerCase());
    const local = [...new Set([left, right])].flatMap((each) => all.flatMap((one) => values(one, each)));
    const frequency = (value) => local.filter((each) => each === value).length / local.length;
    const chance = [...new Set(local)].reduce((sum, value) => sum + frequency(value) ** 2, 0);
    const [top, middle, bottom] = weights;
    const pairs = [
      [x, y],
      [y, x],
    ].flatMap(([one, other]) =>
      values(one, left).flatMap((a) =>
        values(other, right).map((b) => {
          const score = measure.compare(measure.prepare(a), measure.prepare(b));
          if (score === 1) return [1, top + (byRarity ? Math.log2(chance / frequency(a)) : 0)];
          if (!isGraded) return [score, score >= 0.7 ? middle : bottom];
          return score >= 0.7
            ? [score, middle + ((top - middle) * (score - 0.7)) / 0.3]
            : [score, bottom + ((middle - bottom) * score) / 0.7];
        }),
      ),
    );
    return pairs.sort((one, other) => other[0] - one[0] || other[1] - one[1])[0]?.[1] ?? 0;
  }

  test('equals a plain one, and keeps just the pairs above the floor', async () => {
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(records, fields, async (all, compared) => {
        const data = all.flatMap((record, id) => [
          `:e${id} :key 1 .`,
          ...PROPERTIES.flatMap((each) => record[each].map((text) => `:e${id} :${each} "${text}" .`)),
        ]);
        const lines = compared.map(
          ({ left, right, measure, byRarity, isGraded, weights: [top, middle, bottom] }) =>
            `# @compare :${left} with :${right} by ${measure}${byRarity ? ', by rarity' : ''}${isGraded ? ', graded' : ''} | 1: ${top} | 0.7: ${middle} | else: ${bottom}\n`,
        );
        const rules = `# @model m prior 0.03\n${lines.join('')}${keyRule(':key')}`;
        const {
          runtime,
          store,
          rules: read,
        } = ((await openWith(data.join(''), rules)) as Instance).workspace;
        const scorer = runtime.models.scorerOf(modelsOf(read)[0]);
        const facts = await derived(data.join(''), rules);
        for (const [i, x] of all.entries()) {
          for (const [j, y] of all.entries()) {
            const total = compared.reduce((sum, field) => sum + plainWeight(field, x, y, all), 0);
            const odds = (0.03 / 0.97) * 2 ** total;
            const expected = odds / (1 + odds);
            const [one, other] = [i, j].map((id) => store.terms.iri(`${EX}e${id}`));
            expect(scorer.probability(one, other)).toBeCloseTo(expected, 9);
            expect(scorer.explain(one, other).probability).toBeCloseTo(expected, 9);
            expect(facts.includes(`:e${i} owl:sameAs :e${j}`)).toBe(i !== j && expected >= 0.01);
            if (i !== j) outcomes.add(expected >= 0.01);
          }
        }
      }),
      runs(60, 20),
    );
    expect(outcomes.size).toBe(2);
  });
});

test('keys of several parts find what the plain join of saturate finds', async () => {
  const KEYS = [
    '?x :p ?a . ?y :p ?a . ?x :q ?b . ?y :q ?b',
    '?x :p ?a . ?y :q ?a . ?x :q ?b . ?y :r ?b',
    '?x :p ?a . ?y :p ?a . ?x :initial ?b . ?y :initial ?b FILTER(?x != ?y)',
    '?x :p ?a . ?y :p ?a FILTER(STR(?x) < STR(?y))',
    '?x :p ?a . ?y :p ?a . ?x :q ?b . ?y :q ?c FILTER(?b < ?c)',
    '?x :p ?a . ?y :q ?b FILTER(SUBSTR(?b, 1, 1) = SUBSTR(STR(?a), 2))',
    '?x :p ?a ; :r ?c . ?y :p ?b ; :r ?c SET(?k := UCASE(?a)) SET(?l := UCASE(?b)) FILTER(?k = ?l)',
    '?x :p ?a ; :q ?b SET(?k := LCASE(?a)) ?y :q ?b ; :r ?k NOT { ?y :p "b" }',
  ];
  const fact = fc.tuple(fc.nat(5), fc.constantFrom('p', 'q', 'r'), fc.constantFrom('ab', 'Ab', 'b', 'ba'));
  const found = new Set();
  // A class grows along a link in either direction, so exploring need not draw both.
  const undirected = (links: string[]) => new Set(links.map((link) => link.split(' ').sort().join()));
  await fc.assert(
    fc.asyncProperty(fc.array(fact, { minLength: 15, maxLength: 30 }), async (facts) => {
      const data = facts.map(([id, property, text]) => `:e${id} :${property} "${text}" .`).join('');
      for (const key of KEYS) {
        const rules = `# @model m prior 0.9\n# @compare :p by exact | 1: 1 | else: -1\n# @scoredBy m
          RULE { ?x owl:sameAs ?y } WHERE { ${key} }
          RULE { ?x :initial ?i } WHERE { ?x :q ?v SET(?i := SUBSTR(?v, 1, 1)) }`;
        const { workspace } = (await openWith(data, rules)) as Instance;
        const { store, program } = workspace;
        const inquiry = await workspace.inquire(new Allowance(DEFAULT_BUDGET));
        const question = inquiry.openQuestion();
        for (const [id] of facts) inquiry.qesq.explore(question.goal, store.terms.iri(`${EX}e${id}`));
        await inquiry.solve([question]);
        const links = store.relation(program.identity.sameAs);
        const explored = Array.from({ length: links.size }, (_, row) =>
          show(store.terms.quad([links.at(row, 0), program.identity.sameAs, links.at(row, 1)])),
        );
        const expected = (await derived(data, rules)).filter((each) => each.includes('owl:sameAs'));
        expect(undirected(explored)).toEqual(undirected(expected));
        expect(expected).toEqual(expect.arrayContaining(explored));
        if (expected.length > 0) found.add(key);
      }
    }),
    runs(15, 15),
  );
  expect(found.size).toBe(KEYS.length);
});

describe('a model across two sources', () => {
  const RULES = `# @model m prior 0.2 threshold 0.9
# @compare :name with :label|^:redirect/:label by jaroWinkler, by rarity | 1: +5 | 0.9: +3 | else: -9
# @compare :town with :place by exact | 1: +2 | else: -1
${keyRule(':born', ':birth')}${keyRule(':code', ':id')}
RULE { ?y :place ?name } WHERE { ?y :bornIn ?town . ?town :title ?name }`;
  const LOCAL = `:l1 :name "Marie Curie" ; :born 1867 ; :code "c" ; :town "Warsaw" .
    :l2 :name "Niels Bohr" ; :born 1885 . :l3 :name "Lise Meitner" ; :born 1878 ; :town "Vienna" .`;
  const REMOTE = `:r1 :label "Maria Sklodowska" ; :birth 1867 ; :id "c" ; :bornIn :warsaw . :warsaw :title "Warsaw"@en .
    :alias :redirect :r1 ; :label "Marie Curie"@fr . :r2 :label "Niels Bohr"@da ; :birth 1885 .
    :r3 :label "Martin Buber" ; :birth 1878 . :r4 :label "Nobody Asked" ; :birth 1900 .`;
  const CURIE = 32 / 33;
  const remotely = async (rules = RULES, handler = answering(oxigraph(turtle(REMOTE)))) => {
    const { url, requests } = await server(handler);
    const predicates = [':label', ':birth', ':id', ':bornIn', ':title', ':redirect'];
    const endpoints = { remote: { url, retryDelay: 0, predicates } };
    return { requests, samewise: await openWith(LOCAL, rules, { endpoints }) };
  };
  const scored = ({ links }) =>
    links
      .map(({ left, right, probability }) => [
        [left.value, right.value].sort().join(),
        probability.toFixed(6),
      ])
      .sort();

  test('links as a full download does, and fetches only candidates', async () => {
    const plain = RULES.replace(', by rarity', '');
    const { samewise } = await remotely(plain);
    const found = await samewise.link({ threshold: 0.5 });
    expect(found.complete).toBe(true);
    expect(scored(found)).toEqual([
      [`${EX}l1,${EX}r1`, CURIE.toFixed(6)],
      [`${EX}l2,${EX}r2`, (8 / 9).toFixed(6)],
    ]);
    expect(scored(await (await openWith(LOCAL + REMOTE, plain)).link({ threshold: 0.5 }))).toEqual(
      scored(found),
    );
    expect((samewise as Instance).workspace.store.terms.find('"Nobody Asked"')).toBe(-1);
  });

  test('counts once for two rules, in either direction, and its proof lists the weights', async () => {
    for (const pair of [
      [':l1', ':r1'],
      [':r1', ':l1'],
    ] as const) {
      const { samewise } = await remotely();
      const answer = await samewise.ask(pair[0], pair[1]);
      expect(answer).toMatchObject({ verdict: 'same', probability: expect.closeTo(CURIE, 9) });
      expect(samewise.format(answer)).toContain(
        '+5 for :name with :label|^:redirect/:label: both have "Marie Curie" (1 in 3 local values)',
      );
      expect(samewise.format(answer)).toContain("+5 in all with the prior's -2, so the model m gives 0.9697");
    }
  });

  test("its threshold is the default, and gives way to the user's", async () => {
    const { samewise } = await remotely();
    expect((await samewise.ask(':l2', ':r2')).verdict).toBe('unknown');
    expect((await samewise.ask(':l2', ':r2', { threshold: 0.8 })).verdict).toBe('same');
    expect((await samewise.link()).links).toHaveLength(1);
  });

  test('a pair under the floor is told why', async () => {
    const { samewise } = await remotely();
    expect(samewise.format(await samewise.ask(':l3', ':r3'))).toMatch(/-9 for :name.*"Lise Meitner"/);
  });

  test('a field that could not be fetched is not taken as missing', async () => {
    const working = answering(oxigraph(turtle(REMOTE)));
    const { samewise } = await remotely(RULES, (request, response) =>
      request.query.includes('bornIn') ? response.writeHead(500).end() : working(request, response),
    );
    expect(await samewise.link({ threshold: 0.5 })).toMatchObject({ links: [], complete: false });
  });

  test('its candidates are listed with their fields, before it has weights', async () => {
    const { workspace } = (await remotely(RULES.replace(/ \| 1: .*/g, ''))).samewise as Instance;
    const { store, rules, program, runtime } = workspace;
    const [model] = modelsOf(rules);
    const entities = ['l1', 'l3'].map((name) => store.terms.iri(EX + name));
    const inquiry = await workspace.inquire(new Allowance(DEFAULT_BUDGET));
    const { pairs, gaps, findFor } = candidatesOf(model, program, inquiry);
    await findFor(entities);
    const agreements = Array.from({ length: pairs.size }, (_, row) =>
      runtime.models
        .scorerOf(model)
        .similarities(pairs.at(row, 0), pairs.at(row, 1))
        .map((best) => best && best.similarity === 1),
    );
    expect([[...gaps], agreements.sort()]).toEqual([
      [],
      [
        [false, undefined],
        [true, true],
      ],
    ]);
  });

  test('a snapshot and the compiled rules keep it', async () => {
    const path = folder({ 'data.ttl': turtle(LOCAL + REMOTE), 'rules.srl': `PREFIX : <${EX}>\n${RULES}` });
    const sources = { data: [path('data.ttl')], rules: [path('rules.srl')] };
    const expected = scored(await (await open(sources)).link());
    expect(expected).toHaveLength(1);
    await (await open(sources)).compile(path('snapshot'));
    expect(scored(await (await open({ snapshot: path('snapshot') })).link())).toEqual(expected);
    const { stdout } = await command(['compile', '-d', 'data.ttl', '-r', 'rules.srl', '--print'], {
      cwd: path(),
    });
    const rules = [{ text: stdout }, { text: `PREFIX : <${EX}>\n${RULES.split('\n').at(-1)}` }];
    expect(scored(await (await open({ ...sources, rules })).link())).toEqual(expected);
  });
});
