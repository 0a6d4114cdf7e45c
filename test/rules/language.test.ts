import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { open } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { closureOf, derived, EX, openWith, turtle } from '../support/library.js';
import { ROOT } from '../support/needs.js';
import { server } from '../support/servers.js';

const SALES = ':s1 :by :a ; :sum 2 . :s2 :by :a ; :sum 4 . :s3 :by :b ; :sum 4 .';

test.each([
  ['GROUP BY ?x (SUM(?v) AS ?r) { ?s :by ?x ; :sum ?v }', ['6', '4']],
  ['GROUP BY ?x (AVG(?v) AS ?r) { ?s :by ?x ; :sum ?v }', ['3.0', '4.0']],
  ['GROUP BY ?x (MIN(?v) AS ?r) (MAX(?v) AS ?m) { ?s :by ?x ; :sum ?v } FILTER(?r < ?m)', ['2']],
  ['GROUP BY ?x (GROUP_CONCAT(?v; SEPARATOR = "+") AS ?r) { ?s :by ?x ; :sum ?v }', ['2+4', '4']],
  ['SET(?x := :a) GROUP (COUNT(DISTINCT ?v) AS ?r) { ?s :sum ?v }', ['2']],
  ['{ SELECT ?x (COUNT(*) AS ?r) WHERE { ?s :by ?x } GROUP BY ?x }', ['2', '1']],
  ['FILTER(?r > 2) ?s :by ?x ; :sum ?r FILTER NOT EXISTS { ?t :by ?x ; :sum 2 }', ['4']],
  ['{ :s1 :by ?x } UNION { :s3 :by ?x } VALUES ?r { 7 }', ['7', '7']],
])('CONSTRUCT with %s', async (body, values) => {
  expect(
    (await derived(SALES, `CONSTRUCT { ?x :result ?r } WHERE { ${body} }`)).map((fact) => fact.split('"')[1]),
  ).toEqual(values);
});

test('DATA matches only what is stated', async () => {
  const rules = 'RULE { ?x :name "none" } WHERE { ?x a :P NOT DATA { ?x :name ?n } }';
  expect(await derived(':a a :P ; :name "A" . :b a :P .', rules)).toEqual([':b :name "none"']);
});

test('a cycle through NOT is named', async () => {
  const rules =
    '# @name one\nRULE { ?x :p 1 } WHERE { ?x :r ?y NOT { ?x :q 1 } }\n# @name two\nRULE { ?x :q 1 } WHERE { ?x :p 1 }';
  await expect(openWith('', rules)).rejects.toThrow(
    'rules:2: rule one depends on itself through NOT or an aggregate: one needs two needs one',
  );
});

test('NOT does not fire over a failed request, and its proof says what is absent', async () => {
  const rules = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :like ?y NOT { ?y :status :retired } }';
  const ask = async (handler) =>
    (
      await openWith(':a :like :b .', rules, {
        endpoints: { remote: { url: (await server(handler)).url, predicates: [':status'] } },
      })
    ).ask(':a', ':b');
  expect(await ask((_, response) => response.writeHead(404).end())).toMatchObject({
    verdict: 'unknown',
    complete: false,
  });
  expect(await ask(answering(oxigraph('')))).toMatchObject({
    verdict: 'same',
    proofs: { same: { notes: ['NOT { :b :status :retired }'] } },
  });
});

test('IMPORTS reads local files once, and no others', async () => {
  const path = folder({
    'a.srl': 'IMPORTS <sub/b.srl>',
    'sub/b.srl': 'IMPORTS <../a.srl> RULE { [] <urn:p> 1 } WHERE {}',
    'c.srl': '\nIMPORTS <http://127.0.0.1:1/x>',
  });
  expect(await closureOf(open({ rules: [path('a.srl'), path('sub/b.srl')] }))).toHaveLength(1);
  await expect(open({ rules: [path('c.srl')] })).rejects.toMatchObject({
    code: 'rule-unsupported',
    location: { line: 2 },
  });
});

