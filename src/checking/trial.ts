/** One join, tried: local values are looked up at the other side, as they are and then respelt. */
import { entryOf, groupBy, unique } from '../collections.js';
import { isCall } from '../rules/rule.js';
import { SAMPLE_SIZE } from '../sources/endpoints/endpoint.js';
import type { Workspace } from '../sources/workspace.js';
import { canonicalText } from '../terms/canonical.js';
import { numberKindOf } from '../terms/numbers.js';
import { iriOf, isIri, isLiteral, literalText, type TermText } from '../terms/term-text.js';
import { XSD_DOUBLE } from '../terms/vocabulary.js';
import { type Holder, localFacts, OBJECT, spread, SUBJECT } from './holders.js';
import type { Join, Side } from './joins.js';
import type { Cause } from './report.js';
import { partsOf, Spellings } from './spellings.js';
import { isUnknown } from './value-shapes.js';

export type ValuePair = readonly [left: TermText, right: TermText];

/** Values that both sides have, spelt differently. */
export interface NearMisses {
  readonly causes: readonly Cause[];
  readonly pairs: readonly ValuePair[];
}

const RESPELT_VALUES = 40;

const isComparable = (value: TermText): boolean => (isIri(value) || isLiteral(value)) && !isUnknown(value);

export class Trial {
  /** The local entities that have each value. */
  readonly owners = new Map<TermText, TermText[]>();
  /** The values of the right side that have come to light, each with the subjects that are known to have it. */
  readonly seen = new Map<TermText, TermText[]>();
  readonly spellings: Spellings;
  private readonly answered = new Set<TermText>();
  private readonly seenByKey = new Map<TermText, TermText>();
  private readonly computeRight: (inputs: readonly TermText[]) => TermText | undefined;

  constructor(
    readonly left: Side,
    readonly right: Side,
    readonly by: Join['by'],
    readonly holder: Holder,
    private readonly workspace: Workspace,
  ) {
    const { store } = workspace;
    const computeLeft = this.computing(left);
    this.computeRight = this.computing(right);
    for (const fact of localFacts(store, left.atom.predicate)) {
      const inputs = [
        fact[left.column],
        ...left.others.map(({ predicate }) => store.objectsOf(fact[SUBJECT]!, predicate)[0]),
      ];
      if (!inputs.every((input) => input !== undefined)) continue;
      const value = computeLeft(inputs.map((input) => store.terms.text(input)));
      if (value && isComparable(value))
        entryOf(this.owners, value, () => []).push(store.terms.text(fact[SUBJECT]!));
    }
    const sample = right.column === OBJECT ? holder.sample.filter(isComparable) : [];
    for (const value of sample) this.see(value, []);
    this.spellings = new Spellings(spread(this.values, SAMPLE_SIZE), spread(sample, SAMPLE_SIZE));
  }

  get values(): TermText[] {
    return [...this.owners.keys()];
  }

  get met(): TermText[] {
    return this.values.filter((value) => this.counterpartOf(value) !== undefined);
  }

  get tried(): number {
    const isWhole = this.holder.isWhole && this.right.column === OBJECT;
    return isWhole ? this.owners.size : new Set([...this.answered, ...this.met]).size;
  }

  /** Whether no value that meets can have been overlooked. What a rule computes cannot be looked up. */
  get isExhaustive(): boolean {
    return this.tried === this.owners.size && (this.holder.isWhole || !isCall(this.right.expression));
  }

  counterpartOf(value: TermText): TermText | undefined {
    return this.seenByKey.get(this.keyOf(value));
  }

  /** Those of the right side that are known to have a value that met. */
  subjectsOf(value: TermText): TermText[] {
    return this.seen.get(this.counterpartOf(value)!)!;
  }

  async run(): Promise<void> {
    const keys = spread(this.values, SAMPLE_SIZE);
    for (const key of await this.lookUp(keys)) this.answered.add(key);
    if (this.met.length * 4 >= this.tried || this.tried === 0) return;
    if (this.holder.isWhole && this.right.column === OBJECT) return;
    const missed = keys.filter((key) => this.counterpartOf(key) === undefined);
    await this.lookUp(spread(missed, RESPELT_VALUES).flatMap((value) => this.spellings.guessesFor(value)));
  }

