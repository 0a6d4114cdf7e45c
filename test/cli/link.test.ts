import { expect, test } from 'vitest';
import { jsonLines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';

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
