/** Standard error: warnings, totals and progress. */
import type { TracedSubquery } from '../calls/trace.js';
import { count, grouped, printable } from '../wording.js';

export const EXIT = { done: 0, error: 1, usage: 2, incomplete: 3 } as const;

const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 30;
const MOST_KEYS_TRACED = 5;
const MOST_WARNINGS = 20;

export function note(...lines: string[]): void {
  process.stderr.write(
    `${process.stderr.isTTY ? CLEAR_LINE : ''}${lines.map((line) => `${printable(line)}\n`).join('')}`,
  );
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** Says what may be missing, and sets the exit status. */
export function conclude(complete: boolean, warnings: readonly string[]): void {
  for (const warning of warnings.slice(0, MOST_WARNINGS)) warn(warning);
  if (warnings.length > MOST_WARNINGS) warn(`and ${grouped(warnings.length - MOST_WARNINGS)} more`);
  if (complete) return;
  note('The result is incomplete.');
  process.exitCode = EXIT.incomplete;
}

/** Empty unless the entities are being counted. */
let bar = '';

export function showProgress(done: number, total: number): void {
  if (!process.stderr.isTTY) return;
  const filled = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
  bar = done < total ? `[${filled}] ${grouped(done)} of ${count(total, 'entity', 'entities')}` : '';
  process.stderr.write(`${CLEAR_LINE}${bar}`);
}

/** Shows the seconds go by, since one entity may bring any amount of work, and some work has nothing to count. */
export async function withClock<T>(activity: string, work: () => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const tick = (): unknown =>
    process.stderr.write(`${CLEAR_LINE}${bar || activity}, ${Math.round(process.uptime())} s`);
  const clock = setInterval(tick, 1000).unref();
  try {
    return await work();
  } finally {
    clearInterval(clock);
    process.stderr.write(CLEAR_LINE);
  }
}

export function showSubquery({ round, source, rule, patterns, facts, failure }: TracedSubquery): void {
  const rest = patterns.length - MOST_KEYS_TRACED;
  note(
    `round ${round}, ${source}${rule && `, for ${rule}`}: ${failure ?? count(facts, 'fact')}`,
    ...patterns.slice(0, MOST_KEYS_TRACED).map((pattern) => `  ${pattern}`),
    ...(rest > 0 ? [`  and ${grouped(rest)} more like these`] : []),
  );
}
