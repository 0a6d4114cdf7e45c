import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { csvRow } from '../../src/sources/files/writers/csv.js';
import { jsonLines, lines, MAIN, samewise, spawned, start } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';
import { ROOT } from '../support/needs.js';
import { server } from '../support/servers.js';

const scenario = { cwd: join(ROOT, 'configs/jacques-martin') };

test('init writes a starter that runs, and never overwrites', async () => {
  const cwd = folder()();
  expect((await samewise(['init'], { cwd })).status).toBe(0);
  expect((await samewise(['check'], { cwd })).stderr).toContain('0 problems');
  expect(lines((await samewise(['link'], { cwd })).stdout)).toHaveLength(2);
  expect(await samewise(['init'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists already'),
  });
});

test.each(['nt', 'ttl', 'csv', 'sssom', 'alignment'])(
  'link writes %s, and reads it back as gold',
  async (format) => {
    const path = folder({
      'd.ttl': turtle(`:a owl:sameAs <http://other.example/x,"y"&é>, :b .`.replaceAll('"', '%22')),
    });
    await samewise(['link', '-d', 'd.ttl', '--format', format, '-o', 'links'], { cwd: path() });
    const { stderr } = await samewise(['link', '-d', 'd.ttl', '--gold', 'links'], { cwd: path() });
    expect(stderr).toContain('precision 1.000, recall 1.000, F1 1.000 (2 correct');
  },
);

test('a CSV cell cannot start a formula', () => {
  expect(csvRow(['=1+1', '@x', '-2+3', 'plain'])).toBe("'=1+1,'@x,'-2+3,plain\n");
});

test('link reports a conflict apart, with both proofs', async () => {
  const path = folder({
    'd.ttl': turtle(':a owl:sameAs :b . :b owl:sameAs :c . :a owl:differentFrom :c . :x owl:sameAs :y .'),
  });
  const { stdout, stderr } = await samewise(['link', '-d', 'd.ttl'], { cwd: path() });
  expect(stdout).toBe(`<${EX}x> <http://www.w3.org/2002/07/owl#sameAs> <${EX}y> .\n`);
  expect(stderr).toMatch(
    /conflict: :a and :c; 3 links withheld\n {2}:a owl:sameAs :c.*\n.*\n.*\n {2}:a owl:differentFrom :c/,
  );
});

test('link --class keeps to the stated and derived members', async () => {
  const path = folder({
    'd.ttl': turtle(':a a :P ; owl:sameAs :x . :b a :Sub ; owl:sameAs :y . :c owl:sameAs :z .'),
    'r.srl': `PREFIX : <${EX}> RULE { ?x a :P } WHERE { ?x a :Sub }`,
  });
  const { stdout } = await samewise(['link', '-d', 'd.ttl', '-r', 'r.srl', '--class', ':P', '--json'], {
    cwd: path(),
  });
  expect(jsonLines(stdout).map(({ left }) => left)).toEqual([`${EX}a`, `${EX}b`]);
});

test('compile --print gives rules that are partly filled in, and that run', async () => {
  const path = folder();
  const { stdout } = await samewise(['compile', '--print', '-o', path('snapshot')], scenario);
  expect(stdout).toContain(
    'RULE { ina:per1 owl:sameAs ?y } WHERE { ?y foaf:name "Jacques Martin" . ?y db:presenter "Le Petit Rapporteur" }',
  );
  const printed = [
    '-r',
    path('printed.srl', stdout),
    '-d',
    join(scenario.cwd, 'ina.ttl'),
    '-e',
    join(scenario.cwd, 'dbpedia.ttl'),
  ];
  for (const sources of [printed, ['--snapshot', 'snapshot']]) {
    expect((await samewise(['ask', 'ina:per1', 'ina:per3', ...sources], { cwd: path() })).stdout).toMatch(
      /^different:/,
    );
  }
});

test('saturate reads standard input, keeps spellings, and says that it leaves endpoints out', async () => {
  const fact = `<${EX}a> <${EX}n> "042"^^<http://www.w3.org/2001/XMLSchema#integer> .\n`;
  expect((await spawned(['saturate', '-d', '-'], { input: fact })).stdout).toBe(fact);
  const { stdout, stderr } = await samewise(['saturate', '--new'], scenario);
  expect([lines(stdout).length, stderr]).toEqual([5, expect.stringContaining('local data only')]);
});

test('check names sources, misspelt predicates and values that cannot join', async () => {
  const path = folder({
    'local.ttl': turtle(':a :name "Ada" ; :born "1815-12-10" .'),
    'remote.ttl': turtle(':b :label "Ada"@en ; :birthDate "1815-12-10"^^xsd:date .'),
    'r.srl': `PREFIX : <${EX}> RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y :label ?n ; :birthDate ?b ; :birthdat ?c }`,
  });
  const { stdout } = await samewise(['check', '-d', 'local.ttl', '-e', 'remote.ttl', '-r', 'r.srl'], {
    cwd: path(),
  });
  for (const finding of [
    ':label: remote.ttl',
    ':birthdat occurs in no source; did you mean :birthDate?',
    'languages: [en]',
    ':birthDate in remote.ttl has xsd:date',
  ]) {
    expect(stdout).toContain(finding);
  }
});

test('Ctrl-C leaves the earlier output, and nothing else', async () => {
  const { url, requests } = await server(() => undefined);
  const path = folder({ 'links.nt': 'earlier' });
  const { child, ended } = start(
    process.execPath,
    [MAIN, 'link', '-e', url, '-o', path('links.nt')],
    scenario,
  );
  await vi.waitUntil(() => requests.length > 0, 30_000);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: '' });
  expect([readdirSync(path()), readFileSync(path('links.nt'), 'utf8')]).toEqual([['links.nt'], 'earlier']);
});

test('a closed pipe ends the run quietly', async () => {
  const input = Array.from({ length: 100_000 }, (_, number) => `<${EX}a> <${EX}n> "${number}" .\n`).join('');
  const { child, ended } = start(process.execPath, [MAIN, 'saturate', '-d', '-'], { input });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});