test('SSSOM mappings are rules, with their confidence', async () => {
  const text = `#curie_map:\n#  e: ${EX}\nsubject_id\tpredicate_id\tobject_id\tconfidence\ne:mail\towl:equivalentProperty\te:mbox\t0.8\n`;
  const rules = [{ text }, { text: 'RULE { ?x owl:sameAs ?y } WHERE { ?x :mail ?m . ?y :mail ?m }' }];
  expect(
    (await (await openWith(':a :mail 1 . :b :mbox 1 .', '', { rules })).ask(':a', ':b')).probability,
  ).toBe(0.8);
});

test.each([
  [':taughtBy rdfs:domain :unit . :xml :taughtBy :bob .', [':xml a :unit']],
  [':organisedBy rdfs:range :teacher . :semantic-web :organisedBy :alice .', [':alice a :teacher']],
  [
    ':organisedBy rdfs:subPropertyOf :taughtBy . :semantic-web :organisedBy :alice . :xml :organisedBy :carole .',
    [':semantic-web :taughtBy :alice', ':xml :taughtBy :carole'],
  ],
  [
    ':presentation-unit rdfs:subClassOf :unit . :semantic-web a :presentation-unit .',
    [':semantic-web a :unit'],
  ],
  [
    ':under rdfs:subPropertyOf rdfs:subClassOf . :A :under :B . :x a :A .',
    [':A rdfs:subClassOf :B', ':x a :B'],
  ],
])('RDFS draws from %s', async (data, expected) => {
  expect(await derived(data, '', { rules: ['rdfs'] })).toEqual(expected);
});

test.each([
  [
    ':P owl:hasKey (:isbn :year) . :a a :P ; :isbn 1 ; :year 2 .',
    ':b a :P ; :isbn 1 ; :year 2 .',
    'same',
    'prp-key',
  ],
  [
    ':mbox a owl:InverseFunctionalProperty ; owl:equivalentProperty :mail . :a :mbox :m .',
    ':b :mail :m .',
    'same',
    'prp-ifp',
  ],
  [':mother a owl:FunctionalProperty . :child :mother :a .', ':child :mother :b .', 'same', 'prp-fp'],
  [
    ':id a owl:InverseFunctionalProperty ; owl:propertyChainAxiom (:card :number) . :a :id 7 .',
    ':b :card :c . :c :number 7 .',
    'same',
    'prp-spo2',
  ],
  ['[] a owl:AllDifferent ; owl:members (:a :c) .', ':b owl:sameAs :c .', 'different', 'eq-diff2'],
])('OWL 2 RL decides from %s by specific subqueries', async (local, remote, verdict, rule) => {
  const { url, requests } = await server(answering(oxigraph(turtle(remote))));
  const opened = await openWith(local, '', { rules: ['owl-rl'], endpoints: { remote: url } });
  const answer = await opened.ask(':a', ':b');
  expect([answer.verdict, answer.complete, opened.format(answer)]).toEqual([
    verdict,
    true,
    expect.stringContaining(`[by ${rule}]`),
  ]);
  expect(requests.filter(({ query }) => /\?\w+ \?\w+ \?\w+[.;]/.test(query))).toEqual([]);
});

test('an inconsistency is reported with its proof', async () => {
  const { stderr } = await samewise(['saturate', '-d', '-', '-r', 'owl-rl'], {
    input: turtle(':A owl:disjointWith :B . :C rdfs:subClassOf :B . :x a :A, :C .'),
  });
  expect(stderr).toMatch(/inconsistent: 1 contradiction:\n.*by cax-dw.*:A owl:disjointWith :B.*by rdfs9/s);
});

test('the anatomy example says which objects to show for a function, and in what colour', async () => {
  const { stdout } = await samewise(['query', 'gait.rq'], { cwd: join(ROOT, 'configs/anatomy') });
  expect(stdout).toBe(
    '?object  ?colour\n:mesh1   "red"\n:mesh2   "red"\n:mesh3   "yellow"\n:mesh4   "yellow"\n',
  );
});
