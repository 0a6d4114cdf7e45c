import { count } from '../../../wording.js';
import type { Reading } from '../reading.js';

/** What is odd in a table, but can be read. Each kind gives one warning: its first case, and how often it occurs. */
export class Doubts {
  private readonly kinds = new Map<string, { line: number; problem: string; rows: number }>();

  note(kind: string, line: number, problem: () => string = () => kind, rows: number = 1): void {
    const known = this.kinds.get(kind);
    if (known) known.rows += rows;
    else this.kinds.set(kind, { line, problem: problem(), rows });
  }

  report(reading: Reading): void {
    for (const { line, problem, rows } of [...this.kinds.values()].sort(
      (one, other) => one.line - other.line,
    ))
      reading.warn(`${reading.file}:${line}: ${problem} (${count(rows, 'row')} in all)`);
  }
}
