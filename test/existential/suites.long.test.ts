import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { pieceUnifiers } from '../../src/existential/piece-unifier.js';
import { subsumes } from '../../src/existential/rewriting.js';
import { open } from '../../src/index.js';
import { homomorphism } from '../../src/rules/homomorphism.js';
import { readDlgp } from '../../src/rules/syntax/dlgp.js';
import { Dictionary } from '../../src/terms/dictionary.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { have, shared } from '../support/needs.js';
import { manifest } from '../support/suites.js';

const terms = new Dictionary();
const dlgp = (text: string) =>
  readDlgp(text, { file: 'test', baseIri: '', blankScope: '', prefixes: {}, terms });
const withRules = (...rules: string[]) =>
  open({ rules: [{ text: rules.join('\n'), syntax: 'dlgp' }], onWarning: () => undefined });
const read = (...parts: string[]) => readFileSync(shared('suites', ...parts), 'utf8');

describe.runIf(have('shared'))('the published rewriting sizes', () => {
  test.each(
    [...'ASUV'].flatMap((name) => [
      [name, 'dlp'],
      [name, 'owl'],
    ]),
  )('of ontology %s, from its .%s', async (name, extension) => {
    const file = (ending: string) =>
      [
        `${name}${ending}.corrected.${ending ? 'dlp' : extension}`,
        `${name}${ending}.${ending ? 'dlp' : extension}`,
      ]
        .map((each) => shared('suites/ucq-rewriting', name, each))
        .find(existsSync);
    const rewritings = await (
      await open({ rules: [file('')], onWarning: () => undefined })
    ).rewrite(readFileSync(file('_queries'), 'utf8'));
    expect(rewritings.map(({ size }) => size)).toEqual(
      manifest('ucq-rewriting', 'expected.json').minimalUcqSize[name],
    );
  });
});

const GRAAL_NAMES = {
  Linear: 'linear',
  Disconnected: 'disconnected',
  DomainRestricted: 'domain-restricted',
  FrontierGuarded: 'frontier-guarded',
  FrontierOne: 'frontier-one',
  Guarded: 'guarded',
  RangeRestricted: 'range-restricted',
  Sticky: 'sticky',
  WeaklyAcyclic: 'weakly-acyclic',
  WeaklySticky: 'weakly-sticky',
  WeaklyGuardedSet: 'weakly-guarded',
};
const KIABORA_NAMES = {
  agrd: 'acyclic',
  disc: 'disconnected',
  dr: 'domain-restricted',
  fg: 'frontier-guarded',
  fr1: 'frontier-one',
  lin: 'linear',
  rr: 'range-restricted',
  s: 'sticky',
  wa: 'weakly-acyclic',
  wfg: 'weakly-frontier-guarded',
  wg: 'weakly-guarded',
  ws: 'weakly-sticky',
};
const translated = (expected, names) =>
  Object.fromEntries(
    Object.entries(expected).flatMap(([name, holds]) =>
      names[name] && holds !== null ? [[names[name], holds]] : [],
    ),
  );

describe.runIf(have('shared'))('Graal', () => {
  for (const { id, rules, expected } of manifest('graal', 'rule-classes.json')) {
    test(`classes of ${id}`, async () => {
      expect((await (await withRules(...rules)).analyze()).whole.classes).toMatchObject(
        translated(expected, GRAAL_NAMES),
      );
    });
  }

  test.each(manifest('graal', 'piece-unifiers.json'))(
    'piece-unifiers of $id',
    ({ rule, query, expectedCount }) => {
      expect(pieceUnifiers(dlgp(query).queries[0], dlgp(rule).rules[0])).toHaveLength(expectedCount);
    },
  );

  test.each(manifest('graal', 'rewriting.json'))('rewriting $id', async ({ rules, query, expectedUcq }) => {
    const [{ queries }] = await (await withRules(...rules)).rewrite(query);
    const [found, expected] = [queries, expectedUcq].map((texts) => dlgp(texts.join('\n')).queries);
    expect(
      expected.filter((one) => !found.some((other) => subsumes(one, other) && subsumes(other, one))),
    ).toEqual([]);
    expect(found).toHaveLength(expected.length);
  });

  test("Kiabora's example", async () => {
    const { rules, grdEdges, sccs, properties } = manifest('graal', 'kiabora-example.json');
    const analysis = await (await withRules(...rules)).analyze();
    const names = (positions) => positions.map((position) => analysis.rules[position].name);
    expect(analysis.edges.map(names).sort()).toEqual(grdEdges.sort());
    expect(analysis.components.map((component) => names(component.rules))).toEqual(Object.values(sccs));
    const all = [
      ...analysis.rules.map((rule) => [rule.name, rule]),
      ...analysis.components.map((each, number) => [`C${number}`, each]),
      ['all', analysis.whole],
    ];
    expect(Object.fromEntries(all.map(([name, { classes }]) => [name, classes]))).toMatchObject(
      Object.fromEntries(all.map(([name]) => [name, translated(properties[name], KIABORA_NAMES)])),
    );
  });
});

