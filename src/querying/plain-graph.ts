/** Answers queries over triples as an endpoint would: with no rules, and with each literal matching only itself. */
import type * as RDF from '@rdfjs/types';
import { Meter } from '../engine/meter.js';
import type { Leaf, Operation, Path, Pattern } from '../rules/syntax/sparql-algebra.js';
import { parseQuery } from '../rules/syntax/sparql-query.js';
import { Prefixes } from '../terms/prefixes.js';
import { type TermText, toText } from '../terms/term-text.js';
import { lookup, type Operator, PAUSE, type Row, type Rows, type Slots, type Work } from './algebra/rows.js';
import { Evaluation, type QueryAnswers } from './evaluate.js';

/** A variable's slot, or a constant. */
type Place = number | TermText;

const placeOf = (term: RDF.Term, slots: Slots): Place =>
  term.termType === 'Variable' ? slots.of(term.value) : toText(term);
const termAt = (place: Place, row: Row): TermText | undefined =>
  typeof place === 'number' ? row[place] : place;

/** The row with these terms in these places, unless it has others there. */
function bound(row: Row, places: readonly Place[], terms: Row): Row | undefined {
  const next = row.slice();
  const agrees = places.every(
    (place, at) => (typeof place === 'number' ? (next[place] ??= terms[at]) : place) === terms[at],
  );
  return agrees ? next : undefined;
}

export class PlainGraph {
  private readonly meter = new Meter();
  private readonly triples: Operator;
  private readonly nodes: ReadonlySet<TermText>;

  constructor(quads: readonly RDF.Quad[]) {
    const all = quads.map(({ subject, predicate, object }) =>
      [subject, predicate, object].map((term) => toText(term)),
    );
    const rows = [...new Map(all.map((row) => [row.join('\n'), row])).values()];
    this.triples = lookup(() => rows, [0, 1, 2], this.meter);
    this.nodes = new Set(rows.flatMap(([subject, , object]) => [subject!, object!]));
  }

  query(text: string): Promise<QueryAnswers> {
    const leaf = (each: Leaf, slots: Slots): Operator =>
      each.type === 'path' ? this.path(each, slots) : this.patterns(each.patterns, slots);
    return new Evaluation(parseQuery(text, new Prefixes(), 'the query'), leaf, this.meter).answers();
  }

  private patterns(patterns: readonly Pattern[], slots: Slots): Operator {
    const all = patterns.map(({ subject, predicate, object }) =>
      [subject, predicate, object].map((term) => placeOf(term, slots)),
    );
    return (given) => this.matching(all, given);
  }

  /** The pattern that is most bound goes first. A bound variable counts for more than a constant, such as a class. */
  private *matching(patterns: readonly Place[][], row: Row): Rows {
    if (patterns.length === 0) {
      yield row;
      return;
    }
    const weight = (places: Place[]): number =>
      places.reduce(
        (sum: number, place, at) =>
          sum + (!termAt(place, row) ? 0 : at === 1 ? 1 : typeof place === 'number' ? 3 : 2),
        0,
      );
    const first = patterns.reduce((best, places) => (weight(places) > weight(best) ? places : best));
    const rest = patterns.filter((places) => places !== first);
    for (const triple of this.triples(first.map((place) => termAt(place, row)))) {
      const next = triple && bound(row, first, triple);
      if (next) yield* this.matching(rest, next);
      else if (!triple) yield PAUSE;
    }
  }

  private path({ subject, path, object }: Operation<'path'>, slots: Slots): Operator {
    const ends = [placeOf(subject, slots), placeOf(object, slots)];
    return (given) => this.pairs(ends, path, given);
  }

  private *pairs(ends: readonly Place[], path: Path, given: Row): Rows {
    const isInverse = !termAt(ends[0]!, given) && termAt(ends[1]!, given) !== undefined;
    const places = isInverse ? ends.toReversed() : ends;
    const known = termAt(places[0]!, given);
    if (known && !this.nodes.has(known) && ends.every((end) => typeof end === 'number')) return;
    for (const start of known ? [known] : this.nodes)
      for (const end of yield* this.walk(path, new Set([start]), isInverse)) {
        const row = bound(given, places, [start, end]);
        if (row) yield row;
      }
  }

  /** The nodes that the path leads to from any of the starts. */
  private *walk(path: Path, starts: ReadonlySet<TermText>, isInverse: boolean): Work<ReadonlySet<TermText>> {
    if (path.type === '^') return yield* this.walk(path.path, starts, !isInverse);
    if (path.type === '/') {
      let nodes = starts;
      for (const step of isInverse ? path.paths.toReversed() : path.paths)
        nodes = yield* this.walk(step, nodes, isInverse);
      return nodes;
    }
    const reached = new Set(path.type === '*' || path.type === '?' ? starts : []);
    if (path.type === '|') {
      for (const branch of path.paths)
        for (const node of yield* this.walk(branch, starts, isInverse)) reached.add(node);
    } else if (path.type === 'link' || path.type === 'except') {
      const property = path.type === 'link' ? toText(path.iri) : undefined;
      const excluded = path.type === 'link' ? [] : path.iris.map((iri) => toText(iri));
      for (const start of starts)
        for (const triple of this.triples(
          isInverse ? [undefined, property, start] : [start, property, undefined],
        )) {
          if (!triple) yield PAUSE;
          else if (!excluded.includes(triple[1]!)) reached.add(triple[isInverse ? 0 : 2]!);
        }
    } else {
      for (let frontier = starts; frontier.size > 0;) {
        frontier = new Set(
          [...(yield* this.walk(path.path, frontier, isInverse))].filter((node) => !reached.has(node)),
        );
        for (const node of frontier) reached.add(node);
        if (path.type === '?') break;
      }
    }
    return reached;
  }
}
