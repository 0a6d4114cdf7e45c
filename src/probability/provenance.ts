/**
 * Provenance in disjunctive normal form, iterated to its fixpoint with absorption. ProbFR as published would not
 * pass a fact's later derivations on to what was derived from it.
 */
import { unique } from '../collections.js';
import type { Meter } from '../engine/meter.js';
import { components } from '../graph.js';
import { type Formula, isSubset } from './diagram.js';
import type { EventId, Events } from './events.js';
import type { Node, Step } from './ground-graph.js';

/** A set of events that is enough for a fact, with the derivation that shows it. */
export interface Conjunction {
  readonly events: readonly EventId[];
  readonly probability: number;
  readonly node: Node;
  readonly step: Step;
  /** One for each premise of the step. */
  readonly parts: readonly Conjunction[];
}

export interface Provenance {
  /** The likeliest first. None contains another. */
  readonly conjunctions: readonly Conjunction[];
  /** Whether the cap has dropped any, here or in a premise. */
  readonly isCapped: boolean;
}

const NONE: Provenance = { conjunctions: [], isCapped: false };

function union(left: readonly EventId[], right: readonly EventId[]): readonly EventId[] {
  return isSubset(right, left) ? left : unique([...left, ...right]).sort((one, other) => one - other);
}

export class ProvenanceSolver {
  private readonly solved = new Map<Node, Provenance>();

  constructor(
    private readonly stepsOf: (node: Node) => readonly Step[] | Promise<readonly Step[]>,
    private readonly events: Events,
    private readonly cap: number,
    private readonly meter: Meter,
  ) {}

  async solve(target: Node): Promise<Provenance> {
    const { solved, meter } = this;
    const numbers = new Map(solved.has(target) ? [] : [[target, 0]]);
    const steps: (readonly Step[])[] = [];
    for (const node of numbers.keys()) {
      steps.push(await this.stepsOf(node));
      for (const premise of steps.at(-1)!.flatMap(({ premises }) => premises)) {
        if (!solved.has(premise) && !numbers.has(premise)) numbers.set(premise, numbers.size);
      }
      if (meter.spend(50)) await meter.pause();
    }
    const nodes = [...numbers.keys()];
    const needs = steps.map((each) =>
      unique(each.flatMap(({ premises }) => premises.flatMap((premise) => numbers.get(premise) ?? []))),
    );
    const readers = nodes.map((): number[] => []);
    for (const [reader, needed] of needs.entries())
      for (const number of needed) readers[number]!.push(reader);
    for (const members of components(needs)) {
      const inside = new Set(members);
      const waiting = new Set(members.toReversed());
      for (const number of waiting) {
        waiting.delete(number);
        if (this.improve(nodes[number]!, steps[number]!))
          for (const reader of readers[number]!) if (inside.has(reader)) waiting.add(reader);
        if (meter.spend(50 * steps[number]!.length)) await meter.pause();
      }
    }
    return solved.get(target)!;
  }

  /** Tells whether anything changed. Each change makes the sorted list likelier or longer, so this ends. */
  private improve(node: Node, steps: readonly Step[]): boolean {
    const before = this.solved.get(node) ?? NONE;
    const derived = steps.map((step) => this.through(node, step));
    const after = this.simplified(
      [before, ...derived].flatMap(({ conjunctions }) => conjunctions),
      before.isCapped || derived.some(({ isCapped }) => isCapped),
    );
    this.solved.set(node, after);
    return (
      after.isCapped !== before.isCapped ||
      after.conjunctions.some((conjunction, place) => conjunction !== before.conjunctions[place])
    );
  }

  private through(node: Node, step: Step): Provenance {
    const conjunction = (events: readonly EventId[], parts: readonly Conjunction[]): Conjunction => ({
      events,
      probability: this.events.probabilityOf(events),
      node,
      step,
      parts,
    });
    return step.premises.reduce(
      (sofar: Provenance, premise) => {
        const { conjunctions, isCapped } = this.solved.get(premise) ?? NONE;
        const products = sofar.conjunctions.flatMap((left) =>
          conjunctions.map((right) => conjunction(union(left.events, right.events), [...left.parts, right])),
        );
        return this.simplified(products, products.length > 0 && (sofar.isCapped || isCapped));
      },
      { conjunctions: [conjunction(step.events, [])], isCapped: Boolean(step.hasSiblingsLeftOut) },
    );
  }

  /** The sort is stable, so of two equal conjunctions the earlier stays, and with it the shorter proof. */
  private simplified(candidates: Conjunction[], wasCapped: boolean): Provenance {
    const conjunctions: Conjunction[] = [];
    for (const candidate of candidates.sort(
      (one, other) => other.probability - one.probability || one.events.length - other.events.length,
    )) {
      if (conjunctions.some(({ events }) => isSubset(events, candidate.events))) continue;
      if (conjunctions.length >= this.cap) return { conjunctions, isCapped: true };
      conjunctions.push(candidate);
    }
    return { conjunctions, isCapped: wasCapped && conjunctions[0]?.events.length !== 0 };
  }
}

export const formulaOf = ({ conjunctions }: Provenance): Formula => conjunctions.map(({ events }) => events);
