import { entryOf, unique } from '../collections.js';
import { Dictionary, type DictionaryImage, type TermId } from '../terms/dictionary.js';
import { Relation, type RelationImage, type Sink } from './relation.js';
import { type Cause, Timeline } from './timeline.js';

export type Triple = readonly [subject: TermId, predicate: TermId, object: TermId];

/** A triple, or a row of a table with its further places at the end. */
export type Fact = readonly [...Triple, ...TermId[]];

type NamedRelations = readonly (readonly [TermId, RelationImage])[];

export interface StoreImage {
  readonly languages: readonly string[];
  readonly dictionary: DictionaryImage;
  readonly epoch: number;
  readonly sources: readonly string[];
  readonly properties: NamedRelations;
  readonly tables: NamedRelations;
  readonly spellings: RelationImage;
  readonly triples: RelationImage | null;
}

/** All that is known: one binary relation for each RDF property, with objects in canonical form. */
export class Store implements Sink {
  readonly timeline: Timeline<Relation>;
  readonly properties = new Map<TermId, Relation>();
  /** Relations of any arity that rules can name but that are not RDF, and so are never exported. */
  readonly tables = new Map<TermId, Relation>();
  /** The files and endpoints that facts came from. */
  readonly sources: string[] = [];
  /** The engine's answer to `formsOf`, for a fact that no source states. */
  derivedForms: (fact: Triple) => readonly TermId[] = ([, , object]) => [object];
  /** (subject, predicate, object, object as written), for each fact that a source spells otherwise. */
  private spellings: Relation = new Relation(4);
  private readonly restatements = new Map<string, string>();
  private allTriples: Relation | undefined;
  private readonly mirrors = new Map<Relation, { predicate: TermId; rows: number }>();
  private readonly pair = new Int32Array(2);
  private readonly wide = new Int32Array(4);

  constructor(
    readonly terms: Dictionary = new Dictionary(),
    epoch: number = 0,
  ) {
    this.timeline = new Timeline<Relation>(epoch);
  }

  static fromImage(image: StoreImage): Store {
    const store = new Store(new Dictionary(image.languages, image.dictionary), image.epoch);
    const restore = (saved: RelationImage): Relation => new Relation(saved.arity, store.timeline, saved);
    store.spellings = new Relation(4, undefined, image.spellings);
    store.sources.push(...image.sources);
    for (const [name, saved] of image.tables) store.tables.set(name, restore(saved));
    for (const [predicate, saved] of image.properties) {
      store.addProperty(predicate, restore(saved), image.triples ? saved.size : 0);
    }
    if (image.triples) store.allTriples = restore(image.triples);
    return store;
  }

  /** A store that holds the local facts, and nothing that has been imported or derived since. */
  rewound(): Store {
    const store = new Store(this.terms, this.timeline.epoch);
    store.spellings = this.spellings.rewound();
    store.sources.push(...this.sources);
    for (const [name, table] of this.tables) store.tables.set(name, table.rewound(store.timeline));
    for (const [predicate, relation] of this.properties)
      store.addProperty(
        predicate,
        relation.rewound(store.timeline),
        this.allTriples?.localRows ? relation.localRows : 0,
      );
    if (this.allTriples?.localRows) store.allTriples = this.allTriples.rewound(store.timeline);
    return store;
  }

  image(): StoreImage {
    this.takeChanged();
    const images = (relations: Map<TermId, Relation>): NamedRelations =>
      [...relations].map(([name, relation]): [TermId, RelationImage] => [name, relation.image()]);
    return {
      languages: this.terms.languages,
      dictionary: this.terms.image(),
      epoch: this.timeline.epoch,
      sources: this.sources,
      properties: images(this.properties),
      tables: images(this.tables),
      spellings: this.spellings.image(),
      triples: this.allTriples?.image() ?? null,
    };
  }

  /** The relation of a property or table. A property's is made on first use. */
  relation(predicate: TermId): Relation {
    const known = this.properties.get(predicate) ?? this.tables.get(predicate);
    return known ?? this.addProperty(predicate, this.newRelation(2), 0);
  }

