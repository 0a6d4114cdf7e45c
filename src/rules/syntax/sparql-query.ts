import type * as RDF from '@rdfjs/types';
import { Parser, type SparqlParser, type SparqlQuery } from 'sparqljs';
import { messageOf, SamewiseError } from '../../errors.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { factory } from '../../terms/term-text.js';
import { excerpt } from '../../wording.js';
import type { Query } from './sparql-algebra.js';
import { Translation } from './sparql-translation.js';

/** A step of the generated parser. It leaves its result in `this.$`. */
type Action = (this: { $?: Partial<RDF.Literal> }, ...args: unknown[]) => unknown;

/**
 * SPARQL.js 3.7 respells the numbers `+5` and `1E0`. It also fails on a template's `[ :p :o ] .`, where it expects a
 * list of further properties.
 */
function mended(parser: SparqlParser): SparqlParser {
  const { performAction } = parser as unknown as { performAction: Action };
  const action: Action = function (...args) {
    const operands = args[5] as unknown[];
    const last = operands.at(-1);
    try {
      const outcome = performAction.apply(this, args);
      if (typeof last === 'string' && /^[+\-\d.]/.test(last) && this.$?.termType === 'Literal')
        this.$ = factory.literal(last, this.$.datatype);
      return outcome;
    } catch (error) {
      if (!(error instanceof TypeError) || last !== undefined) throw error;
      return performAction.apply(this, args.with(5, operands.with(-1, [])));
    }
  };
  return Object.assign(parser, { performAction: action });
}

export function parseQuery(text: string, prefixes: Prefixes, file: string, baseIRI?: string): Query {
  let syntax: SparqlQuery;
  try {
    syntax = mended(new Parser({ prefixes: prefixes.known, baseIRI })).parse(text);
  } catch (error) {
    const message = messageOf(error);
    const line = /^Parse error on line (\d+)/.exec(message)?.[1];
    const found = /got '?(.*?)'?$/.exec(message)?.[1];
    const problem = found
      ? `unexpected ${found === 'EOF' ? 'end of the query' : `${found} after "${message.split('\n')[1]?.slice(0, message.split('\n')[2]?.indexOf('^'))}"`}`
      : excerpt(message, 160);
    throw new SamewiseError(
      'query-syntax',
      problem,
      'Give a SPARQL 1.1 SELECT, ASK, CONSTRUCT or DESCRIBE query.',
      {
        file,
        line: line ? Number(line) : undefined,
      },
    );
  }
  const refuse = (what: string, hint: string): never => {
    throw new SamewiseError('query-unsupported', `${what} is not supported`, hint, { file });
  };
  return syntax.type === 'query'
    ? new Translation(text.match(/(?<=[?$])[\p{L}\p{N}_]+/gu) ?? [], refuse).query(syntax)
    : refuse('an update, or an empty query,', 'Give a SELECT, ASK, CONSTRUCT or DESCRIBE query.');
}
