import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { open } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, openWith, turtle } from '../support/library.js';
import { runs, scaled } from '../support/needs.js';
import { server } from '../support/servers.js';

const withDlgp = (text: string, options = {}) =>
  open({ rules: [{ text, syntax: 'dlgp' }], onWarning: () => undefined, ...options });
const values = ({ rows, variables, boolean }) =>
  rows?.map((row) => variables.map((name) => row[name].value.replace(/.*\//, '')).join()).sort() ?? boolean;

test('the unsound atomic unification is not made', async () => {
  const opened = await withDlgp('p(X,Y) :- r(X).');
  expect((await opened.rewrite('? :- p(U,V), p(V,U).'))[0].size).toBe(1);
  expect((await opened.rewrite('? :- p(U,V), p(U,W), p(V,W).'))[0].size).toBe(1);
});

test('rewriting stops at its limit only where it may not end', async () => {
  const chain = Array.from({ length: 30 }, (_, step) => `p(X${step},X${step + 1})`).join();
  const query = `?(X0,X30) :- ${chain}, s(X0).`;
  expect(await (await withDlgp('s(X) :- t(X).')).rewrite(query)).toMatchObject([{ size: 2, complete: true }]);
  const endless = await withDlgp('s(X) :- p(X,Y), s(Y).');
  expect(await endless.rewrite('?(X) :- s(X).')).toMatchObject([{ complete: false }]);
});

const GREEDY = '[R1] q(Y,Z) :- p(X,Y). [R2] r(X,Y,T), p(Y,T) :- p(X,Y), q(Y,Z). p(a,b).';
/** No rewriting of this ends either. */
const TANGLED = `${GREEDY} [R3] s(Y) :- p(X,Y), s(X). [R4] q(X,X) :- q(X,Y), s(Y), p(Y,X). [R5] p(X,Y) :- p(X,Y), s(Y). s(a).`;

test.each([
  ['? :- p(b,X), p(X,Y), p(Y,Z), r(Y,Z,T), q(T,W).', true],
  ['? :- p(X,Y), p(Y,X).', false],
  ['? :- r(X,Y,Z), q(Z,X).', false],
  ['?(X) :- p(X,Y), r(Y,Z,T).', ['a', 'b']],
])(
  "on the talk's greedy-bts rules, whose chase is infinite, %s is answered completely",
  async (query, expected) => {
    for (const [rules, method] of [
      [GREEDY, 'tree'],
      [TANGLED, undefined],
    ]) {
      const answer = await (await withDlgp(rules)).query(query, { method });
      expect([values(answer), answer.complete]).toEqual([expected, true]);
    }
    expect(await (await withDlgp(TANGLED)).analyze()).toMatchObject({
      method: 'tree',
      whole: { fes: false, fus: false, gbts: true },
    });
  },
);

test('a chase that may not end stops at its budget, and says so', async () => {
  const answer = await (
    await withDlgp(GREEDY, { budget: { inventedNodes: 50 } })
  ).query('? :- p(X,X).', { method: 'chase' });
  expect(answer).toMatchObject({
    boolean: false,
    complete: false,
    warnings: [expect.stringContaining('budget.inventedNodes')],
  });
});

test.each([
  ['rewriting', 'p(Y,Z) :- p(X,Y). p(a,b). owl:sameAs(X,c) :- named(X), p(X,Y), p(Y,Z), p(Z,W). named(a).'],
  ['the tree', `${TANGLED} owl:sameAs(X,c) :- named(X), p(X,Y), p(Y,Z), s(Z). named(a).`],
])('ask ends by %s, and proves by the rules as written', async (_, rules) => {
  const opened = await withDlgp(rules);
  const [same, unknown] = [await opened.ask('a', 'c'), await opened.ask('b', 'c')];
  expect([same, unknown]).toMatchObject([
    { verdict: 'same', complete: true },
    { verdict: 'unknown', complete: true },
  ]);
  expect(opened.format(same)).toContain('_:new_');
});

const variable = fc.constantFrom('X', 'Y', 'Z');
const atomOver = (term) =>
  fc
    .oneof(fc.tuple(fc.constantFrom('p', 'q'), term, term), fc.tuple(fc.constantFrom('s', 't'), term))
    .map(([name, ...args]) => `${name}(${args})`);
const rule = fc.tuple(
  fc.array(atomOver(fc.constantFrom('X', 'Y', 'N')), { minLength: 1, maxLength: 2 }),
  fc.array(atomOver(variable), { minLength: 1, maxLength: 2 }),
);

test('the methods agree wherever more than one ends', async () => {
  const seen = { chase: 0, rewriting: 0, split: 0, tree: 0, infinite: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.array(rule, { minLength: 1, maxLength: 4 }),
      fc.array(atomOver(fc.constantFrom('a', 'b', 'c')), { minLength: 2, maxLength: 5 }),
      fc.array(atomOver(variable), { minLength: 1, maxLength: 3 }),
      async (rules, facts, body) => {
        const opened = await withDlgp(
          [...rules.map(([head, premise]) => `${head} :- ${premise}.`), `${facts}.`].join('\n'),
          { budget: { inventedNodes: 60 } },
        );
        const { whole, method: chosen, halts } = await opened.analyze();
        const query = `?(${body.join().includes('X') ? 'X' : ''}) :- ${body}.`;
        const methods = [
          ...(whole.fus ? ['rewriting'] : []),
          ...(whole.gbts ? ['tree'] : []),
          'split',
          'chase',
        ];
        const answers = [];
        for (const method of methods) answers.push({ method, ...(await opened.query(query, { method })) });
        const complete = answers.filter((answer) => answer.complete);
        if (halts && methods.includes(chosen)) expect(complete.map(({ method }) => method)).toContain(chosen);
        for (const answer of complete.length > 0 ? answers : []) {
          const [found, all] = [values(answer), values(complete[0])];
          if (answer.complete) expect(found, answer.method).toEqual(all);
          else expect([all].flat()).toEqual(expect.arrayContaining([found].flat().filter(Boolean)));
        }
        if (complete.length > 1) for (const { method } of complete) seen[method]++;
        if (complete.length > 1 && !answers.at(-1).complete) seen.infinite++;
      },
    ),
    runs(400),
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(scaled(5));
});

const ONTOLOGY =
  turtle(`:Parent owl:equivalentClass [ owl:intersectionOf (:Person [ owl:onProperty :child ; owl:someValuesFrom :Person ]) ] .
  :Person rdfs:subClassOf [ owl:onProperty [ owl:inverseOf :child ] ; owl:someValuesFrom :Parent ], [ owl:onProperty :pet ; owl:allValuesFrom :Animal ] .
  :grandchild owl:propertyChainAxiom (:child :child) . :pet rdfs:domain :Owner . :Animal owl:disjointWith :Person .`);

test('an OWL ontology is read as rules, and invented nodes are no answers', async () => {
  const opened = await openWith(':a a :Person ; :child :b ; :pet :rex . :b a :Person .', '', {
    rules: [{ text: ONTOLOGY, syntax: 'owl' }],
    budget: { inventedNodes: 100 },
  });
  const ask = async (where: string) => values(await opened.query(`SELECT ?x { ${where} }`));
  expect([
    await ask('?x a :Parent'),
    await ask('?x a :Animal'),
    await ask('[] :grandchild ?x'),
    await ask('?x a :Owner'),
  ]).toEqual([['a'], ['rex'], ['a', 'b'], ['a']]);
});

test('a violated constraint comes with its proof, whatever the method', async () => {
  const opened = await withDlgp('[never] ! :- p(X,Y), t(X,Y,Z). p(Y,Z), t(Y,Z,a) :- p(X,Y). p(a,b).');
  await expect(opened.query('? :- p(a,b).')).rejects.toMatchObject({
    code: 'inconsistent',
    hint: expect.stringMatching(/by never.*t\(b, _:new_\w+, a\).*a p b {2}\[from/s),
  });
});

test('axioms and disjunctive rules that are left out are named, and make answers incomplete', async () => {
  const text = turtle(
    ':A rdfs:subClassOf [ owl:unionOf (:B :C) ], [ owl:onProperty :p ; owl:minCardinality 3 ] .',
  );
  const opened = await openWith(':x a :A .', '', { rules: [{ text, syntax: 'owl' }] });
  expect((await opened.analyze()).leftOut).toEqual([
    ':A subClassOf (unionOf (:B :C))',
    ':A subClassOf (:p minCardinality "3"^^xsd:integer)',
  ]);
  expect(await opened.query('ASK { :x a :B }')).toMatchObject({
    complete: false,
    warnings: [
      expect.stringContaining('1 disjunctive rule'),
      expect.stringContaining('1 untranslatable axiom'),
    ],
  });
});

test('a rewriting runs against an endpoint as it is', async () => {
  const upstream = oxigraph(turtle(':a a :Teacher . :b :teaches :c .'));
  const path = folder({
    'all.dlgp': `@prefix : <${EX}> :teaches(X,Y), :Teacher(Y) :- :Teacher(X). ?(X) :- :teaches(X,Y).`,
  });
  const { stdout } = await samewise(['rewrite', path('all.dlgp'), '--format', 'sparql']);
  expect(JSON.parse(upstream(stdout)).results.bindings).toHaveLength(2);
  const opened = await open({
    rules: [path('all.dlgp')],
    endpoints: { remote: (await server(answering(upstream))).url },
  });
  const answer = await opened.query('SELECT ?x { ?x :teaches [] }');
  expect([values(answer), answer.complete]).toEqual([['a', 'b'], true]);
});

test.each([
  ['text', 'not weakly-acyclic: a new value can go round p[2], p[2]'],
  ['dot', 'n0 [label="say \\"hi\\""]\n  n0 -> n0'],
  ['mermaid', 'n0["say #34;hi#34;"]\n  n0 --> n0'],
])('analyze as %s', async (format, part) => {
  expect(
    (
      await samewise([
        'analyze',
        '-r',
        folder()('r.dlgp', '[say "hi"] p(Y,Z) :- p(X,Y).'),
        '--format',
        format,
      ])
    ).stdout,
  ).toContain(part);
});
