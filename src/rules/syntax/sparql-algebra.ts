/** The algebra of SPARQL 1.1, section 18. */
import type * as RDF from '@rdfjs/types';

export interface Pattern {
  readonly subject: RDF.Term;
  readonly predicate: RDF.Term;
  readonly object: RDF.Term;
}

export type Path =
  | { readonly type: 'link'; readonly iri: RDF.NamedNode }
  | { readonly type: 'except'; readonly iris: readonly RDF.NamedNode[] }
  | { readonly type: '/'; readonly paths: readonly Path[] }
  | { readonly type: '|'; readonly paths: readonly Path[] }
  | { readonly type: '^' | '*' | '+' | '?'; readonly path: Path };

export type Expression =
  | { readonly type: 'term'; readonly term: RDF.Term }
  | { readonly type: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly type: 'exists'; readonly input: Operation };

export interface Binding {
  readonly variable: RDF.Variable;
  readonly expression: Expression;
}

export interface Aggregate {
  readonly variable: RDF.Variable;
  readonly name: string;
  /** Absent for `*`. */
  readonly expression: Expression | undefined;
  readonly isDistinct: boolean;
  readonly separator: string;
}

interface Operands {
  bgp: { patterns: readonly Pattern[] };
  /** It matches each pair of ends once. A sequence or alternative, which counts them, is a join or union. */
  path: { subject: RDF.Term; path: Path; object: RDF.Term };
  values: { variables: readonly RDF.Variable[]; rows: readonly (readonly (RDF.Term | undefined)[])[] };
  join: { inputs: readonly Operation[] };
  union: { inputs: readonly Operation[] };
  leftJoin: { input: Operation; right: Operation; condition?: Expression };
  minus: { input: Operation; right: Operation };
  filter: { input: Operation; condition: Expression };
  extend: { input: Operation; bindings: readonly Binding[] };
  group: { input: Operation; variables: readonly RDF.Variable[]; aggregates: readonly Aggregate[] };
  order: { input: Operation; keys: readonly { expression: Expression; isDescending: boolean }[] };
  project: { input: Operation; variables: readonly RDF.Variable[] };
  distinct: { input: Operation };
  slice: { input: Operation; offset: number; limit: number };
}

export type Operation<Type extends keyof Operands = keyof Operands> = {
  [Each in Type]: { readonly type: Each } & Readonly<Operands[Each]>;
}[Type];

/** What reads the data. */
export type Leaf = Operation<'bgp' | 'path'>;

export type Query = { readonly input: Operation; readonly base: string | undefined } & (
  | { readonly form: 'select'; readonly variables: readonly RDF.Variable[] }
  | { readonly form: 'ask' }
  | { readonly form: 'construct'; readonly template: readonly Pattern[] }
);

type Piece = Operation | Path | Expression | { readonly type?: undefined };

/** Every object in a piece of algebra, down to its terms. */
function piecesOf(piece: unknown, found: object[] = []): object[] {
  if (typeof piece !== 'object' || piece === null) return found;
  found.push(piece);
  if (!('termType' in piece)) for (const part of Object.values(piece)) piecesOf(part, found);
  return found;
}

export const allOfType = <Type extends Piece['type']>(
  type: Type,
  piece: object,
): Extract<Piece, { type: Type }>[] =>
  piecesOf(piece).filter((each): each is Extract<Piece, { type: Type }> => (each as Piece).type === type);

/** A name for each occurrence. */
export const variablesIn = (piece: object): string[] =>
  (piecesOf(piece) as RDF.Term[]).filter(({ termType }) => termType === 'Variable').map(({ value }) => value);

/** It stands for a blank node, a step of a path or an aggregate. No query can write a name with a space. */
export const isHidden = (name: string): boolean => name.includes(' ');

/** The variables that a solution may bind, some more than once. */
export function inScope(operation: Operation): string[] {
  switch (operation.type) {
    case 'bgp':
    case 'path':
      return variablesIn(operation);
    case 'values':
    case 'project':
      return variablesIn(operation.variables);
    case 'group':
      return variablesIn([operation.variables, operation.aggregates.map(({ variable }) => variable)]);
    case 'join':
    case 'union':
      return operation.inputs.flatMap(inScope);
    case 'leftJoin':
      return [operation.input, operation.right].flatMap(inScope);
    case 'extend':
      return [...inScope(operation.input), ...operation.bindings.map(({ variable }) => variable.value)];
    default:
      return inScope(operation.input);
  }
}
