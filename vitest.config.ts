import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 120_000, hookTimeout: 120_000, unstubEnvs: true };
const LONG_TESTS = ['test/servers/**/*.test.ts', 'test/**/*.long.test.ts'];

/** Found by their calls of `runs` and `someOf`, so that none misses its run at full size. */
const SCALED_TESTS = readdirSync(join(import.meta.dirname, 'test'), { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => /\b(runs|someOf)\(/.test(readFileSync(join(import.meta.dirname, file), 'utf8')));

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'offline',
          include: ['test/**/*.test.ts'],
          exclude: LONG_TESTS,
          env: { SHARE_OF_RUNS: '0.1' },
          // Loading the library and Comunica again for each file would take longer than most files do.
          isolate: false,
          ...limits,
        },
      },
      {
        test: {
          name: 'servers',
          include: [...LONG_TESTS, ...SCALED_TESTS],
          ...limits,
          testTimeout: 600_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
