import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { sparkEnvironment } from '../../scripts/install.js';
import { AGGREGATES } from '../../src/rules/functions/aggregates.js';
import { FUNCTIONS } from '../../src/rules/functions/catalogue.js';
import { textOf, valueOf } from '../../src/rules/functions/value.js';
import { canonicalText, typedText } from '../../src/terms/canonical.js';
import { toTerm, toText, unescape } from '../../src/terms/term-text.js';
import { lines, MAIN, spawned, start } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';
import { awkwardLiteral } from '../support/literals.js';
import { have, ROOT, runs } from '../support/needs.js';
import { nobel } from '../support/nobel.js';

test.runIf(have('python3'))("the job's Python reads and computes as the local engine does", async () => {
  const names = [
    '=',
    '<',
    '>=',
    '+',
    '-',
    '*',
    '/',
    'urn:samewise:differentValues',
    'urn:samewise:compatibleDates',
    'may be one',
  ];
  const unary = ['unary-', 'ABS', 'ISNUMERIC', 'YEAR', 'DAY', 'HOURS'];
  const aggregates = ['SUM', 'AVG', 'MIN', 'MAX'];
  const pairs = fc.sample(fc.tuple(awkwardLiteral, awkwardLiteral), runs(20_000));
  const program = `
import json, sys, terms, values
for pair in json.load(sys.stdin):
    (_, _, joined, _, a), (*_, b) = (terms.parse_line(f"<urn:s> <urn:p> {each} .", "", ["en"]) for each in pair)
    results = [values.apply(name, a, b) for name in ${JSON.stringify(names)}] + [values.apply(name, a) for name in ${JSON.stringify(unary)}]
    print(json.dumps([joined, a, *results, *(values.aggregate(name, [a, b]) for name in ${JSON.stringify(aggregates)})]))`;
  const { stdout, stderr } = await start('python3', ['-B', '-c', program], {
    cwd: join(ROOT, 'src/spark/python'),
    input: JSON.stringify(pairs),
  }).ended;
  const answers = lines(stdout);
  expect(answers.length, stderr).toBe(pairs.length);
  for (const [position, pair] of pairs.entries()) {
    const texts = pair.map((text) => typedText(toText(toTerm(text)), ['en']));
    const [a, b] = texts.map(valueOf);
    const results = [
      valueOf(canonicalText(toText(toTerm(pair[0])), ['en'])),
      a,
      ...names.map((name) => FUNCTIONS.get(name).apply(a, b)),
      ...unary.map((name) => FUNCTIONS.get(name).apply(a)),
      ...aggregates.map((name) => AGGREGATES.get(name)(texts.sort().map(valueOf), '')),
    ];
    expect(JSON.parse(answers[position]), pair.join(' and ')).toEqual(
      results.map((value) => (value ? unescape(textOf(value)) : null)),
    );
  }
});

