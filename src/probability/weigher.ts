/** The probability of facts, and the proof of each branch. The store must hold all that is possible. */
import { entryOf } from '../collections.js';
import type { Proof } from '../engine/proofs/proof.js';
import { Prover } from '../engine/proofs/prover.js';
import { affectedBy, isAbout, predicateOf } from '../rules/dependencies.js';
import { isUncertainRule } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { Fact } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { Containment } from './containment.js';
import { Diagram, rounded } from './diagram.js';
import { type Event, Events } from './events.js';
import { GroundGraph, type Node, type Step } from './ground-graph.js';
import { Grounding } from './grounding.js';
import { type Conjunction, type Provenance, ProvenanceSolver } from './provenance.js';

export interface Weighed extends Provenance {
  readonly probability: number;
}

/** One conjunction of a fact's provenance. */
export interface Branch {
  readonly probability: number;
  readonly events: readonly Event[];
  readonly proof: Proof;
}

/** Stands for the ordinary proof of a fact that nothing uncertain bears on. */
const CERTAIN: Step = { events: [], premises: [] };

export class Weigher {
  readonly events = new Events();
  private readonly grounding: Grounding;
  private readonly graph: GroundGraph;
  private readonly affected: ReadonlySet<TermId>;
  private readonly containment: Containment;
  private readonly steps = new Map<Node, readonly Step[]>();
  private readonly independent: ProvenanceSolver;
  private readonly specific: ProvenanceSolver;
  private readonly proofs = new Map<Conjunction, Proof>();
  private prover: Prover | undefined;

  constructor(
    private readonly workspace: Workspace,
    hasIdentityRules: boolean,
    maxBranches: number,
  ) {
    const { store, program, runtime } = workspace;
    const { identity } = program;
    const rules = program.rules.filter((rule) => !hasIdentityRules || !identity.roleOf(rule));
    this.grounding = new Grounding(workspace, this.events, rules);
    const annotated = [...this.grounding.annotations.values()].map((alike) => alike[0]!.fact[1]);
    const doubtful = [
      ...annotated,
      ...program.unfolded.filter(isUncertainRule).flatMap(({ head }) => head.map(predicateOf)),
    ];
    this.affected = affectedBy(
      [...doubtful, ...(hasIdentityRules ? [identity.sameAs, identity.differentFrom] : [])],
      program.unfolded.map((rule) => ({ ...rule, body: [...rule.body, ...(rule.given ?? [])] })),
    );
    const ground = (fact: Fact, nodeOf: (premise: Fact) => Node): Step[] =>
      this.mayBeUncertain(fact[1]) ? this.grounding.stepsFor(fact, nodeOf) : [CERTAIN];
    this.graph = new GroundGraph(store, ground, hasIdentityRules ? identity : undefined);
    this.containment = new Containment(store.terms);
    const cap = maxBranches || Infinity;
    this.independent = new ProvenanceSolver((node) => this.stepsOf(node), this.events, cap, runtime.meter);
    this.specific = new ProvenanceSolver(
      (node) => this.mostSpecificSteps(node),
      this.events,
      cap,
      runtime.meter,
    );
  }

  mayBeUncertain(predicate: TermId): boolean {
    return isAbout({ predicate, args: [] }, this.affected);
  }

  async weigh(fact: Fact): Promise<Weighed> {
    const node = this.graph.nodeOf(fact);
    let provenance = await this.specific.solve(node);
    // Specific rules that rest only on each other would leave a possible fact with no branch at all.
    if (provenance.conjunctions.length === 0) provenance = await this.independent.solve(node);
    const diagram = new Diagram(provenance.conjunctions.map(({ events }) => events));
    return {
      ...provenance,
      probability: rounded(diagram.probability((event) => this.events.all[event]!.probability)),
    };
  }

  branchesOf({ conjunctions }: Provenance): Branch[] {
    return conjunctions.map((conjunction) => ({
      probability: rounded(conjunction.probability),
      events: conjunction.events.map((event) => this.events.all[event]!),
      proof: this.proofOf(conjunction),
    }));
  }

  private stepsOf(node: Node): readonly Step[] {
    return entryOf(this.steps, node, node.expand);
  }

  /** A rule gives way to a more specific one, unless that one holds only because this fact does. */
  private async mostSpecificSteps(node: Node): Promise<readonly Step[]> {
    const steps = this.stepsOf(node);
    const weighted = steps.filter((step) => step.weighted);
    const outranks = (one: Step, other: Step): boolean =>
      one.weighted !== other.weighted && this.containment.isMoreSpecific(one.weighted!, other.weighted!);
    const winners: Step[] = [];
    for (const step of weighted.filter((one) => weighted.some((other) => outranks(one, other)))) {
      const premises: Provenance[] = [];
      for (const premise of step.premises) premises.push(await this.independent.solve(premise));
      if (
        premises.every(({ conjunctions }) => conjunctions.some((conjunction) => !restsOn(conjunction, node)))
      )
        winners.push(step);
    }
    return steps.filter((step) => !step.weighted || !winners.some((winner) => outranks(winner, step)));
  }

  private proofOf(root: Conjunction): Proof {
    const { proofs } = this;
    for (const stack = [root]; stack.length > 0;) {
      const missing = stack.at(-1)!.parts.filter((part) => !proofs.has(part));
      if (missing.length > 0) stack.push(...missing);
      else proofs.set(stack.at(-1)!, this.proofStep(stack.pop()!));
    }
    return proofs.get(root)!;
  }

  private proofStep({ node, step, parts }: Conjunction): Proof {
    const { store } = this.workspace;
    const { source, rule, probability, notes } = step;
    if (step === CERTAIN) return (this.prover ??= new Prover(this.workspace)).prove(node.fact);
    const premises = parts.map((part) => this.proofs.get(part)!);
    const fact = store.terms.quad(source ? store.asWritten(node.fact) : node.fact);
    const extras = { ...(probability !== undefined && { probability }), ...(notes?.length && { notes }) };
    if (source !== undefined) return { fact, source, ...extras };
    return rule === undefined ? premises[0]! : { fact, rule, premises, ...extras };
  }
}

function restsOn(root: Conjunction, node: Node): boolean {
  const seen = new Set([root]);
  for (const conjunction of seen) {
    if (conjunction.node === node) return true;
    for (const part of conjunction.parts) seen.add(part);
  }
  return false;
}
