/** What the entities have in one field of a model. Each text is prepared once, and entities with the same texts share them. */
import { entryOf, unique } from '../../collections.js';
import { type Measure, measureNamed } from '../../rules/measures/measure.js';
import { type Field, isTwoSided, type Path, pathsOf } from '../../rules/models/model.js';
import type { Relation } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import { enlarged, NO_INTS } from '../../terms/int-list.js';
import { NONE, SEVERAL, SoleValues } from './sole-values.js';

export interface FieldValue {
  readonly id: number;
  readonly text: string;
  /** Absent for an IRI, which is the same as another or is not: their spellings say nothing. */
  readonly prepared: unknown;
  /** Its share of the field's values in the local data, once asked for. */
  frequency?: number;
}

export interface ValueSet {
  readonly left: readonly FieldValue[];
  /** The very same list, unless the field has two sides. */
  readonly right: readonly FieldValue[];
}

/** The best of the pairs of values that two entities have. */
export interface Agreement {
  readonly one: FieldValue;
  readonly other: FieldValue;
  readonly similarity: number;
  /** Where the similarity is 1, that of the commoner value. */
  readonly frequency?: number;
  /** Where the similarity is 1, log2(Σf² / f): how much rarer this agreement is than the usual one. */
  readonly rarity: number;
}

interface Counts {
  readonly byKey: ReadonlyMap<string, number>;
  readonly total: number;
  /** Σf²: how often two values that are drawn at random agree. */
  readonly chance: number;
}

export const NO_VALUES = -1;

const FULL = 1 - 1e-9;

const keyOf = (values: readonly FieldValue[]): string | TermId =>
  values.length === 1 ? values[0]!.id : values.map(({ id }) => id).join();

export class FieldValues {
  readonly sets: ValueSet[] = [];
  private readonly setIds = new Map<string | TermId, number>();
  private readonly values = new Map<TermId, FieldValue | null>();
  private readonly measure: Measure;
  private readonly isTwoSided: boolean;
  private readonly relations = new Map<string, Relation>();
  private readonly folding = measureNamed('exact', () => [])!;
  /** Where the field is one property. */
  private readonly soleValues: SoleValues | undefined;
  /** By term, the set that it makes alone, counted from `NO_VALUES` as 1; or 0 while that is unknown. */
  private soleSets: Int32Array = NO_INTS;
  private knownCounts: Counts | undefined;

  constructor(
    private readonly field: Field,
    private readonly store: Store,
  ) {
    this.isTwoSided = isTwoSided(field);
    for (const { property } of pathsOf([field]).flat())
      this.relations.set(property, store.relation(store.terms.iri(property)));
    const [step, ...others] = pathsOf([field]).flat();
    if (others.length === 0)
      this.soleValues = new SoleValues(this.relations.get(step!.property)!, Number(step!.isInverse));
    this.measure = measureNamed(field.measure, () =>
      this.localTerms().flatMap(([term, count]) => Array<string>(count).fill(this.textOf(term))),
    )!;
  }

  /** It grows whenever an entity may have gained a value. */
  get factCount(): number {
    let count = 0;
    for (const { size } of this.relations.values()) count += size;
    return count;
  }

  /** The position in `sets` of what the entity has now, or `NO_VALUES`. */
  setOf(entity: TermId): number {
    const term = this.soleValues?.of(entity) ?? SEVERAL;
    if (term === NONE) return NO_VALUES;
    if (term === SEVERAL) return this.readSet(entity);
    if (term >= this.soleSets.length) this.soleSets = enlarged(this.soleSets, term + 1);
    if (this.soleSets[term] === 0) {
      const value = this.knownValueOf(term);
      const values = value ? [value] : [];
      this.soleSets[term] = this.setWith(values, values) + 2;
    }
    return this.soleSets[term]! - 2;
  }

  /** Both ways round, so that it does not matter which entity is named first. Nothing if no values can be compared. */
  agreement(first: number, second: number, readsRarity: boolean): Agreement | undefined {
    if (first === NO_VALUES || second === NO_VALUES) return undefined;
    const one = this.sets[first]!;
    const other = this.sets[second]!;
    const best = this.bestOf(one.left, other.right, readsRarity, undefined);
    return this.isTwoSided ? this.bestOf(one.right, other.left, readsRarity, best) : best;
  }

  rarityOf(value: FieldValue): number {
    return this.counts.total === 0 ? 0 : Math.log2(this.counts.chance / this.frequencyOf(value));
  }

  private readSet(entity: TermId): number {
    const left = this.valuesOf(entity, this.field.left);
    return this.setWith(left, this.isTwoSided ? this.valuesOf(entity, this.field.right) : left);
  }