/** ChaseBench's own syntax, and its CSV files, as DLGP. */
function chaseBench(scenario: string, data: string) {
  const atoms = (text: string) =>
    text
      .trim()
      .replace(
        /([\w-]+)\s*\(([^)]*)\)/g,
        (_, name, args) =>
          `<${name.toLowerCase()}>(${args.split(',').map((arg) => (arg.includes('?') ? arg : JSON.stringify(arg.trim().replaceAll('"', ''))))})`,
      )
      .replace(/\?(\w+)/g, 'V$1');
  const files = (part: string) =>
    readdirSync(shared('suites/chasebench', part)).map((name) => [
      name.replace(/\..*/, ''),
      read('chasebench', part, name),
    ]);
  const rules = files(`${scenario}/dependencies`).flatMap(([, text]) =>
    text
      .split(/\.\s*$/m)
      .filter((each) => each.trim())
      .map((each) => `${each.split('->').reverse().map(atoms).join(' :- ')}.`),
  );
  const rows = (part: string, cell) =>
    files(part).flatMap(([name, text]) =>
      parse(text).map((row) => `<${name.toLowerCase()}>(${row.map(cell)})`),
    );
  return {
    atoms,
    rows,
    text: [...rules, ...rows(data, (cell) => JSON.stringify(cell)).map((fact) => `${fact}.`)].join('\n'),
  };
}

describe.runIf(have('shared'))('ChaseBench', () => {
  const run = (scenario: string, ...args: string[]) => {
    const bench = chaseBench(`correctness/${scenario}`, `correctness/${scenario}/data`);
    return {
      bench,
      result: samewise([
        'saturate',
        '--new',
        '--format',
        'dlgp',
        '-r',
        folder()('all.dlgp', bench.text),
        ...args,
      ]),
    };
  };

  test.each(
    ['tgds', 'tgds5', 'weak', 'tgdsEgds', 'vldb2010'].flatMap((name) => [
      [name, 'restricted'],
      [name, 'skolem'],
    ]),
  )('%s by the %s chase', async (scenario, variant) => {
    const { bench, result } = run(scenario, '--chase', variant);
    const { status, stdout } = await result;
    const expected = bench.rows(`correctness/expected/${scenario}_llunatic`, (cell) =>
      cell.startsWith('_SK') ? cell.replace(/\W/g, '_') : JSON.stringify(cell),
    );
    const [ours, theirs] = [stdout.replace(/^@.*/gm, ''), `${expected.join()}.`].map(
      (text) => dlgp(`? :- ${text}`).queries[0].body,
    );
    expect([status, Boolean(homomorphism(ours, theirs)), Boolean(homomorphism(theirs, ours))]).toEqual([
      0,
      true,
      true,
    ]);
  });

  test('tgdsEgdsLarge fails on its key, with a proof', async () => {
    expect(await run('tgdsEgdsLarge').result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/violates a constraint.*unique names.*from /s),
    });
  });

  test("LUBM gives Lehigh's 14 answer sets", async () => {
    const { text, atoms } = chaseBench('LUBM', 'LUBM/data/001');
    const opened = await withRules(text);
    const short = (value: string) => value.replace(/^http:\/\/www\.|\.edu/g, '').replace(/[./]/g, '-');
    for (let number = 1; number <= 14; number++) {
      const query = atoms(
        read(`chasebench/LUBM/queries/q${String(number).padStart(2, '0')}.txt`).replace('<-', ':-'),
      ).replace(/^<\w+>/, '?');
      const { rows, variables, complete } = await opened.query(query);
      const expected = parse(read(`lubm-answers/answers/answers_query${number}.csv`), {
        relax_column_count: true,
      }).slice(1);
      const texts = (table) => table.map((row) => row.map(short).sort().join()).sort();
      expect(
        [complete, texts(rows.map((row) => variables.map((name) => row[name].value)))],
        `query ${number}`,
      ).toEqual([true, texts(expected)]);
    }
  });
});