  /** Takes note of a value of the right side's atom, and gives what the rule makes of it. */
  see(stated: TermText, subjects: readonly TermText[]): TermText | undefined {
    const value = this.computeRight([stated]);
    if (value === undefined || !isComparable(value)) return undefined;
    this.seen.set(value, unique([...(this.seen.get(value) ?? []), ...subjects]));
    this.seenByKey.set(this.keyOf(value), value);
    return value;
  }

  /** The near misses, if they outnumber what meets: a few are to be expected in any data. */
  nearMisses(): NearMisses | undefined {
    const { spellings, met } = this;
    const missed = this.values.filter((value) => this.counterpartOf(value) === undefined);
    if (missed.length <= met.length) return undefined;
    const byKey = new Map([...this.seen.keys()].map((value) => [spellings.keyOf(value), value]));
    const pairs = missed.flatMap((value): ValuePair[] => {
      const other = byKey.get(spellings.keyOf(value));
      return other === undefined ? [] : [[value, other]];
    });
    if (pairs.length <= met.length) return undefined;
    const explained = spread(pairs, SAMPLE_SIZE).map((pair) => ({
      pair,
      causes: spellings.causesOf(...pair),
    }));
    const commonFirst = [...groupBy(explained, ({ causes }) => causes.join()).values()]
      .sort((one, other) => other.length - one.length)
      .filter((alike, rank) => rank === 0 || alike.length * 5 >= explained.length)
      .flat();
    return {
      causes: unique(commonFirst.flatMap(({ causes }) => causes)),
      pairs: unique([...commonFirst.map(({ pair }) => pair), ...pairs]),
    };
  }

  /** The subjects that were found, if the endpoint's `entities` leave out most of them. */
  outsideEntities(): NearMisses | undefined {
    const entities = this.holder.endpoint?.entities ?? [''];
    const found = this.met.flatMap((value) =>
      this.subjectsOf(value)
        .filter(isIri)
        .map((subject): ValuePair => [value, subject]),
    );
    const pairs = found.filter(([, subject]) => !entities.some((start) => iriOf(subject).startsWith(start)));
    // Where a value is looked up, some subjects are likely to be of no interest to the user.
    const isAtFault =
      this.right.column === SUBJECT ? pairs.length * 2 > found.length : pairs.length === found.length;
    return isAtFault && pairs.length > 0 ? { causes: ['entities'], pairs } : undefined;
  }

  /** Gives the keys that were answered. */
  private async lookUp(keys: readonly TermText[]): Promise<TermText[]> {
    const { column } = this.right;
    const { languages } = this.workspace.store.terms;
    const canonical = keys.map((key) => canonicalText(key, languages));
    const found = await this.holder.lookUp(column, column === SUBJECT ? canonical.filter(isIri) : canonical);
    for (const [key, others] of found) {
      if (others.length > 0) this.see(key, column === SUBJECT ? [key] : others === 'many' ? [] : others);
    }
    return canonical.filter((key) => found.has(key) || (column === SUBJECT && !isIri(key)));
  }

  private keyOf(value: TermText): TermText {
    if (this.by === 'term') return value;
    const { lexical, datatype } = partsOf(value);
    return numberKindOf(datatype) ? literalText(String(Number(lexical)), XSD_DOUBLE) : value;
  }

  private computing({ atom, column, others, expression }: Side): Trial['computeRight'] {
    if (!isCall(expression)) return ([value]) => value;
    const { store, runtime } = this.workspace;
    const variables = [atom.args[column]!, ...others.map(({ args }) => args[OBJECT]!)];
    const frame = new Int32Array(Math.max(...variables.map((variable) => ~variable)) + 1);
    const compute = runtime.evaluator.compute(expression);
    return (inputs) => {
      for (const [position, input] of inputs.entries())
        frame[~variables[position]!] = store.terms.intern(input);
      const value = compute(frame);
      return value < 0 ? undefined : store.terms.text(value);
    };
  }
}
