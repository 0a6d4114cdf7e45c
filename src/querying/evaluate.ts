/** Runs a query's operators, and gives the answers in its form. */
import type * as RDF from '@rdfjs/types';
import { entryOf } from '../collections.js';
import { type Meter, OutOfTime } from '../engine/meter.js';
import { SamewiseError } from '../errors.js';
import { type Leaf, type Pattern, type Query, variablesIn } from '../rules/syntax/sparql-algebra.js';
import { isIri, isLiteral, type TermText, toQuad, toTerm, toText } from '../terms/term-text.js';
import { Expressions } from './algebra/expressions.js';
import { Operators } from './algebra/operators.js';
import { type Operator, type Row, Slots } from './algebra/rows.js';

export type Solution = Readonly<Record<string, RDF.Term | undefined>>;

export type QueryAnswers =
  | { readonly type: 'select'; readonly variables: readonly string[]; readonly rows: readonly Solution[] }
  | { readonly type: 'ask'; readonly boolean: boolean }
  | { readonly type: 'construct'; readonly quads: readonly RDF.Quad[] };

export class Evaluation {
  readonly slots: Slots;
  /** Whether the meter's time ran out. The answers are then those found until then. */
  isCut: boolean = false;
  private readonly expressions: Expressions;
  private readonly operator: Operator;
  private readonly terms = new Map<TermText, RDF.Term>();

  /** Refuses an unknown function. The leaves are not run until the answers are asked for. */
  constructor(
    private readonly query: Query,
    leaf: (leaf: Leaf, slots: Slots) => Operator,
    private readonly meter: Meter,
  ) {
    const slots = (this.slots = new Slots(variablesIn(query)));
    this.expressions = new Expressions(slots, meter, query.base);
    this.operator = new Operators((each) => leaf(each, slots), slots, this.expressions, meter).compile(
      query.input,
      [],
    );
  }

  async answers(): Promise<QueryAnswers> {
    const { query, slots } = this;
    if (query.form === 'ask') {
      let boolean = false;
      await this.until(() => (boolean = true));
      return { type: 'ask', boolean };
    }
    if (query.form === 'construct') return { type: 'construct', quads: await this.construct(query.template) };
    const variables = variablesIn(query.variables);
    const rows: Solution[] = [];
    await this.until((row) => {
      const entries: [string, RDF.Term][] = [];
      for (const name of variables) {
        const text = row[slots.of(name)];
        if (text !== undefined) entries.push([name, this.term(text)]);
      }
      rows.push(Object.fromEntries(entries));
    });
    return { type: 'select', variables, rows };
  }

  private async construct(template: readonly Pattern[]): Promise<RDF.Quad[]> {
    const quads = new Map<string, RDF.Quad>();
    await this.until((row) => {
      const blanks = new Map<string, TermText>();
      const fill = (term: RDF.Term): TermText | undefined => {
        if (term.termType === 'Variable') return row[this.slots.of(term.value)];
        return term.termType === 'BlankNode'
          ? entryOf(blanks, term.value, () => this.expressions.newBlank())
          : toText(term);
      };
      this.meter.spend(template.length);
      for (const pattern of template) {
        const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(fill);
        if (!subject || !predicate || !object || isLiteral(subject) || !isIri(predicate)) continue;
        entryOf(quads, `${subject} ${predicate} ${object}`, () =>
          toQuad(this.term(subject), this.term(predicate), this.term(object)),
        );
      }
    });
    return [...quads.values()];
  }

  /** Gives each solution to `take`, until that returns true. */
  private async until(take: (row: Row) => boolean | void): Promise<void> {
    try {
      for (const row of this.operator(this.slots.empty)) {
        if (!row) await this.meter.pause();
        else if (take(row)) return;
      }
    } catch (error) {
      if (error instanceof RangeError)
        throw new SamewiseError(
          'query-unsupported',
          `the query is too large to evaluate: ${error.message}`,
          'Narrow it, or split it.',
        );
      if (!(error instanceof OutOfTime)) throw error;
      this.isCut = true;
    }
  }

  private term(text: TermText): RDF.Term {
    return entryOf(this.terms, text, () => toTerm(text));
  }
}
