/** The n3 parser's quads have no positions and no quantifiers. Watching its tokens as it makes them gives both. */
import type * as RDF from '@rdfjs/types';
import { DataFactory, Parser, type Token } from 'n3';
import type { Comment } from './annotations.js';
import type { ReadingContext } from './document.js';
import { fromN3Error } from './n3-errors.js';
import { unsupported } from './reserved.js';

export interface Statement {
  readonly quad: RDF.Quad;
  /** Where the first formula of its sentence opens, or else where it ends. */
  readonly line: number;
  /** Those above that formula. */
  readonly comments: readonly Comment[];
}

export interface N3Document {
  readonly statements: readonly Statement[];
  readonly prefixes: Record<string, string>;
  /** The blank nodes of a `@forSome` outside all formulas. Each is one node, in facts and rules alike. */
  readonly sharedBlanks: ReadonlySet<string>;
}

/** What the parser offers beyond its published types. */
interface ObservedParser {
  parse(
    text: string,
    observers: Record<'onToken' | 'onTokenEnd', (token: Token) => void> & {
      onComment(): void;
      onPrefix(prefix: string, iri: RDF.NamedNode): void;
    },
  ): unknown;
}

export function parseN3(text: string, { file, baseIri, prefixes }: ReadingContext): N3Document {
  // The known prefixes go on the first line, so that line numbers hold.
  const known = Object.entries({ '': `${baseIri}#`, ...prefixes });
  const source = known.map(([prefix, iri]) => `@prefix ${prefix}: <${iri}>. `).join('') + text;
  const declarations: [string, string][] = [];
  const places = new Map<RDF.Quad, Omit<Statement, 'quad'>>();
  const sharedBlanks = new Set<string>();
  let comments: Comment[] = [];
  let opening: number | undefined;
  let [line, depth, isSharing] = [1, 0, false];

  const factory = {
    ...DataFactory,
    quad(...parts: [RDF.Quad_Subject, RDF.Quad_Predicate, RDF.Quad_Object, RDF.Quad_Graph?]): RDF.Quad {
      const quad = DataFactory.quad(...parts);
      places.set(quad, { line: opening ?? line, comments });
      return quad;
    },
    blankNode(label?: string): RDF.BlankNode {
      const node = DataFactory.blankNode(label);
      if (isSharing) sharedBlanks.add(node.value);
      return node;
    },
  };
  const onToken = ({ type, value = '', line: tokenLine }: Token): void => {
    line = tokenLine;
    if (type === 'comment' && opening === undefined) comments.push({ text: value, line });
    if (type === '{') opening ??= line;
    depth += Number(type === '{') - Number(type === '}');
    isSharing ||= type === '@forSome' && depth === 0;
    if (type === '@forAll' && depth > 0)
      throw unsupported('@forAll inside a formula is beyond Datalog', 'Put it before the rule.').at({
        file,
        line,
      });
  };
  const onTokenEnd = ({ type }: Token): void => {
    if (type === '.' && depth === 0) [opening, comments, isSharing] = [undefined, [], false];
  };
  try {
    const options = { format: 'text/n3', baseIRI: baseIri, emptyFormulaAsTrue: true, factory };
    const quads = (new Parser(options) as unknown as ObservedParser).parse(source, {
      onToken,
      onTokenEnd,
      // Without it, comments are no tokens.
      onComment: () => undefined,
      onPrefix: (prefix, iri) => declarations.push([prefix, iri.value]),
    }) as RDF.Quad[];
    return {
      statements: quads.map((quad) => ({ quad, ...places.get(quad)! })),
      prefixes: Object.fromEntries(declarations.slice(known.length)),
      sharedBlanks,
    };
  } catch (error) {
    throw fromN3Error(error, 'rule-syntax', file, 'An N3 rule is { body } => { head } . with its final dot.');
  }
}
