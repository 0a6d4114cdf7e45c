/** A person's decisions on pairs. */
import type { PairDecisions } from '../calls/call.js';
import { entryOf, pairKey } from '../collections.js';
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

type Standing = 'accept' | 'reject';

const NONE: ReadonlyMap<string, Standing> = new Map();

/** The decisions that stand. A later one replaces an earlier one on the same pair. */
export class Decisions implements PairDecisions {
  private readonly byPair = new Map<string, Decision>();
  private readonly byEntity = new Map<string, Map<string, Standing>>();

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
    for (const [one, other] of [
      [left, right],
      [right, left],
    ] as const) {
      if (decision === 'undo') this.byEntity.get(one)?.delete(other);
      else entryOf(this.byEntity, one, () => new Map<string, Standing>()).set(other, decision);
    }
  }

  on(left: string, right: string): Standing | undefined {
    return this.about(left).get(right);
  }

  about(iri: string): ReadonlyMap<string, Standing> {
    return this.byEntity.get(iri) ?? NONE;
  }

  /** What would make these the ones that stand. */
  changesTo(standing: readonly Decision[]): Decision[] {
    const added = standing.filter(({ left, right, decision }) => this.on(left, right) !== decision);
    const kept = standing.length - added.filter(({ left, right }) => !this.on(left, right)).length;
    if (kept === this.size) return added;
    const keys = new Set(standing.map(({ left, right }) => pairKey(left, right)));
    const gone = [...this.byPair].filter(([key]) => !keys.has(key));
    return [...gone.map(([, { left, right }]): Decision => ({ left, right, decision: 'undo' })), ...added];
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
