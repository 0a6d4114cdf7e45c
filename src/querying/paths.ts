/** A property path as rules. They walk from whichever end is known. */
import { Algebra } from 'sparqlalgebrajs';
import { unique } from '../collections.js';
import { type Arg, type Atom, call, isVariable, triple, variablesOfAtom } from '../rules/rule.js';
import { narrowing, type TableRules } from '../engine/table-rules.js';

export function pathTable(
  { subject, predicate: path, object }: Algebra.Path,
  context: readonly Atom[],
  tables: TableRules,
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
  if (isKnown(from)) tables.define(seed, narrowing(context, [from]));
  else
    for (const fact of [triple(from, property, next), triple(next, property, from)])
      tables.define(seed, [fact]);

  /** The pairs of a start and a node one `step` beyond `reached`. With no `reached`, a step from anywhere. */
  const walk = (step: Algebra.PropertyPathSymbol, reached: Atom | undefined, isInverse: boolean): Atom => {
    if (step.type === Algebra.types.INV) return walk(step.path, reached, !isInverse);
    if (step.type === Algebra.types.SEQ)
      return (isInverse ? step.input.toReversed() : step.input).reduce(
        (sofar: Atom | undefined, part) => walk(part, sofar, isInverse),
        reached,
      )!;
    const result = tables.newTable([start, next]);
    const include = (table: Atom): void => tables.define(result, [at(table, next)]);
    if (step.type === Algebra.types.LINK || step.type === Algebra.types.NPS) {
      const [near, by] = [
        reached ? here : start,
        step.type === Algebra.types.LINK ? tables.arg(step.iri) : property,
      ];
      const exclusions =
        step.type === Algebra.types.NPS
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
    } else if (step.type === Algebra.types.ALT) {
      for (const alternative of step.input) include(walk(alternative, reached, isInverse));
    } else {
      if (step.type !== Algebra.types.ONE_OR_MORE_PATH) include(reached ?? seed);
      if (step.type !== Algebra.types.ZERO_OR_MORE_PATH) include(walk(step.path, reached, isInverse));
      if (step.type !== Algebra.types.ZERO_OR_ONE_PATH) include(walk(step.path, result, isInverse));
    }
    return result;
  };
  const { predicate } = walk(path, isKnown(from) ? seed : undefined, isBackward);
  const table = tables.newTable(unique(ends).filter(isVariable));
  tables.define(table, [{ predicate, args: [from, to] }]);
  return table;
}