describe.runIf(have('java', 'python3'))("Spark's closure equals the local engine's", () => {
  async function compare(path, master: string, args: string[], meanwhile?) {
    const output = "out [1] 'x'";
    const running = start(
      process.execPath,
      [
        MAIN,
        'saturate',
        ...args,
        '--spark',
        master,
        '-o',
        output,
        '--',
        '--conf',
        'spark.executor.memory=1g',
      ],
      { cwd: path(), env: sparkEnvironment() },
    );
    await meanwhile?.(running);
    const spark = await running.ended;
    expect(spark.status, spark.stderr).toBe(0);
    const parts = readdirSync(path(output)).filter((name) => name.startsWith('part'));
    const sorted = (text: string) => lines(text.replace(/_:f\d+_/g, '_:')).sort();
    const local = await spawned(['saturate', ...args], { cwd: path() });
    const [expected, found] = [
      sorted(local.stdout),
      sorted(parts.map((name) => readFileSync(path(`${output}/${name}`), 'utf8')).join('')),
    ];
    const without = (some: string[], others: Set<string>) =>
      some.filter((line) => !others.has(line)).slice(0, 8);
    expect({
      missing: without(expected, new Set(found)),
      extra: without(found, new Set(expected)),
      size: found.length,
    }).toEqual({ missing: [], extra: [], size: expected.length });
    expect(readdirSync(path()).filter((name) => name.includes('.work-'))).toEqual([]);
    return found.join('\n');
  }

  test('for recursion, negation, aggregates and built-ins, on awkward literals and paths', async () => {
    const computed = [
      'STRLEN(?v)',
      'UCASE(?v)',
      'SUBSTR(STR(?v), 2, 2)',
      'CONCAT(?v, "\\u0301")',
      'STRAFTER(?v, "a")',
      'STRBEFORE(?v, " ")',
      'DATATYPE(?v)',
      'LANG(?v)',
      'MD5(?v)',
      'ABS(?v) / 3',
      'IF(?v, YEAR(?v), :no)',
      'COALESCE(?v > 1, "none")',
      'REGEX(STR(?v), "^[k\\\\d].$|\\\\s\\\\p{L}", "i")',
    ];
    const data = "it's [a], b*.nt";
    const path = folder({
      [data]: `\uFEFF# a comment\r\n\n${[
        ...fc
          .sample(awkwardLiteral, runs(150))
          .map((literal, number) => `<${EX}n${number % 75}> <${EX}value> ${literal} .`),
        ...[0, 1, 2, 3].map((number) => `<${EX}n${number}>\t<${EX}edge> <${EX}n${number + 1}>. # next`),
        `_:b <${EX}edge> <${EX}n\\u0030> <${EX}graph> .`,
        'a bad line',
      ].join('\r\n')}`,
      'rules.srl': `PREFIX : <${EX}>
        DATA { :n3 :blocked "'); DROP TABLE facts; -- \${x} \\\\" }
        RULE { ?x :path ?y } WHERE { ?x :edge ?y }
        RULE { ?x :path ?z } WHERE { ?x :path ?y ; :path ?w . ?y :path ?z FILTER(?x != ?z && !isLiteral(?w)) }
        RULE { ?x :free ?y } WHERE { ?x :path ?y NOT { ?y :blocked "'); DROP TABLE facts; -- \${x} \\\\" } }
        RULE { ?x :greatest ?v } WHERE { ?x :value ?v NOT { ?x :value ?w FILTER(?w > ?v) } }
        RULE { ?x :count ?n ; :least ?m } WHERE { GROUP BY ?x (COUNT(*) AS ?n) (MIN(?v) AS ?m) { ?x :free ?y . ?y :value ?v } }
        RULE { ?x owl:differentFrom ?y } WHERE { ?x :value ?v ; :edge ?y . ?y :value ?w FILTER(?v != ?w) }
        DATA { :n0 :value "1871-01-01T00:00:00Z"^^xsd:dateTime . :d :edge :n0 ; :value "1871-04-09"^^xsd:date . :e :edge :d ; :value "1872"^^xsd:gYear }
        RULE { ?x :copy ?v ; :size "1"^^xsd:int } WHERE { ?x :value ?v ; :edge ?y }
        RULE { ?x :copyType ?t } WHERE { ?x :copy ?v SET(?t := DATATYPE(?v)) }
        RULE { ?x :shares ?y . ?v :of ?x } WHERE { ?x :value ?v . ?y :value ?v }
        ${computed.map((expression, number) => `RULE { ?x :f${number} ?r } WHERE { ?x :value ?v SET(?r := ${expression}) }`).join('\n')}`,
    });
    const closure = await compare(path, 'local[2]', [
      '-d',
      data,
      '-r',
      'rules.srl',
      '--language',
      'en',
      '--lenient',
    ]);
    for (const name of ['free', 'greatest', 'least', ...computed.map((_, number) => `f${number}`)])
      expect(closure).toContain(`<${EX}${name}>`);
  });

  const isThorough = runs(1).numRuns > 1;

  test.runIf(isThorough && have('shared')).each(['local[2]', 'local-cluster[2,1,1024]'])(
    'for RDFS on the Nobel physicists with the DBpedia ontology, on %s',
    async (master) => {
      const ontology = join(ROOT, 'node_modules/@vocabulary/dbo/dbo.nq');
      const args = ['-d', nobel('dbpedia.nt'), '-d', ontology, '-r', 'rdfs', '--new'];
      expect(await compare(folder(), master, args)).toContain('<http://dbpedia.org/ontology/Person>');
    },
  );

  test.runIf(isThorough)(
    'when an executor is killed in a round',
    async () => {
      const chain = Array.from({ length: 12 }, (_, node) => `<${EX}${node}> <${EX}p> <${EX}${node + 1}> .\n`);
      const path = folder({
        'data.nt': chain.join(''),
        'rules.srl': `PREFIX : <${EX}> RULE { ?x :p ?z } WHERE { ?x :p ?y . ?y :p ?z }`,
      });
      const executorsUnder = (root: number) => {
        const rows = lines(execFileSync('ps', ['-eo', 'pid=,ppid=,args='], { encoding: 'utf8' }));
        const all = rows.map((row) => ({ row, ids: row.trim().split(/\s+/, 2).map(Number) }));
        const ours = new Set([root]);
        for (const parent of ours) for (const { ids } of all) if (ids[1] === parent) ours.add(ids[0]);
        return all
          .filter(({ row, ids }) => ours.has(ids[0]) && row.includes('ExecutorBackend'))
          .map(({ ids }) => ids[0]);
      };
      const args = ['-d', 'data.nt', '-r', 'rules.srl'];
      await compare(path, 'local-cluster[2,1,1024]', args, async ({ child }) => {
        // A round's folder appears once its conclusions are in the executors' memory, and are being written.
        const isWriting = () =>
          readdirSync(path()).some(
            (name) => name.includes('.work-') && readdirSync(path(name)).includes('round=2'),
          );
        await vi.waitUntil(isWriting, { timeout: 300_000, interval: 5 });
        const executors = executorsUnder(child.pid);
        expect(executors).not.toEqual([]);
        for (const pid of executors) process.kill(pid, 'SIGKILL');
      });
    },
    600_000,
  );

  test.runIf(isThorough)('for OWL 2 RL with its lists', async () => {
    const path = folder({
      'data.ttl': turtle(`
        :Parent owl:intersectionOf (:Person :Carer) . :Agent owl:unionOf (:Person :Firm) . :Day owl:oneOf (:mon :tue) .
        :uncle owl:propertyChainAxiom (:parent :brother) . :Person owl:hasKey (:name :born) . :born a owl:FunctionalProperty .
        [] a owl:AllDifferent ; owl:members (:c :d :e) .
        :a a :Person, :Carer ; :name "A" ; :born 1 ; :parent :c . :c :brother :d .
        :b a :Person ; :name "A" ; :born 01 . :f a :Person ; :name "A" ; :born 2, 3 .`),
    });
    await spawned(['saturate', '-d', 'data.ttl', '-o', 'data.nt'], { cwd: path() });
    expect(await compare(path, 'local[2]', ['-d', 'data.nt', '-r', 'owl-rl'])).toContain(
      `<${EX}b> <${EX}uncle> <${EX}d>`,
    );
  });
});
