import fc from 'fast-check';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, openWith, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';
import { plainSolutions } from '../support/plain-sparql.js';
import { server } from '../support/servers.js';

const node = fc.constantFrom(':a', ':b', ':c', ':d');
const variable = fc.constantFrom('?x', '?y', '?z');
const end = fc.oneof(variable, variable, node);
const path = fc.constantFrom(
  ':p',
  ':q',
  ':r',
  ':p',
  ':q',
  ':p+',
  '^:q',
  ':p/:q',
  '(:p|:r)+',
  '(^:p/:q)+',
  '!:p',
);
const triple = fc.tuple(variable, path, end).map((parts) => `${parts.join(' ')} .`);
const condition = fc.oneof(
  fc.tuple(variable, fc.constantFrom('=', '!='), end).map((parts) => `FILTER(${parts.join(' ')})`),
  fc.tuple(fc.constantFrom('', '!'), variable).map(([not, name]) => `FILTER(${not}BOUND(${name}))`),
);

const { group } = fc.letrec((tie) => ({
  group: fc
    .tuple(triple, fc.array(tie('element'), { maxLength: 2 }))
    .map(([first, rest]) => `{ ${first} ${rest.join(' ')} }`),
  element: fc.oneof(
    { maxDepth: 2 },
    triple,
    fc.tuple(fc.constantFrom('OPTIONAL', 'MINUS', ''), tie('group')).map((parts) => parts.join(' ')),
    fc.tuple(tie('group'), tie('group')).map((parts) => parts.join(' UNION ')),
    fc
      .tuple(
        fc.constantFrom('FILTER EXISTS', 'FILTER NOT EXISTS'),
        triple,
        fc.oneof(
          fc.constant(''),
          condition,
          triple.map((inner) => `FILTER NOT EXISTS { ${inner} }`),
        ),
      )
      .map(([keyword, inner, test]) => `${keyword} { ${inner} ${test} }`),
    fc.tuple(variable, tie('group')).map(([name, inner]) => `{ SELECT ${name} ${inner} }`),
    fc
      .tuple(variable, triple)
      .map(([name, inner]) => `{ SELECT DISTINCT ${name} { ${inner} } ORDER BY ${name} LIMIT 2 }`),
    fc
      .tuple(triple, condition, tie('group'))
      .map(([first, test, rest]) => `OPTIONAL { ${first} OPTIONAL ${rest} ${test} }`),
    condition,
    fc
      .tuple(variable, fc.oneof(node, fc.constant('UNDEF')))
      .map(([name, value]) => `VALUES ${name} { ${value} :a }`),
  ),
}));

test('answers over an endpoint, under a rule, equal those of the plain algebra on the closure', async () => {
  const file = folder();
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(node, fc.constantFrom(':p', ':q'), node), { minLength: 4, maxLength: 10 }),
      group,
      async (facts, where) => {
        const text = (some: string[][]) => some.map((fact) => `${fact.join(' ')} .`).join('\n');
        const closure = new Store();
        closure.load(
          turtle(
            text([
              ...facts,
              ...facts.filter(([, by]) => by === ':q').map(([from, , to]) => [to, ':r', from]),
            ]),
          ),
          { format: 'text/turtle' },
        );
        const query = `PREFIX : <${EX}> SELECT ?x ?y ?z ${where}`;
        const endpoints = { remote: file('remote.ttl', turtle(text(facts.slice(2)))) };
        const { rows, complete } = await (
          await openWith(text(facts.slice(0, 2)), 'RULE { ?y :r ?x } WHERE { ?x :q ?y }', { endpoints })
        ).query(query);
        const rowText = (row) => [...'xyz'].map((name) => row[name]?.value).join();
        expect([rows.map(rowText).sort(), complete]).toEqual([
          plainSolutions(closure, query)
            .map((row) => [row.x, row.y, row.z].join())
            .sort(),
          true,
        ]);
      },
    ),
    { ...runs(300), timeout: 20_000, endOnFailure: true },
  );
});