  table(name: TermId, arity: number): Relation {
    return entryOf(this.tables, name, () => this.newRelation(arity));
  }

  /** A nameless relation on this store's timeline. */
  newRelation(arity: number): Relation {
    return new Relation(arity, this.timeline);
  }

  /** Every fact as (subject, predicate, object). Only a variable predicate needs it, so it is made on demand. */
  triples(): Relation {
    if (!this.allTriples) {
      this.allTriples = this.newRelation(3);
      for (const relation of this.properties.values()) this.mirror(relation);
    }
    return this.allTriples;
  }

  /** Starts the epoch of the facts that one file or response states. */
  beginSource(name: string): void {
    if (!this.sources.includes(name)) this.sources.push(name);
    this.timeline.begin(~this.sources.indexOf(name));
  }

  sourceOf(cause: Cause): string | undefined {
    return cause < 0 ? this.sources[~cause] : undefined;
  }

  /** Adds a fact as its source writes it. */
  state(subject: TermId, predicate: TermId, written: TermId): void {
    const object = this.terms.canonical(written);
    const relation = this.relation(predicate);
    const { size } = relation;
    this.pair[0] = subject;
    this.pair[1] = object;
    const row = relation.insert(this.pair);
    const isKnown = row < size;
    if (object === written && !isKnown) return;
    // A fact with no entry in `spellings` was written in canonical form, and only so.
    if (isKnown && this.spellingRows([subject, predicate, object]).length === 0) {
      if (object === written) return;
      if (relation.history.causeOf(row) < 0) this.addSpelling(subject, predicate, object, object);
    }
    this.addSpelling(subject, predicate, object, written);
  }

  stateFact([subject, predicate, object, ...more]: Fact): void {
    if (more.length === 0) this.state(subject, predicate, object);
    else this.table(predicate, more.length + 2).insert(Int32Array.of(subject, object, ...more));
  }

  /** A store that holds only what the user's files state. */
  statedOnly(): Store {
    const store = new Store(this.terms);
    store.spellings = this.spellings.rewound();
    store.sources.push(...this.sources);
    for (const [predicate, relation] of [...this.properties, ...this.tables]) {
      const copy = this.tables.has(predicate)
        ? store.table(predicate, relation.arity)
        : store.relation(predicate);
      for (let row = 0; row < relation.localRows; row++) {
        const cause = relation.history.causeOf(row);
        if (cause !== store.timeline.cause) store.timeline.begin(cause);
        if (cause < 0 || this.terms.isBlank(predicate)) copy.insert(relation.tuple(row));
      }
    }
    return store;
  }

  /** Adds a derived (subject, predicate, object). */
  insert(triple: Int32Array): void {
    this.pair[0] = triple[0]!;
    this.pair[1] = triple[2]!;
    this.relation(triple[1]!).insert(this.pair);
  }

  /** Drops what a property says of these subjects. Only while the data is being read, before any rule has run. */
  forget(predicate: TermId, subjects: ReadonlySet<TermId>): void {
    const old = this.relation(predicate);
    const kept = this.addProperty(predicate, this.newRelation(2), 0);
    for (let row = 0; row < old.size; row++) {
      if (subjects.has(old.at(row, 0))) continue;
      this.timeline.begin(old.history.causeOf(row));
      kept.insert(old.tuple(row));
    }
    this.mirrors.delete(old);
  }

  /** Marks all facts so far as the user's own. */
  sealLocalFacts(): void {
    for (const relation of [...this.properties.values(), ...this.tables.values(), this.spellings])
      relation.localRows = relation.size;
    if (this.allTriples) this.allTriples.localRows = this.allTriples.size;
  }

  /** The row of a fact in its property's relation, or -1. */
  rowOf([subject, predicate, object, ...more]: Fact): number {
    if (more.length > 0)
      return this.tables.get(predicate)?.find(Int32Array.of(subject, object, ...more)) ?? -1;
    this.pair[0] = subject;
    this.pair[1] = object;
    return this.properties.get(predicate)?.find(this.pair) ?? -1;
  }

