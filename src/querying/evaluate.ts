/** Puts the rows of QESQ's tables into the algebra, and has Comunica do the rest. */
import type * as RDF from '@rdfjs/types';
import { Store as Source } from 'n3';
import { Algebra } from 'sparqlalgebrajs';
import { entryOf } from '../collections.js';
import { messageOf, SamewiseError } from '../errors.js';
import { COMUNICA_CONTEXT } from '../sources/endpoints/transport.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { factory, toQuad, toText } from '../terms/term-text.js';
import { excerpt } from '../wording.js';
import { algebraEngine } from './algebra-engine.js';
import type { Plan } from './plan.js';
import { Spellings } from './spellings.js';
import { SW } from '../terms/vocabulary.js';

export type Solution = Readonly<Record<string, RDF.Term | undefined>>;

export type QueryAnswers =
  | { readonly type: 'select'; readonly variables: readonly string[]; readonly rows: readonly Solution[] }
  | { readonly type: 'ask'; readonly boolean: boolean }
  | { readonly type: 'construct'; readonly quads: readonly RDF.Quad[] };

function fillPlaceholders(plan: Plan, store: Store): void {
  const spellings = new Spellings(plan, store);
  const terms = new Map<TermId, RDF.Term>();
  for (const part of plan.parts) {
    const { table, placeholder } = part;
    const relation = store.relation(table.predicate);
    const spelled = spellings.of(part);
    for (let row = 0; row < relation.size; row++) {
      const values = relation.tuple(row);
      if (plan.tables.onlyCertain && values.some((value) => store.terms.isInvented(value))) continue;
      for (const written of spelled(values)) {
        const entries = written.map(
          (term, column) =>
            [
              `?${placeholder.variables[column]!.value}`,
              entryOf(terms, term, () => store.terms.term(term)),
            ] as const,
        );
        placeholder.bindings.push(Object.fromEntries(entries) as Record<string, RDF.NamedNode>);
      }
    }
  }
}

function rowsAsTriples({ parts }: Plan): RDF.Source {
  const source = new Source();
  for (const { patterns, placeholder, isTriples } of parts) {
    // An empty `VALUES` ends before Comunica 4.5 listens for that, and a join then waits for ever.
    if (placeholder.bindings.length === 0) Object.assign(placeholder, { type: Algebra.types.BGP, patterns });
    if (!isTriples) continue;
    for (const [number, row] of placeholder.bindings.entries()) {
      for (const { predicate, object } of patterns)
        source.add(toQuad(factory.namedNode(`${SW}${number}`), predicate, row[`?${object.value}`] ?? object));
    }
  }
  return source;
}

function projectionOf(operation: Algebra.Operation): string[] {
  if (operation.type === Algebra.types.PROJECT) return operation.variables.map(({ value }) => value);
  return operation.type === Algebra.types.ASK || operation.type === Algebra.types.CONSTRUCT
    ? []
    : projectionOf(operation.input as Algebra.Operation);
}

export async function evaluate(plan: Plan, store: Store, signal?: AbortSignal): Promise<QueryAnswers> {
  const variables = projectionOf(plan.operation);
  fillPlaceholders(plan, store);
  const collect = async <T>(stream: AsyncIterable<T>): Promise<T[]> => {
    const items: T[] = [];
    for await (const item of stream) if (items.push(item) % 1000 === 0) signal?.throwIfAborted();
    return items;
  };
  try {
    const result = await (
      await algebraEngine()
    ).query(plan.operation, { sources: [rowsAsTriples(plan)], ...COMUNICA_CONTEXT });
    if (result.resultType === 'boolean') return { type: 'ask', boolean: await result.execute() };
    if (result.resultType === 'quads') {
      const quads = new Map(
        (await collect(await result.execute())).map((quad) => [toText(quad), quad]),
      ).values();
      return {
        type: 'construct',
        quads: [...quads].filter(
          ({ subject, predicate }) =>
            (subject as RDF.Term).termType !== 'Literal' && predicate.termType === 'NamedNode',
        ),
      };
    }
    const solutions = result.resultType === 'bindings' ? await collect(await result.execute()) : [];
    return {
      type: 'select',
      variables,
      rows: solutions.map((solution) =>
        Object.fromEntries(Array.from(solution, ([{ value }, term]) => [value, term])),
      ),
    };
  } catch (error) {
    signal?.throwIfAborted();
    throw new SamewiseError(
      'query-unsupported',
      `the query cannot be evaluated: ${excerpt(messageOf(error), 200)}`,
      'Use only the functions of SPARQL 1.1.',
    );
  }
}