  private setWith(left: readonly FieldValue[], right: readonly FieldValue[]): number {
    if (left.length + right.length === 0) return NO_VALUES;
    const key = this.isTwoSided ? `${keyOf(left)} ${keyOf(right)}` : keyOf(left);
    return entryOf(this.setIds, key, () => this.sets.push({ left, right }) - 1);
  }

  private bestOf(
    ones: readonly FieldValue[],
    others: readonly FieldValue[],
    readsRarity: boolean,
    best: Agreement | undefined,
  ): Agreement | undefined {
    for (const one of ones) {
      for (const other of others) {
        const similarity = this.similarity(one, other);
        if (similarity === undefined || (best && similarity < best.similarity)) continue;
        if (similarity >= FULL && readsRarity && this.counts.total > 0) {
          const commoner = this.frequencyOf(one) > this.frequencyOf(other) ? one : other;
          const rarity = this.rarityOf(commoner);
          if (best?.similarity !== 1 || rarity > best.rarity)
            best = { one, other, similarity: 1, frequency: commoner.frequency, rarity };
        } else if (!best || similarity > best.similarity) best = { one, other, similarity, rarity: 0 };
      }
    }
    return best;
  }

  private similarity(one: FieldValue, other: FieldValue): number | undefined {
    const isIri = one.prepared === undefined;
    const isOtherIri = other.prepared === undefined;
    if (!isIri && !isOtherIri) return this.measure.compare(one.prepared, other.prepared);
    return one.text === other.text ? 1 : isIri && isOtherIri ? 0 : undefined;
  }

  private valuesOf(entity: TermId, paths: readonly Path[]): FieldValue[] {
    const values: FieldValue[] = [];
    for (const path of paths) {
      for (const term of this.endsOf(path, entity)) {
        const value = this.knownValueOf(term);
        if (value) values.push(value);
      }
    }
    return values.length > 1 ? unique(values) : values;
  }

  private endsOf(path: Path, start: TermId): TermId[] {
    let nodes = [start];
    for (const { property, isInverse } of path) {
      const relation = this.relations.get(property)!;
      const next: TermId[] = [];
      for (const node of nodes)
        for (const row of relation.rowsAt(Number(isInverse), node).reverse())
          next.push(relation.at(row, Number(!isInverse)));
      nodes = nodes.length > 1 ? unique(next) : next;
    }
    return nodes;
  }

  private knownValueOf(term: TermId): FieldValue | null {
    return entryOf(this.values, term, () => this.valueOf(term));
  }

  /** `null` for a term that is no evidence. */
  private valueOf(term: TermId): FieldValue | null {
    const { terms } = this.store;
    const text = this.textOf(term);
    const prepared = terms.isLiteral(term) ? this.measure.prepare(text) : undefined;
    return prepared !== undefined || terms.isIri(term) ? { id: term, text, prepared } : null;
  }

  private textOf(term: TermId): string {
    return this.store.terms.term(term).value;
  }

  /** A value that the local data lacks is taken to be as rare as one that it has once. */
  private frequencyOf(value: FieldValue): number {
    const { byKey, total } = this.counts;
    return (value.frequency ??= (byKey.get(this.spellingOf(value)) ?? 1) / total);
  }

  /** Spellings of one value count together. */
  private spellingOf({ text, prepared }: FieldValue): string {
    if (typeof prepared === 'string') return prepared;
    return prepared === undefined ? text : JSON.stringify(this.folding.prepare(text) ?? text);
  }

  private get counts(): Counts {
    if (this.knownCounts) return this.knownCounts;
    const byKey = new Map<string, number>();
    let [total, squares] = [0, 0];
    for (const [term, count] of this.localTerms()) {
      const value = this.knownValueOf(term);
      if (!value) continue;
      const key = this.spellingOf(value);
      byKey.set(key, (byKey.get(key) ?? 0) + count);
      total += count;
    }
    for (const count of byKey.values()) squares += count ** 2;
    return (this.knownCounts = { byKey, total, chance: squares / total ** 2 });
  }

  /** How often the user's own files state each term at the end of a path. What is imported or derived depends on the question. */
  private localTerms(): [TermId, number][] {
    const counts = new Int32Array(this.store.terms.size);
    const found: TermId[] = [];
    const lastSteps = pathsOf([this.field]).map((path) => path.at(-1)!);
    for (const { property, isInverse } of new Map(
      lastSteps.map((step) => [JSON.stringify(step), step]),
    ).values()) {
      const relation = this.relations.get(property)!;
      for (let row = 0; row < relation.localRows; row++) {
        const term = relation.at(row, Number(!isInverse));
        if (relation.history.causeOf(row) < 0 && counts[term]!++ === 0) found.push(term);
      }
    }
    return found.map((term) => [term, counts[term]!]);
  }
}
