import { expect, test } from 'vitest';
import { lines, samewise, scenario, spawned } from '../support/command.js';
import { EX } from '../support/library.js';

test('saturate reads standard input, keeps spellings, and says that it leaves endpoints out', async () => {
  const fact = `<${EX}a> <${EX}n> "042"^^<http://www.w3.org/2001/XMLSchema#integer> .\n`;
  expect((await spawned(['saturate', '-d', '-'], { input: fact })).stdout).toBe(fact);
  const { stdout, stderr } = await samewise(['saturate', '--new'], scenario);
  expect([lines(stdout).length, stderr]).toEqual([5, expect.stringContaining('local data only')]);
});
