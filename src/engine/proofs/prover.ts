/**
 * Evaluation records only when and by which rule a fact was derived. A proof is found afterwards, by matching
 * that rule's body among older facts.
 */
import { entryOf } from '../../collections.js';
import { concluding } from '../../rules/rule.js';
import type { Store, Fact } from '../../store/store.js';
import type { Cause } from '../../store/timeline.js';
import type { TermId } from '../../terms/dictionary.js';
import { CARRIED_DIFFERENCE, isAcrossClasses, SAME_AS_CLOSURE } from '../program/engine-rule.js';
import type { Program } from '../program/program.js';
import { IdentityUnfolding } from '../qesq/identity-unfolding.js';
import type { Runtime } from '../runtime.js';
import { type Derivation, isInference } from './derivation.js';
import { IdentitySteps } from './identity-steps.js';
import type { Proof } from './proof.js';
import { instance, RuleMatcher } from './rule-matcher.js';
import { inferenceOf, type ProofContext } from './inference.js';

/** One way in which a cause can give a fact. */
type Explainer = (fact: Fact, epoch: number) => Derivation | undefined;

export class Prover {
  private readonly program: Program;
  private readonly runtime: Runtime;
  private readonly store: Store;
  private readonly identity: IdentitySteps;
  private readonly explainers = new Map<Cause, Explainer[]>();
  private readonly proofs = new Map<string, Proof>();
  /** Proofs whose premises are still to be filled in. A queue, because a proof may be deeper than the stack. */
  private readonly unfinished: [premises: Proof[], derivations: readonly Derivation[]][] = [];

  constructor(private readonly context: ProofContext) {
    ({ program: this.program, runtime: this.runtime } = context);
    this.store = this.runtime.store;
    this.identity = new IdentitySteps(this.program.identity, this.store);
    this.runtime.meter.liftDeadline();
  }

  /** The proof of a fact in the store. */
  prove(fact: Derivation): Proof {
    const proof = this.start(fact);
    for (let next = this.unfinished.pop(); next; next = this.unfinished.pop()) {
      for (const derivation of next[1]) next[0].push(this.start(derivation));
    }
    return proof;
  }

  /** The proof for two entities that sameAs links connect, or that are one. */
  proveSame(left: TermId, right: TermId): Proof {
    return this.prove(
      left === right ? this.identity.reflexive(left) : this.identity.same(left, right, Infinity),
    );
  }

  private start(derivation: Derivation): Proof {
    if (isInference(derivation)) {
      const premises: Proof[] = [];
      this.unfinished.push([premises, derivation.premises]);
      return { ...derivation, fact: this.store.terms.quad(derivation.fact), premises };
    }
    return entryOf(this.proofs, derivation.join(), () => this.explain(derivation));
  }

  private explain(fact: Fact): Proof {
    const { store } = this;
    const { history } = store.relation(fact[1]);
    const row = store.rowOf(fact);
    const cause = history.causeOf(row);
    const source = store.sourceOf(cause);
    if (source !== undefined) return { fact: store.terms.quad(store.asWritten(fact)), source };
    for (const explainer of entryOf(this.explainers, cause, () => this.explainersOf(cause))) {
      const derivation = explainer(fact, history.epochOf(row));
      if (derivation) return this.start(derivation);
    }
    throw new Error(`no derivation of ${fact.map((term) => store.terms.text(term)).join(' ')}`);
  }

  private explainersOf(cause: Cause): Explainer[] {
    if (cause === SAME_AS_CLOSURE)
      return [([left, , right], epoch): Derivation => this.identity.same(left, right, epoch)];
    if (cause === CARRIED_DIFFERENCE || isAcrossClasses(cause)) return this.differenceExplainers(cause);
    const rule = this.program.ruleOf(cause);
    return rule.head.map((head): Explainer => {
      const matcher = new RuleMatcher(rule, head, this.runtime);
      return (fact, epoch) => {
        const frame = matcher.find(fact, epoch);
        return frame && inferenceOf(rule, fact, frame, this.context);
      };
    });
  }

  private differenceExplainers(cause: Cause): Explainer[] {
    const { identity } = this.program;
    const unfolding = new IdentityUnfolding(identity, this.store);
    const written = cause === CARRIED_DIFFERENCE ? unfolding.carrying() : this.program.ruleOf(cause - 1);
    const rules = written.head.flatMap((head) => concluding(written, head, identity.differentFrom) ?? []);
    return rules.flatMap((rule) =>
      unfolding.unfold(rule).map((unfolded, direction): Explainer => {
        const matcher = new RuleMatcher(unfolded, unfolded.head[0]!, this.runtime);
        return (fact, epoch) => {
          const frame = matcher.find(fact, epoch);
          if (!frame) return undefined;
          const difference = instance(rule.head[0]!, frame);
          const known =
            cause === CARRIED_DIFFERENCE ? difference : inferenceOf(rule, difference, frame, this.context);
          return this.identity.different(fact[0], fact[2], known, direction === 1, epoch);
        };
      }),
    );
  }
}
