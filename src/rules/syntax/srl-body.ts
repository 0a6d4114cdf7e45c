/** The body of an SRL rule, or the `WHERE` of a SPARQL `CONSTRUCT`. A `UNION` makes several rules of one. */
import { entryOf, unique } from '../../collections.js';
import { type Location, SamewiseError } from '../../errors.js';
import { limitExceeded, LIMITS } from '../../limits.js';
import {
  type Arg,
  type Atom,
  boundVariables,
  call,
  type Condition,
  type Conjunction,
  isVariable,
  NOT,
  STATED,
  substituteInCondition,
  substituteInConjunction,
  triple,
  variablesOfConjunction,
} from '../rule.js';
import { checkCondition } from '../checks.js';
import type { VariableScope } from './document.js';
import { type AggregateCall, ExpressionReader } from './srl-expressions.js';
import { TriplesReader } from './srl-triples.js';
import type { TermReader } from './term-reader.js';
import type { Tokens } from './tokens.js';

type Bound = ReadonlySet<Arg>;

/** Adds to a branch. It gives several branches where there are alternatives. */
type Extension = (branch: Conjunction, bound: Bound) => Conjunction[];

const EMPTY: Conjunction = { body: [], conditions: [] };
const KEYWORDS = [
  'FILTER',
  'SET',
  'BIND',
  'NOT',
  'GROUP',
  'MINUS',
  'VALUES',
  'OPTIONAL',
  'GRAPH',
  'SERVICE',
  'SELECT',
  '{',
];

const both = (left: Conjunction, right: Conjunction): Conjunction => ({
  body: [...left.body, ...right.body],
  conditions: [...left.conditions, ...right.conditions],
});
const adding =
  (...conditions: Condition[]): Extension =>
  (branch) => [both(branch, { body: [], conditions })];

export class BodyReader {
  private readonly expressions: ExpressionReader;

  /** In SPARQL a filter applies to its whole group. In SRL it reads only what comes before it. */
  constructor(
    private readonly tokens: Tokens,
    private readonly termReader: TermReader,
    private readonly scope: VariableScope,
    private readonly isSparql: boolean,
  ) {
    this.expressions = new ExpressionReader(tokens, termReader, scope);
  }

  /** `DATA? { … }`. What a `DATA` group matches must be stated, not derived. */
  branches(): Conjunction[] {
    return this.group()(EMPTY, new Set());
  }

  private group(isInData: boolean = false): Extension {
    const { tokens } = this;
    const isData = tokens.accept('DATA') || isInData;
    const { location } = tokens;
    const steps: Extension[] = [];
    const filters: Extension[] = [];
    tokens.expect('{');
    tokens.nested(() => {
      while (!tokens.accept('}')) {
        const isKeyword = this.seesKeyword;
        (this.isSparql && tokens.sees('FILTER') ? filters : steps).push(this.element(isData));
        if (!tokens.accept('.') && !isKeyword && !tokens.sees('}') && !this.seesKeyword)
          throw tokens.unexpected('"." or "}"');
      }
    });
    return (start, outer) =>
      [...steps, ...filters].reduce(
        (branches, step) => {
          const extended = branches.flatMap((branch) =>
            step(branch, new Set([...outer, ...boundVariables(branch, outer)])),
          );
          if (
            extended.length > LIMITS.ruleSize ||
            extended.some(({ body }) => body.length > LIMITS.ruleSize)
          ) {
            throw limitExceeded(
              'the rule',
              LIMITS.ruleSize,
              'patterns or alternatives',
              'Split it into smaller rules.',
            ).at(location);
          }
          return extended;
        },
        [start],
      );
  }

  private get seesKeyword(): boolean {
    return KEYWORDS.some((keyword) => this.tokens.sees(keyword));
  }

  private element(isData: boolean): Extension {
    const { tokens, expressions } = this;
    const { location } = tokens;
    if (tokens.accept('NOT')) return this.negation(isData);
    if (tokens.accept('MINUS')) return this.negation(isData, true);
    if (tokens.accept('FILTER')) {
      if (tokens.accept('EXISTS')) return this.existence(isData);
      return tokens.accept('NOT')
        ? this.negation(isData)
        : this.checked({ expression: expressions.primary() }, location);
    }
    if (tokens.sees('SET') || tokens.sees('BIND')) return this.checked(expressions.assignment(), location);
    if (tokens.accept('GROUP')) return this.grouping(isData);
    if (tokens.accept('SELECT')) return this.subselect(isData);
    if (tokens.accept('VALUES')) return this.values();
    if (tokens.sees('{')) {
      const alternatives = [this.group(isData)];
      while (tokens.accept('UNION')) alternatives.push(this.group(isData));
      return (branch, bound) => alternatives.flatMap((alternative) => alternative(branch, bound));
    }
    if (this.seesKeyword) {
      throw tokens.error(
        'rule-unsupported',
        `a rule cannot use ${tokens.current.text}`,
        'For OPTIONAL, write one rule with the pattern and one without.',
      );
    }
    return this.triples(isData);
  }