  /** A source that states the fact. If it was derived or stated before an endpoint gave it, that endpoint. */
  statedBy(fact: Fact): string | undefined {
    const row = this.rowOf(fact);
    const restated = this.hasRestatements ? this.restatements.get(fact.join()) : undefined;
    return restated ?? (row < 0 ? undefined : this.sourceOf(this.relation(fact[1]).history.causeOf(row)));
  }

  get hasRestatements(): boolean {
    return this.restatements.size > 0;
  }

  /** Adds a fact from an endpoint. Unlike `state`, it remembers the source of a fact that was known already. */
  restate(subject: TermId, predicate: TermId, written: TermId): void {
    const fact: Triple = [subject, predicate, this.terms.canonical(written)];
    if (this.rowOf(fact) >= 0) this.restatements.set(fact.join(), this.sourceOf(this.timeline.cause)!);
    this.state(subject, predicate, written);
  }

  objectsOf(subject: TermId, predicate: TermId): TermId[] {
    const relation = this.properties.get(predicate);
    return relation?.rowsAt(0, subject).map((row) => relation.at(row, 1)) ?? [];
  }

  get hasSpellings(): boolean {
    return this.spellings.size > 0;
  }

  /** The object of a fact in each way that sources wrote it, the earliest first. */
  spellingsOf(fact: Triple): TermId[] {
    const rows = this.spellingRows(fact);
    return rows.length === 0 ? [fact[2]] : rows.map((row: number): TermId => this.spellings.at(row, 3));
  }

  /** The object of a fact with each type and zone that it was stated or derived with. */
  formsOf(fact: Triple): readonly TermId[] {
    if (!this.terms.isRetyped(fact[2]) || this.rowOf(fact) < 0) return [fact[2]];
    if (this.statedBy(fact) === undefined) return this.derivedForms(fact);
    return unique(this.spellingsOf(fact).map((written) => this.terms.typed(written)));
  }

  /** Up to `limit` objects of a property, spread over its facts, as sources wrote them. */
  someObjects(predicate: TermId, limit: number): TermId[] {
    const relation = this.properties.get(predicate);
    const length = Math.min(relation?.size ?? 0, limit);
    return Array.from({ length }, (_, position) => {
      const row = Math.floor((position * relation!.size) / length);
      return this.spellingsOf([relation!.at(row, 0), predicate, relation!.at(row, 1)])[0]!;
    });
  }

  /** How output has the object: as it was stated, or else as it was derived. */
  shownAs(fact: Triple): readonly TermId[] {
    return this.statedBy(fact) === undefined ? this.formsOf(fact) : this.spellingsOf(fact);
  }

  asWritten([subject, predicate, object, ...more]: Fact): Fact {
    return [subject, predicate, this.shownAs([subject, predicate, object])[0]!, ...more];
  }

  /** Ends an epoch, and gives the relations that have grown since the last call. */
  takeChanged(): Relation[] {
    const { changed } = this.timeline;
    if (this.allTriples) for (const relation of changed) this.mirror(relation);
    return changed.splice(0);
  }

  private addProperty(predicate: TermId, relation: Relation, mirroredRows: number): Relation {
    this.properties.set(predicate, relation);
    this.mirrors.set(relation, { predicate, rows: mirroredRows });
    return relation;
  }

  private mirror(relation: Relation): void {
    const mirrored = this.mirrors.get(relation);
    if (!mirrored) return;
    this.wide[1] = mirrored.predicate;
    for (; mirrored.rows < relation.size; mirrored.rows++) {
      this.wide[0] = relation.at(mirrored.rows, 0);
      this.wide[2] = relation.at(mirrored.rows, 1);
      this.allTriples!.insert(this.wide);
    }
  }

  private spellingRows(fact: Triple): number[] {
    return this.hasSpellings ? this.spellings.rowsWith([0, 1, 2], fact) : [];
  }

  private addSpelling(subject: TermId, predicate: TermId, object: TermId, written: TermId): void {
    const { wide } = this;
    wide[0] = subject;
    wide[1] = predicate;
    wide[2] = object;
    wide[3] = written;
    this.spellings.insert(wide);
  }
}
