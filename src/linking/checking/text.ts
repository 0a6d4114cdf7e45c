import type { Prefixes } from '../../terms/prefixes.js';
import { printable } from '../../wording.js';
import type { Check } from '../check.js';

/** What may explain a run with no links. */
export function problemLines({ rules }: Check, prefixes: Prefixes): string[] {
  void prefixes;
  return rules.flatMap(({ rule, problems }) =>
    problems.map((problem) => printable(`rule ${rule}: ${problem}`)),
  );
}
