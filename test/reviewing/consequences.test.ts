import { expect, test } from 'vitest';
import { lines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, openWith, turtle } from '../support/library.js';
import { linkTexts } from '../support/nobel.js';

const FAR = 'http://far.example/';

const decisionsText = (...decisions: string[]) =>
  [
    { format: 'samewise-decisions', version: 1 },
    ...decisions.map((text) => {
      const [decision, left, right] = text
        .replace(/(\w*):/g, (_, site) => (site ? `http://${site}.example/` : EX))
        .split(' ');
      return { left, right, decision };
    }),
  ]
    .map((line) => `${JSON.stringify(line)}\n`)
    .join('');

/** Meitner's date is wrong in the table, and two people have her name. */
function people(probability: number, settings: object, ...decisions: string[]) {
  const path = folder({
    'people.csv': 'id,name,born\n1,Marie Curie,1867\n2,Niels Bohr,1885\n3,Lise Meitner,1887\n',
    'far.ttl': turtle(`@prefix far: <${FAR}> .
      far:curie rdfs:label "Marie Curie" ; :birth "1867" ; owl:sameAs <http://third.example/curie> .
      far:bohr rdfs:label "Niels Bohr" ; :birth "1885" .
      far:meitner rdfs:label "Lise Meitner" ; :birth "1878" ; owl:sameAs <http://third.example/meitner> .
      far:rival rdfs:label "Lise Meitner" ; owl:sameAs <http://third.example/rival> .
      far:stranger owl:sameAs <http://third.example/stranger> .`),
    'rules.srl': `RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y rdfs:label ?n ; :birth ?b }
      # @probability ${probability}
      RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y rdfs:label ?n }`,
    'samewise.yaml': JSON.stringify({
      prefixes: { '': EX, far: FAR, third: 'http://third.example/' },
      data: [
        {
          file: 'people.csv',
          id: 'id',
          base: ':',
          vocabulary: ':',
          columns: { born: { datatype: 'xsd:string' } },
        },
      ],
      rules: ['rules.srl'],
      endpoints: { far: { file: 'far.ttl' } },
      ...settings,
    }),
    'samewise.decisions.jsonl': decisionsText(...decisions),
  });
  const run = (...args: string[]) => samewise(args, { cwd: path() });
  const linked = async () =>
    lines((await run('link', '--format', 'csv')).stdout)
      .slice(1)
      .map((line) => line.replace(EX, '').replace(/,http:\/\/(\w+)\.example\/(\w+).*/, ' $1:$2'));
  return { run, linked };
}

test.each([
  [0.6, { oneToOne: true }],
  [0.6, { clusters: 'split' }],
  [0.6, {}],
  [1, {}],
])('a rejected rival does not poison the accepted pair (%d, %j)', async (probability, settings) => {
  const { run, linked } = people(probability, settings, 'reject :3 far:rival', 'accept :3 far:meitner');
  const verdict = async (other: string) => (await run('ask', ':3', other)).stdout.split(':')[0];
  expect([
    await verdict('far:meitner'),
    await verdict('third:meitner'),
    await verdict('third:rival'),
  ]).toEqual(['same', 'same', 'different']);
  expect((await linked()).filter((link) => link.startsWith('3'))).toEqual([
    '3 far:meitner',
    '3 third:meitner',
  ]);
});

test('a rejection of any alias removes them all, and an accepted stranger brings its own', async () => {
  const { linked } = people(0.1, {}, 'reject :1 third:curie', 'accept :3 far:stranger');
  expect(await linked()).toEqual(['2 far:bohr', '3 far:stranger', '3 third:stranger']);
});

test('a query says when it reads links that link does not give, and the table has the right ones', async () => {
  const { run } = people(0.1, {}, 'reject :1 far:curie');
  const query = await run(
    'query',
    'SELECT ?n ?b { ?x :name ?n OPTIONAL { ?x owl:sameAs ?y . ?y :birth ?b } }',
  );
  expect([query.status, query.stderr]).toEqual([
    0,
    expect.stringMatching(
      /links that link does not give.*1 rejected in review, 2 under the threshold.*--format table/,
    ),
  ]);
  expect((await run('query', 'SELECT ?n { ?x :name ?n }')).stderr).not.toContain('warning');
  const table = lines((await run('link', '--format', 'table', '--add', ':birth')).stdout).slice(1);
  expect(table.map((line) => line.split(',').at(-1))).toEqual(['', '1885', '']);
});

test('where a rule makes a link of a link, it follows the decision on that one', async () => {
  const data = `:a1 :name "A" . :a2 :name "A" . :c1 :name "C" . :c2 :name "See" .
    :b1 :by :a1 ; :title "T" . :b2 :by :a2 ; :title "T" . :d1 :by :c1 ; :title "U" . :d2 :by :c2 ; :title "U" .`;
  const rules = `RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :name ?n FILTER(?x != ?y) }
    RULE { ?x owl:sameAs ?y } WHERE { ?x :title ?t ; :by ?a . ?y :title ?t ; :by ?b . ?a owl:sameAs ?b FILTER(?x != ?y) }`;
  const decisions = folder()('decisions.jsonl', decisionsText('reject :a1 :a2', 'accept :c1 :c2'));
  const linker = await openWith(data, rules, { decisions });
  expect(linkTexts(await linker.link()).map((link) => link.replaceAll(EX, ':'))).toEqual([
    ':c1 :c2',
    ':d1 :d2',
  ]);
  expect([(await linker.ask(':b1', ':b2')).verdict, (await linker.ask(':d1', ':d2')).verdict]).toEqual([
    'unknown',
    'same',
  ]);
});