  private triples(isData: boolean): Extension {
    const { scope, termReader } = this;
    const canonical = (arg: Arg): Arg => (isVariable(arg) ? arg : termReader.terms.canonical(arg));
    const body: Atom[] = [];
    const conditions: Condition[] = [];
    new TriplesReader(this.tokens, termReader, {
      allowsPaths: true,
      variable: (name): Arg => scope.named(name),
      blank: (label): Arg => scope.anonymous(label),
      quote(...parts: Arg[]): Arg {
        const term = scope.anonymous();
        conditions.unshift(
          ...['SUBJECT', 'PREDICATE', 'OBJECT'].map((name, place) => ({
            target: canonical(parts[place]!),
            expression: call(name, term),
          })),
        );
        return term;
      },
      add(subject: Arg, predicate: Arg, object: Arg): void {
        const atom = triple(canonical(subject), predicate, canonical(object));
        body.push(isData ? { ...atom, scope: 'stated' } : atom);
        if (isData) conditions.push({ expression: call(STATED, predicate, ...atom.args) });
      },
    }).triples();
    return (branch) => [both(branch, { body, conditions })];
  }

  private checked(condition: Condition, location: Location): Extension {
    return (branch, bound) => {
      checkCondition(condition, bound, this.scope.names, location);
      return adding(condition)(branch, bound);
    };
  }

  /** Gives each variable that is not `shared` a new number, so that the rest of the rule cannot see it. */
  private hiding(shared: Bound): (arg: Arg) => Arg {
    const hidden = new Map<Arg, Arg>();
    return (arg) =>
      !isVariable(arg) || shared.has(arg) ? arg : entryOf(hidden, arg, () => this.scope.copyOf(arg));
  }

  /** `MINUS` removes nothing by a pattern that shares no variable. */
  private negation(isData: boolean, isMinus: boolean = false): Extension {
    this.tokens.accept('EXISTS');
    const inner = this.group(isData);
    return (branch, bound) => {
      const absences = inner(EMPTY, bound).flatMap((written): Condition | [] => {
        const args = unique(variablesOfConjunction(written)).filter((variable) => bound.has(variable));
        if (isMinus && args.length === 0) return [];
        return {
          expression: { name: NOT, args, pattern: substituteInConjunction(written, this.hiding(bound)) },
        };
      });
      return adding(...absences)(branch, bound);
    };
  }

  private existence(isData: boolean): Extension {
    const inner = this.group(isData);
    return (branch, bound) =>
      inner(EMPTY, bound).map((found) => both(branch, substituteInConjunction(found, this.hiding(bound))));
  }

  /** `GROUP BY ?key… (AGGREGATE(…) AS ?result)… { … }` */
  private grouping(isData: boolean): Extension {
    this.tokens.accept('BY');
    const { keys, results } = this.projection();
    return this.aggregation(keys, results, this.group(isData), false);
  }

  /** `SELECT ?key… (AGGREGATE(…) AS ?result)… WHERE { … } GROUP BY ?key…` */
  private subselect(isData: boolean): Extension {
    const { tokens } = this;
    tokens.accept('DISTINCT');
    const { keys, results } = this.projection();
    tokens.accept('WHERE');
    const inner = this.group(isData);
    if (tokens.accept('GROUP') && tokens.accept('BY'))
      while (tokens.current.type === 'variable') keys.push(this.expressions.variable());
    return this.aggregation(unique(keys), results, inner, true);
  }

  private projection(): { keys: Arg[]; results: AggregateCall[] } {
    const keys: Arg[] = [];
    const results: AggregateCall[] = [];
    for (;;) {
      if (this.tokens.current.type === 'variable') keys.push(this.expressions.variable());
      else if (this.tokens.sees('(')) results.push(this.expressions.aggregate());
      else return { keys, results };
    }
  }

  /** A copy of the pattern finds the groups, unless their keys are bound already. Then each is aggregated. */
  private aggregation(
    keys: readonly Arg[],
    results: readonly AggregateCall[],
    inner: Extension,
    dropsEmpty: boolean,
  ): Extension {
    const { location } = this.tokens;
    const shared = new Set(keys);
    return (branch, bound) => {
      const [pattern, ...alternatives] = inner(EMPTY, new Set(keys.filter((key) => bound.has(key))));
      if (!pattern || alternatives.length > 0) {
        throw new SamewiseError(
          'rule-unsupported',
          'an aggregate cannot range over a UNION',
          'Derive a predicate from the alternatives, and aggregate over that.',
          location,
        );
      }
      const needsCopy = dropsEmpty ? keys.length > 0 : keys.some((key) => !bound.has(key));
      const conditions = results.map(({ name, target, ...aggregate }) =>
        substituteInCondition(
          { target, expression: { name, args: keys, pattern, aggregate } },
          this.hiding(new Set([...keys, target])),
        ),
      );
      const groups = needsCopy ? substituteInConjunction(pattern, this.hiding(shared)) : EMPTY;
      return adding(...conditions)(both(branch, groups), bound);
    };
  }

  private values(): Extension {
    const { tokens, expressions } = this;
    const isTable = tokens.accept('(');
    const variables = [expressions.variable()];
    while (isTable && !tokens.accept(')')) variables.push(expressions.variable());
    const rows: Extension[] = [];
    for (tokens.expect('{'); !tokens.accept('}');) {
      if (isTable) tokens.expect('(');
      const cell = (target: Arg): Condition[] =>
        tokens.accept('UNDEF') ? [] : [{ target, expression: expressions.constant() }];
      rows.push(adding(...variables.flatMap(cell)));
      if (isTable) tokens.expect(')');
    }
    return (branch, bound) => rows.flatMap((row) => row(branch, bound));
  }
}
