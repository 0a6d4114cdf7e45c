/** A person's decisions on pairs. */
import { pairKey } from '../collections.js';
import type { FactText } from '../engine/remote.js';
import type { Mapping } from '../sources/files/mappings/mappings.js';
import { iriText } from '../terms/term-text.js';
import { DIFFERENT_FROM, SAME_AS } from '../terms/vocabulary.js';

export const DECISION_KINDS = ['accept', 'reject', 'undo'] as const;

export interface Decision {
  readonly left: string;
  readonly right: string;
  readonly decision: (typeof DECISION_KINDS)[number];
  /** For each of the two that is a row with no id, its values at the time. */
  readonly rows?: Readonly<Record<string, readonly string[]>>;
}

/** The decisions that stand. A later one replaces an earlier one on the same pair. */
export class Decisions {
  private readonly byPair = new Map<string, Decision>();

  constructor(
    readonly file: string,
    decisions: readonly Decision[] = [],
  ) {
    for (const decision of decisions) this.add(decision);
  }

  get size(): number {
    return this.byPair.size;
  }

  /** The oldest first. */
  get all(): Decision[] {
    return [...this.byPair.values()];
  }

  add({ left, right, decision, rows }: Decision): void {
    this.byPair.delete(pairKey(left, right));
    if (decision !== 'undo')
      this.byPair.set(pairKey(left, right), { left, right, decision, ...(rows && { rows }) });
  }

  on(left: string, right: string): Decision['decision'] | undefined {
    return this.byPair.get(pairKey(left, right))?.decision;
  }

  asFacts(): FactText[] {
    return this.asMappings().map(({ subject, relation, object }) => [
      iriText(subject),
      iriText(relation),
      iriText(object),
    ]);
  }

  asMappings(): Mapping[] {
    return this.all.map(({ left, right, decision }) => ({
      subject: left,
      relation: decision === 'accept' ? SAME_AS : DIFFERENT_FROM,
      object: right,
    }));
  }
}
