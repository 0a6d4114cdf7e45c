import { existsSync } from 'node:fs';
import { ROOT, shared } from '../../scripts/folders.js';
import { isInstalled } from '../../scripts/servers/process.js';

export { ROOT, shared };

/** Whether the programs, and `shared` for the data folder, are there. In CI, one that is missing is a failure. */
export function have(...needs: string[]) {
  const missing = needs.filter(
    (need) => !(need === 'shared' ? existsSync(shared('data')) : isInstalled(need)),
  );
  if (missing.length === 0) return true;
  const names = missing.join(' and ').replace('shared', '../shared');
  if (process.env.SAMEWISE_CI) throw new Error(`CI needs ${names}`);
  process.stderr.write(`Skipping the tests that need ${names}.\n`);
  return false;
}

/** `npm test` tries a share of the cases, and `npm run test:servers` all. A count of cases shrinks with it. */
export const scaled = (count: number) => count * Number(process.env.SHARE_OF_RUNS ?? 1);

/** That share of a list of slow cases, from its start. */
export const someOf = <Case>(cases: Case[]) => cases.slice(0, Math.ceil(scaled(cases.length)));

/**
 * Random tests repeat exactly. SEED=n explores other cases, and RUNS=n multiplies their number.
 * `fewest` is for a test whose share would miss a rare outcome.
 */
export const runs = (numRuns: number, fewest = 0) => ({
  numRuns: Math.ceil(Math.max(scaled(numRuns), fewest) * Number(process.env.RUNS ?? 1)),
  seed: Number(process.env.SEED ?? 1),
});