test.each([
  ['SELECT ?s { ?s :p ?o } LIMIT 0', []],
  ['SELECT ?s { ?s :q ?o MINUS { SELECT ?s { ?s :p ?v } LIMIT 0 } }', ['a']],
  ['SELECT ?s { ?s :p ?o MINUS { VALUES ?s {} } }', ['a', 'b']],
  ['SELECT ?x { { :a :p ?x } UNION { :a :q ?y } FILTER(?x = :b) }', ['b']],
  ['SELECT (COUNT(DISTINCT *) AS ?n) { { ?s :p ?o FILTER(?o != :a) } UNION { ?s :p ?o } }', ['2']],
  ['SELECT (COUNT(*) AS ?n) { { :a :p ?x } UNION { :a :q ?y } } GROUP BY ?x ?y', ['1', '1']],
  ['SELECT ?x { VALUES (?x ?y) { (:a UNDEF) (:b :b) } MINUS { VALUES (?x ?y) { (UNDEF :b) } } }', ['a']],
  ['SELECT ?x { VALUES ?x { :a :a } FILTER EXISTS { ?x :p ?o } }', ['a', 'a']],
])('%s gives %j', async (query, expected) => {
  const { rows } = await (await openWith(':a :p :b ; :q :b . :b :p :c .', '')).query(query);
  expect(
    rows
      .map((row) =>
        Object.values(row)
          .map(({ value }) => value.replace(EX, ''))
          .join(),
      )
      .sort(),
  ).toEqual(expected);
});

test('an OPTIONAL fetches only for the entities at hand, and a literal comes as its source writes it', async () => {
  const { url } = await server(
    answering(oxigraph(turtle(':a :label "A"@en . :other :label "O"@en . :other owl:sameAs :b .'))),
  );
  const opened = await openWith(':a a :P . :b a :P . :c a :Q . :Q rdfs:subClassOf :R .', '', {
    rules: ['owl-rl'],
    languages: ['en'],
    endpoints: { remote: url },
  });
  const { rows, stats } = await opened.query(
    'SELECT ?l { VALUES ?x { :a } OPTIONAL { ?x :label ?l } FILTER(LANG(?l) = "en") }',
  );
  expect([rows.map(({ l }) => l.value), stats.importedFacts]).toEqual([['A'], 1]);
  expect((await opened.query('ASK { :b :label "O" . :c a/rdfs:subClassOf* :R }')).boolean).toBe(true);
});

test.each([
  [['SELECT ?v { :a :p ?v } ORDER BY STR(?v)', '--format', 'csv'], "v\r\n-1\r\n'=1+1\r\n"],
  [
    ['SELECT (COUNT(*) AS ?n) { ?s ?p ?o }', '--format', 'tsv'],
    '?n\n"2"^^<http://www.w3.org/2001/XMLSchema#integer>\n',
  ],
  [[`PREFIX my: <${EX}p> SELECT * { ?s ?p -1 BIND(my:x AS ?a) }`], '?s  ?p  ?a\n:a  :p  my:x\n'],
  [['ASK { :a :p -1 }', '--json'], '{"head":{},"boolean":true}\n'],
  [['CONSTRUCT { ?s :q :b } { ?s :p ?v }'], `<${EX}a> <${EX}q> <${EX}b> .\n`],
])('query %j', async (args, output) => {
  expect(
    (await samewise(['query', ...args, '-d', '-'], { input: turtle(':a :p -1, "=1+1" .') })).stdout,
  ).toBe(output);
});

test.each(['DESCRIBE :a', 'PREFIX my: <urn:my:> DESCRIBE my:a'])(
  '%j is not taken for a file',
  async (query) => {
    const { stdout } = await samewise(['query', query, '-d', '-'], {
      input: turtle(':a :p :b . <urn:my:a> :p :b .'),
    });
    expect(stdout).toMatch(/^<\S+a> <\S+p> <\S+b> \.\n$/);
  },
);

test.each([
  ['SELECT *\n{ ?s ?p }', 'the query:2: unexpected }'],
  ['SELECT * { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } }', 'SERVICE is not supported'],
  ['ASK { FILTER EXISTS { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } } }', /service/i],
  ['SELECT * FROM <http://127.0.0.1:1/> { ?s ?p ?o }', 'FROM is not supported'],
  ['ASK { GRAPH ?g { ?s ?p ?o } }', 'GRAPH is not supported'],
  ['ASK { ?s ?p ?o FILTER(<urn:f>(?o)) }', 'the function <urn:f> is not supported'],
  ['ASK { ?s ?p ?o FILTER(COUNT(?o) > 1) }', 'COUNT in this place is not supported'],
  ['LOAD <http://127.0.0.1:1/>', /update|LOAD|quads/],
])('%j is refused', async (query, message) => {
  await expect((await openWith('', '')).query(query)).rejects.toThrow(message);
});
