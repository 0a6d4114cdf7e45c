/**
 * For long bodies. Once no later step reads a variable, bindings that differ only there have the same future.
 * Following just one of them makes a chain of atoms cost its edges, and not its paths.
 */
import type { Frame } from '../../rules/evaluator.js';
import { Relation } from '../../store/relation.js';
import type { Meter } from '../meter.js';
import { load } from './registers.js';
import type { Step } from './steps.js';

/** A binding that led to fewer rows is cheaper to follow again than to remember. */
const WORTH_REMEMBERING = 32;
const MOST_REMEMBERED = 2 ** 20;

export class SkipRepeats implements Step {
  private followed: Relation | undefined;
  private readonly binding: Int32Array;

  /** `live` are the registers that later steps read. */
  constructor(
    private readonly live: readonly number[],
    private readonly frame: Frame,
    private readonly meter: Meter,
    private readonly next: Step,
  ) {
    this.binding = new Int32Array(live.length);
  }

  /** In another run, other rows count. */
  prepare(): void {
    this.followed = undefined;
  }

  run(): boolean {
    const { meter, binding } = this;
    load(binding, this.live, this.frame);
    if (this.followed && this.followed.find(binding) >= 0) return false;
    const before = meter.used;
    const hasMatch = this.next.run();
    if (meter.used - before >= WORTH_REMEMBERING) {
      if (!this.followed || this.followed.size >= MOST_REMEMBERED)
        this.followed = new Relation(binding.length);
      this.followed.insert(binding);
    }
    return hasMatch;
  }
}
