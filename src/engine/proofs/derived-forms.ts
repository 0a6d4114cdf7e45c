/**
 * The store has a derived fact in canonical form only. The type and zone that its rule gave the object are found
 * when they are asked for, as a proof is: from the match that first derived the fact.
 */
import { entryOf } from '../../collections.js';
import { Readings } from '../../rules/as-stated.js';
import type { Frame } from '../../rules/evaluator.js';
import { textOf } from '../../rules/functions/value.js';
import { AS_STATED, type Atom, isCall, isVariable } from '../../rules/rule.js';
import type { Triple } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { factIn, valueIn } from '../join/query.js';
import type { EngineRule } from '../program/engine-rule.js';
import type { Program } from '../program/program.js';
import type { Runtime } from '../runtime.js';
import { RuleMatcher } from './rule-matcher.js';

/** The fact that the object was copied from, or the term that was computed for it. */
type Origin = Triple | TermId;

/** Lets the store tell the forms of what these rules derive. */
export function traceDerivedForms(program: Program, runtime: Runtime): void {
  const forms = new DerivedForms(program, runtime);
  runtime.store.derivedForms = (fact): readonly TermId[] => forms.of(fact);
}

class DerivedForms {
  /** By predicate and row. */
  private readonly known = new Map<TermId, (readonly TermId[])[]>();
  /** A match can ask for the form of another fact, so each head keeps the tracers that are not in use. */
  private readonly idle = new Map<Atom, HeadTracer[]>();

  constructor(
    private readonly program: Program,
    private readonly runtime: Runtime,
  ) {}

  of(fact: Triple): readonly TermId[] {
    const { store } = this.runtime;
    const copies: Triple[] = [];
    let origin: Origin = fact;
    let forms: readonly TermId[] | undefined;
    // A loop, because a recursive rule can hand a value down a very long chain.
    while (!forms) {
      if (typeof origin === 'number') forms = [origin];
      else if (store.statedBy(origin) !== undefined) forms = store.formsOf(origin);
      else if (!(forms = this.knownOf(origin)[store.rowOf(origin)])) {
        copies.push(origin);
        // Tracing may ask for this very fact.
        this.knownOf(origin)[store.rowOf(origin)] = [fact[2]];
        origin = this.originOf(origin) ?? fact[2];
      }
    }
    for (const copy of copies) this.knownOf(copy)[store.rowOf(copy)] = forms;
    return forms;
  }

  private knownOf([, predicate]: Triple): (readonly TermId[])[] {
    return entryOf(this.known, predicate, () => []);
  }

  private originOf(fact: Triple): Origin | undefined {
    const { store } = this.runtime;
    const [row, { history }] = [store.rowOf(fact), store.relation(fact[1])];
    const rule = this.program.ruleOf(history.causeOf(row)) as EngineRule | undefined;
    for (const [position, head] of rule?.head.entries() ?? []) {
      const idle = entryOf(this.idle, head, () => []);
      const tracer = idle.pop() ?? new HeadTracer(rule!, position, this.program, this.runtime);
      const origin = tracer.originOf(fact, history.epochOf(row));
      idle.push(tracer);
      if (origin !== undefined) return origin;
    }
    return undefined;
  }
}

class HeadTracer {
  private readonly matcher: RuleMatcher;
  private readonly originIn: (frame: Frame) => Origin | undefined;

  constructor(rule: EngineRule, position: number, program: Program, runtime: Runtime) {
    const { terms } = runtime.store;
    const head = rule.head[position]!;
    const object = head.args[1] ?? head.predicate;
    const source = isVariable(object) ? new Readings(rule).ofResult(object) : object;
    this.matcher = new RuleMatcher(rule, head, runtime);
    if (isCall(source) && source.name === AS_STATED) {
      this.originIn = (frame): Triple => factIn(frame, source);
      return;
    }
    const compute = runtime.evaluator.compile(source);
    this.originIn = (frame): TermId | undefined => {
      const written = program.writtenRule(rule, frame).head[position]!.typedObject;
      const value = compute(frame);
      const form = written ?? (value && terms.intern(textOf(value)));
      return form !== undefined && terms.canonical(form) === valueIn(frame, object) ? form : undefined;
    };
  }

  originOf(fact: Triple, epoch: number): Origin | undefined {
    const frame = this.matcher.find(fact, epoch);
    return frame && this.originIn(frame);
  }
}
