/** Entities with their values: a table's rows, an RDF file's subjects, or the hits at an endpoint. */
import { byText, entryOf } from '../../collections.js';
import type { Path } from '../../rules/models/model.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { factory } from '../../terms/term-text.js';
import { DIFFERENT_FROM, SAME_AS, TYPINGS } from '../../terms/vocabulary.js';

/** A column, or a path of properties. */
export interface Attribute {
  /** As people know it. */
  readonly name: string;
  readonly path: Path;
  /** Of a column that is joined from others. */
  readonly parts?: readonly Attribute[];
}

const NO_ATTRIBUTES: readonly string[] = [...TYPINGS, SAME_AS, DIFFERENT_FROM];

const SAMPLE_SIZE = 3000;
const LEAST_COVERAGE = 0.05;
const MOST_PATHS = 60;

export const pathThrough = (...properties: string[]): Path =>
  properties.map((property) => ({ property, isInverse: false }));

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0;
}

export class Collection {
  /** In an order that looks random and follows from their values, so that the order of the rows says nothing. */
  readonly entities: readonly TermId[];
  readonly sample: readonly TermId[];
  private readonly members: ReadonlySet<TermId>;
  private readonly texts = new Map<TermId, string>();

  /** Default: every IRI that has a literal. */
  constructor(
    readonly store: Store,
    entities?: Iterable<TermId>,
  ) {
    const { terms } = store;
    const wanted = entities && new Set(entities);
    const [hashes, ofValues] = [new Map<TermId, number>(), new Map<TermId, number>()];
    this.eachFact((subject, _, object) => {
      if (!terms.isLiteral(object) || !(wanted?.has(subject) ?? terms.isIri(subject))) return;
      const hash = entryOf(ofValues, object, () => hashOf(this.textOf(object)));
      hashes.set(subject, ((hashes.get(subject) ?? 0) + hash) >>> 0);
    });
    this.entities = [...hashes].sort((one, other) => one[1] - other[1]).map(([entity]) => entity);
    this.members = new Set(this.entities);
    this.sample = this.entities.slice(0, SAMPLE_SIZE);
  }

  only(entities: Iterable<TermId>): Collection {
    return new Collection(this.store, entities);
  }

  has(entity: TermId): boolean {
    return this.members.has(entity);
  }

  textOf(term: TermId): string {
    return entryOf(this.texts, term, () => this.store.terms.term(term).value);
  }

  valuesOf(entity: TermId, { path, parts }: Attribute): string[] {
    if (parts) {
      const joined = parts.flatMap((part) => this.valuesOf(entity, part)).join(' ');
      return joined ? [joined] : [];
    }
    const { store } = this;
    const ends = path.reduce(
      (nodes, { property }) => nodes.flatMap((node) => store.objectsOf(node, store.terms.iri(property))),
      [entity],
    );
    return ends.filter((end) => !store.terms.isBlank(end)).map((end) => this.textOf(end));
  }

  /** Of the whole store. */
  eachFact(visit: (subject: TermId, predicate: TermId, object: TermId) => void): void {
    for (const [predicate, relation] of this.store.properties)
      for (let row = 0; row < relation.size; row++)
        visit(relation.at(row, 0), predicate, relation.at(row, 1));
  }

  /** The commonest properties of these entities, and the commonest paths of two steps to a literal. */
  pathsFrom(entities: readonly TermId[], prefixes: Prefixes): Attribute[] {
    const { terms } = this.store;
    const starts = new Set(entities);
    const holders = new Map<string, Set<TermId>>();
    const hold = (path: string, entity: TermId): unknown =>
      entryOf(holders, path, () => new Set()).add(entity);
    const arrivals = new Map<TermId, [entity: TermId, property: string][]>();
    this.eachFact((subject, predicate, object) => {
      if (!starts.has(subject) || NO_ATTRIBUTES.includes(this.textOf(predicate))) return;
      hold(this.textOf(predicate), subject);
      if (!terms.isLiteral(object))
        entryOf(arrivals, object, () => []).push([subject, this.textOf(predicate)]);
    });
    this.eachFact((subject, predicate, object) => {
      if (!arrivals.has(subject) || !terms.isLiteral(object)) return;
      for (const [entity, first] of arrivals.get(subject)!)
        hold(`${first} ${this.textOf(predicate)}`, entity);
    });
    const common = [...holders]
      .filter(([, { size }]) => size >= LEAST_COVERAGE * starts.size)
      .sort(([one, some], [other, others]) => others.size - some.size || byText(one, other))
      .map(([path]) => path.split(' '));
    return [1, 2]
      .flatMap((steps) => common.filter(({ length }) => length === steps).slice(0, MOST_PATHS))
      .map((properties) => attributeAt(properties, prefixes));
  }
}

export const attributeAt = (properties: readonly string[], prefixes: Prefixes): Attribute => ({
  name: properties.map((property) => prefixes.show(factory.namedNode(property))).join('/'),
  path: pathThrough(...properties),
});
