import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../../scripts/servers/process.js';
import { jsonLines, lines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { ROOT } from '../support/needs.js';

const cwd = join(ROOT, 'configs/jacques-martin');
const PAIRS = 'left;right\r\nina:per1;ina:per2\r\n<http://example.org/ina/per1>;ina:per3\r\n';
const askBoth = (...args: string[]) =>
  samewise(['ask', '--pairs', '-', '--json', ...args], { cwd, input: PAIRS });
const leaves = (proof) => proof.premises?.flatMap(leaves) ?? [proof.source];

describe("the paper's scenario", () => {
  const local = ['-d', 'ina.ttl', '-r', 'rules.srl'];
  const configured = (text: string) => ['-c', folder()('other.yaml', text), ...local];
  const withoutEndpoint = () => configured('');

  test('is decided from three imported facts', async () => {
    const imports = folder()('imports.nt');
    const { status, stdout, stderr } = await askBoth('--save-imports', imports, '--trace');
    const [same, different] = jsonLines(stdout);
    expect([status, same.verdict, different.verdict]).toEqual([0, 'same', 'different']);
    for (const proof of [same.proofs.same, different.proofs.different])
      expect(new Set(leaves(proof))).toEqual(new Set(['ina.ttl', 'dbpedia']));
    expect(lines(readFileSync(imports, 'utf8'))).toHaveLength(3);
    expect(stderr).toContain('?v0 db:presenter "Le Petit Rapporteur" . ?v0 foaf:name "Jacques Martin"');
    expect(
      jsonLines((await askBoth(...withoutEndpoint(), '-d', imports)).stdout).map(({ verdict }) => verdict),
    ).toEqual(['same', 'different']);
  });

  test('is unknown without the endpoint', async () => {
    const { status, stdout } = await askBoth(...withoutEndpoint());
    expect([status, ...jsonLines(stdout)]).toMatchObject([
      0,
      { verdict: 'unknown', complete: true },
      { verdict: 'unknown', complete: true },
    ]);
  });

  test('is unknown and incomplete when the endpoint cannot be reached', async () => {
    const dead = { url: `http://127.0.0.1:${await freePort()}/sparql`, retryDelay: 0 };
    const { status, stdout, stderr } = await askBoth(...configured(JSON.stringify({ endpoints: { dead } })));
    expect([status, ...jsonLines(stdout)]).toMatchObject([
      3,
      { verdict: 'unknown', complete: false },
      { verdict: 'unknown', complete: false },
    ]);
    expect(stderr).toContain('cannot be reached (ECONNREFUSED)');
  });
});

test('unknown says what the closest rule lacked, and what was there instead', async () => {
  const { stdout } = await samewise(['ask', 'my:3', 'dbr:Lise_Meitner'], {
    cwd: join(ROOT, 'configs/starter'),
  });
  expect(stdout).toContain(
    'lacks dbr:Lise_Meitner dbo:birthDate "1878-11-17"^^xsd:date\n    found dbr:Lise_Meitner dbo:birthDate "1878-11-07"^^xsd:date',
  );
});

test('an IRI that occurs nowhere is called a probable typo', async () => {
  expect((await samewise(['ask', 'ina:per1', 'ina:pre2'], { cwd })).stderr).toContain(
    'ina:pre2 occurs in no source',
  );
  expect((await samewise(['ask', 'ina:per1', 'db:Lyon'], { cwd })).stderr).not.toContain(
    'occurs in no source',
  );
});

test.each([
  [['ask', 'ina:per1'], 2, 'two entities or --pairs'],
  [['ask', 'ina:per1', 'ina:per2', '--goal', 'equal'], 2, 'same, different'],
  [['aks'], 2, 'Did you mean ask'],
  [['ask', 'ian:per1', 'ina:per2'], 1, 'unknown prefix "ian:"'],
  [['ask', 'ina:per1', 'ina:per2', '-d', 'missing.ttl'], 1, 'missing.ttl: cannot read it'],
  [['ask', 'ina:per1', 'ina:per2', '-o', 'ina.ttl'], 1, 'would replace'],
  [['ask', '--pairs', '-'], 1, 'standard input:2: the row has more cells'],
])('%j ends with status %i and no stack trace', async (args, code, message) => {
  const { status, stdout, stderr } = await samewise(args, {
    cwd,
    input: 'ina:a,ina:b\nina:c,ina:Strutt,_Baron\n',
  });
  expect({ status, stdout, stderr }).toEqual({
    status: code,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(stderr).not.toMatch(/^\s+at /m);
});
