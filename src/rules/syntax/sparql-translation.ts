/** From the syntax tree to the algebra, by section 18.2 of SPARQL 1.1. */
import type * as RDF from '@rdfjs/types';
import type * as Syntax from 'sparqljs';
import { unique } from '../../collections.js';
import { factory } from '../../terms/term-text.js';
import {
  type Aggregate,
  type Binding,
  type Expression,
  inScope,
  isHidden,
  type Operation,
  type Path,
  type Pattern,
  type Query,
} from './sparql-algebra.js';

type Modified = Partial<Omit<Syntax.SelectQuery, 'queryType' | 'variables'>>;
type Refuse = (what: string, hint: string) => never;

const ONE_GRAPH = 'All data and endpoints count as one graph, so leave it out.';
const OPERATORS: Readonly<Record<string, string>> = { UMINUS: 'unary-', UPLUS: 'unary+', URI: 'IRI' };
/** The one solution that binds nothing. */
const EMPTY: Operation = { type: 'values', variables: [], rows: [[]] };

const applied = (name: string, ...args: Expression[]): Expression => ({ type: 'call', name, args });
const isVariable = (term: object): term is RDF.Variable => (term as RDF.Term).termType === 'Variable';

function joined(left: Operation, right: Operation): Operation {
  if (left === EMPTY || right === EMPTY) return left === EMPTY ? right : left;
  if (right.type === 'join') return right.inputs.reduce(joined, left);
  const inputs = [...(left.type === 'join' ? left.inputs : [left]), right];
  const last = inputs.at(-2)!;
  if (last.type === 'bgp' && right.type === 'bgp')
    inputs.splice(-2, 2, { type: 'bgp', patterns: [...last.patterns, ...right.patterns] });
  return inputs.length === 1 ? inputs[0]! : { type: 'join', inputs };
}

const extended = (input: Operation, binding: Binding): Operation =>
  input.type === 'extend'
    ? { ...input, bindings: [...input.bindings, binding] }
    : { type: 'extend', input, bindings: [binding] };

function valuesOf(rows: readonly Syntax.ValuePatternRow[]): Operation {
  const names = Object.keys(rows[0] ?? {});
  const variables = names.map((name) => factory.variable(name.slice(1)));
  return { type: 'values', variables, rows: rows.map((row) => names.map((name) => row[name])) };
}

function pathOf(path: Syntax.IriTerm | Syntax.PropertyPath): Path {
  if ('termType' in path) return { type: 'link', iri: path };
  const paths = (path.items.flat() as (typeof path)[]).map(pathOf);
  if (path.pathType === '/' || path.pathType === '|') return { type: path.pathType, paths };
  if (path.pathType !== '!') return { type: path.pathType, path: paths[0]! };
  const members = paths.flatMap((each) => (each.type === '|' ? each.paths : each));
  const except = (links: readonly Path[]): Path => ({
    type: 'except',
    iris: links.flatMap((link) => (link.type === 'link' ? link.iri : [])),
  });
  const inverses = members.flatMap((member) => (member.type === '^' ? member.path : []));
  if (inverses.length === 0) return except(members);
  const backward: Path = { type: '^', path: except(inverses) };
  return inverses.length === members.length ? backward : { type: '|', paths: [except(members), backward] };
}

export class Translation {
  private hiddenCount: number = 0;

  /** `mentions` are the names of the variables in the order of the text, which `SELECT *` follows. */
  constructor(
    private readonly mentions: readonly string[],
    private readonly refuse: Refuse,
  ) {}

