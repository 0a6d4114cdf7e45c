import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { samewise, spawned } from '../support/command.js';
import { folder } from '../support/folder.js';

const rule = (condition: string) => `\nRULE { ?x <urn:q> ?y } WHERE { ?x <urn:p> ?y FILTER(${condition}) }`;
const SATURATE = ['saturate', '-r', 'rules.srl', '-o', 'out'];
const saturate = (path, args: string[]) => samewise([...SATURATE, ...args], { cwd: path() });

test('--emit writes a job without Spark, in which a constant is only ever escaped text', async () => {
  const path = folder({ 'rules.srl': rule(`?y = "'; \${spark.home} \\\\"`) });
  expect((await saturate(path, ['-d', 'hdfs://cluster/data/*.nt', '--emit', 'job'])).status).toBe(0);
  expect(readdirSync(path('job')).sort()).toEqual([
    'driver.py',
    'job.json',
    'submit.sh',
    'terms.py',
    'values.py',
  ]);
  const { sources, strata } = JSON.parse(readFileSync(path('job/job.json'), 'utf8'));
  expect(sources[0].path).toBe('hdfs://cluster/data/*.nt');
  expect(strata[0].first[0].sql).toContain(String.raw`'"\u0027\u003B \u0024\u007Bspark.home\u007D \u005C"'`);
  expect((await saturate(path, ['-d', 'data.nt', '--emit', 'job'])).stderr).toContain('not empty');
});

test.each([
  ['sw:jaroWinkler(?y, "a") > 0.5', '<urn:samewise:jaroWinkler> cannot run'],
  ['REPLACE(?y, "a", "b") = "b"', 'REPLACE cannot run'],
  ['REGEX(?y, "(a)\\\\1")', 'REGEX with'],
  ['sw:similar(sw:levenshtein(?y, "a"), 0.5)', 'a rule with a probability'],
])('%s is refused by name and place, before any job', async (condition, message) => {
  const path = folder({ 'rules.srl': rule(condition) });
  expect((await saturate(path, ['-d', 'data.nt', '--emit', 'job'])).stderr).toContain(
    `rules.srl:2: ${message}`,
  );
  expect(existsSync(path('job'))).toBe(false);
});

test('without Spark, or with data that it cannot read, the message gives the remedy', async () => {
  const path = folder({ 'rules.srl': rule('true') });
  const submit = (data: string, env?: Record<string, string>) =>
    spawned([...SATURATE, '-d', data, '--spark', 'local'], { cwd: path(), env });
  expect((await submit('data.nt', { PATH: path(), SPARK_HOME: '' })).stderr).toContain('pip install pyspark');
  expect((await submit('data.ttl')).stderr).toContain('Convert it first');
});
