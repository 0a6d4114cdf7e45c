import { expect, test } from 'vitest';
import { lines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';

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