  query(query: Syntax.Query): Query {
    const { base } = query;
    if (query.from) this.refuse('FROM', ONE_GRAPH);
    if (query.queryType === 'SELECT') return { form: 'select', base, ...this.select(query) };
    const solutions = (): Operation => sliced(this.ordered(query, []), query);
    if (query.queryType === 'ASK') return { form: 'ask', base, input: solutions() };
    if (query.queryType === 'CONSTRUCT')
      return { form: 'construct', base, input: solutions(), template: (query.template ?? []) as Pattern[] };
    const described: RDF.Term[] =
      query.variables[0].termType === 'Wildcard' ? this.all(solutions()) : (query.variables as RDF.Term[]);
    const template = described.map((subject) => ({
      subject,
      predicate: this.hidden(),
      object: this.hidden(),
    }));
    const inputs = template.map((pattern): Operation => {
      const right: Operation = { type: 'bgp', patterns: [pattern] };
      if (!isVariable(pattern.subject)) return right;
      const condition = applied('BOUND', { type: 'term', term: pattern.subject });
      return { type: 'leftJoin', input: { type: 'filter', input: solutions(), condition }, right };
    });
    return { form: 'construct', base, input: { type: 'union', inputs }, template };
  }

  private select(query: Syntax.SelectQuery): { input: Operation; variables: RDF.Variable[] } {
    const columns = query.variables.filter((each) => 'variable' in each || isVariable(each));
    const solutions = this.ordered(query, columns);
    const variables =
      columns.length > 0
        ? columns.map((each) => ('variable' in each ? each.variable : each))
        : this.all(solutions);
    const input: Operation = { type: 'project', input: solutions, variables };
    return {
      input: sliced(query.distinct || query.reduced ? { type: 'distinct', input } : input, query),
      variables,
    };
  }

  private all(operation: Operation): RDF.Variable[] {
    return unique(inScope(operation))
      .filter((name) => !isHidden(name))
      .sort((one, other) => this.mentions.indexOf(one) - this.mentions.indexOf(other))
      .map((name) => factory.variable(name));
  }

  /** All that comes before the projection. */
  private ordered(query: Modified, columns: readonly Syntax.Variable[]): Operation {
    let input = this.group(query.where ?? []);
    const aggregates: Aggregate[] = [];
    const read = (expression: Syntax.Expression): Expression => this.expression(expression, aggregates);
    const bindings = columns.flatMap((each) =>
      'variable' in each ? { variable: each.variable, expression: read(each.expression) } : [],
    );
    const conditions = (query.having ?? []).map(read);
    const keys = (query.order ?? []).map((key) => ({
      expression: read(key.expression),
      isDescending: key.descending === true,
    }));
    const variables = (query.group ?? []).map(({ expression, variable: name }) => {
      if (isVariable(expression) && (!name || name.equals(expression))) return expression;
      const variable = name ?? this.hidden();
      input = extended(input, { variable, expression: this.expression(expression) });
      return variable;
    });
    if (query.group || aggregates.length > 0) input = { type: 'group', input, variables, aggregates };
    for (const condition of conditions) input = { type: 'filter', input, condition };
    if (query.values) input = joined(input, valuesOf(query.values));
    input = bindings.reduce(extended, input);
    return keys.length > 0 ? { type: 'order', input, keys } : input;
  }

  private group(elements: readonly Syntax.Pattern[]): Operation {
    const { input, condition } = this.filtered(elements);
    return condition ? { type: 'filter', input, condition } : input;
  }

  /** A group, and apart from it the filters that stand directly in it. */
  private filtered(elements: readonly Syntax.Pattern[]): { input: Operation; condition?: Expression } {
    const input = elements.reduce((sofar, element) => this.followedBy(sofar, element), EMPTY);
    const tests = elements.flatMap((each) =>
      each.type === 'filter' ? this.expression(each.expression) : [],
    );
    return { input, condition: tests.length > 1 ? applied('&&', ...tests) : tests[0] };
  }

