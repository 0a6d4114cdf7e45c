/** The probability of facts, and the proof of each branch. The store must hold all that is possible. */
import { entryOf } from '../collections.js';
import type { Proof } from '../engine/proofs/proof.js';
import { Prover } from '../engine/proofs/prover.js';
import { affectedBy, isAbout, predicateOf } from '../rules/dependencies.js';
import type { Atom } from '../rules/rule.js';
import { isUncertainRule } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import type { Fact, Triple } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { Containment } from './containment.js';
import { absorbed, Diagram, type Formula, rounded } from './diagram.js';
import { type Event, Events, plainEvent } from './events.js';
import { GroundGraph, type Node, type Step } from './ground-graph.js';
import { Grounding, type Scoring } from './grounding.js';
import { type Conjunction, formulaOf, type Provenance, ProvenanceSolver } from './provenance.js';

const LARGEST_CLASS_WEIGHED_WHOLE = 40;

export interface Direct {
  readonly formula: Formula;
  readonly isCapped: boolean;
}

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
  private readonly flatness = new Map<TermId, boolean>();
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
    this.graph = new GroundGraph(
      store,
      ground,
      hasIdentityRules ? identity : undefined,
      maxBranches === 0 ? Infinity : LARGEST_CLASS_WEIGHED_WHOLE,
    );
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

  /** Of a link or a difference in either direction, without the identity rules. */
  async direct(fact: Triple): Promise<Provenance & Direct> {
    const provenance = await this.provenanceOf(this.graph.directNodeOf(fact));
    return { ...provenance, formula: formulaOf(provenance) };
  }

  /** The same at a small part of the cost, if no rule for the fact has an uncertain premise. */
  flat([subject, predicate, object]: Triple): Direct | undefined {
    if (!this.isFlat(predicate)) return undefined;
    const branches = [
      this.grounding.branchesFor([subject, predicate, object]),
      this.grounding.branchesFor([object, predicate, subject]),
    ].flatMap((ways) =>
      ways.length < 2 ? ways : ways.filter((way) => !ways.some((other) => this.outranks(other, way))),
    );
    return { formula: absorbed(branches.map(({ events }) => events)), isCapped: false };
  }

  /** Cheaper still, if the facts are flat and one model scores them all. */
  soleScoring(predicate: TermId): Scoring | undefined {
    return this.isFlat(predicate) ? this.grounding.soleScoring(predicate) : undefined;
  }

  async weigh(fact: Fact): Promise<Weighed> {
    const provenance = await this.provenanceOf(this.graph.nodeOf(fact));
    const diagram = new Diagram(formulaOf(provenance));
    return {
      ...provenance,
      probability: rounded(diagram.probability((event) => this.events.all[event]!.probability)),
    };
  }

  branchesOf({ conjunctions }: Provenance): Branch[] {
    return conjunctions.map((conjunction) => ({
      probability: rounded(conjunction.probability),
      events: conjunction.events.map((event) => plainEvent(this.events.all[event]!)),
      proof: this.proofOf(conjunction),
    }));
  }

  private isFlat(predicate: TermId): boolean {
    const isCertain = (premise: Atom): boolean => !isAbout(premise, this.affected);
    return entryOf(this.flatness, predicate, () =>
      this.grounding
        .rulesFor(predicate)
        .every(({ body, given = [] }) => [...body, ...given].every(isCertain)),
    );
  }

  private async provenanceOf(node: Node): Promise<Provenance> {
    const provenance = await this.specific.solve(node);
    // Specific rules that rest only on each other would leave a possible fact with no branch at all.
    return provenance.conjunctions.length > 0 ? provenance : this.independent.solve(node);
  }

  private outranks(
    { weighted: one }: Pick<Step, 'weighted'>,
    { weighted: other }: Pick<Step, 'weighted'>,
  ): boolean {
    return (
      one !== undefined && other !== undefined && one !== other && this.containment.isMoreSpecific(one, other)
    );
  }

  private stepsOf(node: Node): readonly Step[] {
    return entryOf(this.steps, node, node.expand);
  }

  /** A rule gives way to a more specific one, unless that one holds only because this fact does. */
  private async mostSpecificSteps(node: Node): Promise<readonly Step[]> {
    const steps = this.stepsOf(node);
    const weighted = steps.filter((step) => step.weighted);
    const winners: Step[] = [];
    for (const step of weighted.filter((one) => weighted.some((other) => this.outranks(one, other)))) {
      const premises: Provenance[] = [];
      for (const premise of step.premises) premises.push(await this.independent.solve(premise));
      if (
        premises.every(({ conjunctions }) => conjunctions.some((conjunction) => !restsOn(conjunction, node)))
      )
        winners.push(step);
    }
    return steps.filter((step) => !step.weighted || !winners.some((winner) => this.outranks(winner, step)));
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
