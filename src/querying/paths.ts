/** A property path as rules. They walk from whichever end is known. */
import { unique } from '../collections.js';
import { type Arg, type Atom, call, isVariable, triple, variablesOfAtom } from '../rules/rule.js';
import type { Operation, Path } from '../rules/syntax/sparql-algebra.js';
import { narrowing, type TableRules } from '../engine/table-rules.js';

/** A path of length zero between variables matches only nodes of the graph. `isNode` spares a variable that check. */
export function pathTable(
  { subject, path, object }: Operation<'path'>,
  context: readonly Atom[],
  tables: TableRules,
  isNode: (variable: Arg) => boolean,
): Atom {
  const ends = [tables.arg(subject), tables.arg(object)] as const;
  const isKnown = (end: Arg): boolean => !isVariable(end) || context.flatMap(variablesOfAtom).includes(end);
  const isBackward = !isKnown(ends[0]) && isKnown(ends[1]);
  const [from, to] = isBackward ? [ends[1], ends[0]] : ends;
  const [start, here, next, property] = [0, 1, 2, 3].map(() => tables.scope.anonymous()) as [
    Arg,
    Arg,
    Arg,
    Arg,
  ];
  const at = ({ predicate }: Atom, node: Arg): Atom => ({ predicate, args: [start, node] });

  const seed = tables.newTable([from, from]);
  const starts = narrowing(context, [from]);
  if (isKnown(from) && (!ends.every(isVariable) || isNode(from) || !mayBeEmpty(path)))
    tables.define(seed, starts);
  else
    for (const fact of [triple(from, property, next), triple(next, property, from)])
      tables.define(seed, [...starts, fact]);

  /** The pairs of a start and a node one `step` beyond `reached`. With no `reached`, a step from anywhere. */
  const walk = (step: Path, reached: Atom | undefined, isInverse: boolean): Atom => {
    if (step.type === '^') return walk(step.path, reached, !isInverse);
    if (step.type === '/')
      return (isInverse ? step.paths.toReversed() : step.paths).reduce(
        (sofar: Atom | undefined, part) => walk(part, sofar, isInverse),
        reached,
      )!;
    const result = tables.newTable([start, next]);
    const include = (table: Atom): void => tables.define(result, [at(table, next)]);
    if (step.type === 'link' || step.type === 'except') {
      const [near, by] = [reached ? here : start, step.type === 'link' ? tables.arg(step.iri) : property];
      const exclusions =
        step.type === 'except'
          ? step.iris.map((iri) => ({ expression: call('!=', property, tables.arg(iri)) }))
          : [];
      tables.define(
        result,
        [
          ...(reached ? [at(reached, here)] : []),
          isInverse ? triple(next, by, near) : triple(near, by, next),
        ],
        exclusions,
      );
    } else if (step.type === '|') {
      for (const alternative of step.paths) include(walk(alternative, reached, isInverse));
    } else {
      if (step.type !== '+') include(reached ?? seed);
      if (step.type !== '*') include(walk(step.path, reached, isInverse));
      if (step.type !== '?') include(walk(step.path, result, isInverse));
    }
    return result;
  };
  const { predicate } = walk(path, isKnown(from) ? seed : undefined, isBackward);
  const table = tables.newTable(unique(ends).filter(isVariable));
  tables.define(table, [{ predicate, args: [from, to] }]);
  return table;
}

export function mayBeEmpty(path: Path): boolean {
  if (path.type === '/') return path.paths.every(mayBeEmpty);
  if (path.type === '|') return path.paths.some(mayBeEmpty);
  return 'path' in path && (path.type === '*' || path.type === '?' || mayBeEmpty(path.path));
}