  private followedBy(input: Operation, element: Syntax.Pattern): Operation {
    switch (element.type) {
      case 'filter':
        return input;
      case 'bgp':
        return element.triples.map((triple) => this.triple(triple)).reduce(joined, input);
      case 'optional': {
        const { input: right, condition } = this.filtered(element.patterns);
        return { type: 'leftJoin', input, right, condition };
      }
      case 'minus':
        return { type: 'minus', input, right: this.group(element.patterns) };
      case 'bind':
        return extended(input, {
          variable: element.variable,
          expression: this.expression(element.expression),
        });
      case 'group':
        return joined(input, this.group(element.patterns));
      case 'union':
        return joined(input, { type: 'union', inputs: element.patterns.map((each) => this.group([each])) });
      case 'values':
        return joined(input, valuesOf(element.values));
      case 'query':
        return joined(input, this.select(element).input);
      case 'graph':
        return this.refuse('GRAPH', ONE_GRAPH);
      case 'service':
        // Nothing in a query can make us call an address that the configuration does not name.
        return this.refuse('SERVICE', 'Give the service as an endpoint, and write its patterns plainly.');
    }
  }

  private triple(triple: Syntax.Triple): Operation {
    const [subject, object] = [triple.subject, triple.object].map((term) =>
      term.termType === 'BlankNode' ? factory.variable(`blank ${term.value}`) : term,
    ) as [RDF.Term, RDF.Term];
    const { predicate } = triple;
    return 'termType' in predicate
      ? { type: 'bgp', patterns: [{ subject, predicate, object }] }
      : this.path(subject, pathOf(predicate), object);
  }

  private path(subject: RDF.Term, path: Path, object: RDF.Term): Operation {
    switch (path.type) {
      case 'link':
        return { type: 'bgp', patterns: [{ subject, predicate: path.iri, object }] };
      case '^':
        return this.path(object, path.path, subject);
      case '|':
        return { type: 'union', inputs: path.paths.map((each) => this.path(subject, each, object)) };
      case '/': {
        const stops = [subject, ...path.paths.slice(1).map(() => this.hidden()), object];
        return path.paths.map((each, step) => this.path(stops[step]!, each, stops[step + 1]!)).reduce(joined);
      }
      default:
        return { type: 'path', subject, path, object };
    }
  }

  /** Each aggregate becomes a variable, and is added to `aggregates`. */
  private expression(node: Syntax.Expression, aggregates?: Aggregate[]): Expression {
    if ('termType' in node) return { type: 'term', term: node };
    const call = node as
      Syntax.OperationExpression | Syntax.FunctionCallExpression | Syntax.AggregateExpression;
    if (call.type === 'aggregate') {
      const name = call.aggregation.toUpperCase();
      if (!aggregates) this.refuse(`${name} in this place`, 'Use it in SELECT, HAVING or ORDER BY.');
      const isStar = 'termType' in call.expression && call.expression.termType === 'Wildcard';
      const expression = isStar ? undefined : this.expression(call.expression as Syntax.Expression);
      const variable = this.hidden();
      aggregates.push({
        variable,
        name,
        expression,
        isDistinct: call.distinct === true,
        separator: call.separator ?? ' ',
      });
      return { type: 'term', term: variable };
    }
    const args = (): Expression[] =>
      (call.args.flat() as Syntax.Expression[]).map((arg) => this.expression(arg, aggregates));
    if (call.type === 'functionCall') {
      const name = typeof call.function === 'string' ? call.function : call.function.value;
      if (call.distinct) this.refuse(`the aggregate <${name}>`, 'Use the aggregates of SPARQL 1.1.');
      return { type: 'call', name, args: args() };
    }
    const name = call.operator.toUpperCase();
    const positive: Expression = name.endsWith('EXISTS')
      ? { type: 'exists', input: this.group(call.args as Syntax.Pattern[]) }
      : { type: 'call', name: OPERATORS[name] ?? name.replace(/^NOT/, ''), args: args() };
    return name.startsWith('NOT') ? applied('!', positive) : positive;
  }

  private hidden(): RDF.Variable {
    return factory.variable(`hidden ${this.hiddenCount++}`);
  }
}

function sliced(input: Operation, { offset = 0, limit = Infinity }: Modified): Operation {
  return offset > 0 || limit < Infinity ? { type: 'slice', input, offset, limit } : input;
}
