/**
 * A generated rule set often repeats one rule with other constants, such as one for each subclass. Each new
 * fact would wake them all. A family is folded into one rule, which reads its constants from a table.
 */
import { groupBy } from '../../collections.js';
import { type Arg, type Atom, innerAtoms, isVariable } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import { type EngineRule, tableName } from './engine-rule.js';

const SMALLEST_FAMILY = 16;

const constantsOf = ({ head, body }: EngineRule): Arg[] =>
  [...head, ...body].flatMap(({ args }) => args.filter((arg) => !isVariable(arg)));

function shapeOf({ head, body, conditions, stratum, generation, weight }: EngineRule): string {
  const shape = ({ predicate, args }: Atom): string =>
    `${predicate}(${args.map((arg) => Math.min(arg, 0)).join()})`;
  return `${head.map(shape).join()}:-${body.map(shape).join()}${JSON.stringify([conditions, stratum, generation, weight && true])}`;
}

/** `rules` are the user's, in order. */
export function foldFamilies(rules: readonly EngineRule[], store: Store): EngineRule[] {
  if (rules.length < SMALLEST_FAMILY) return [...rules];
  const families = groupBy(rules.keys(), (position) => shapeOf(rules[position]!));
  return [...families.values()].flatMap((positions) => {
    const isWorthFolding =
      positions.length >= SMALLEST_FAMILY &&
      constantsOf(rules[positions[0]!]!).length > 0 &&
      innerAtoms(rules[positions[0]!]!).length === 0;
    return isWorthFolding ? [fold(positions, rules, store)] : positions.map((position) => rules[position]!);
  });
}

function fold(positions: readonly number[], rules: readonly EngineRule[], store: Store): EngineRule {
  const first = rules[positions[0]!]!;
  const variables = [...first.variables];
  const columns: Arg[] = [];
  const newColumn = (): Arg => {
    columns.push(~variables.length);
    return ~(variables.push(`_${variables.length}`) - 1);
  };
  const generalise = (atom: Atom): Atom => ({
    ...atom,
    args: atom.args.map((arg) => (isVariable(arg) ? arg : newColumn())),
  });
  const [head, body, member] = [first.head.map(generalise), first.body.map(generalise), newColumn()];
  const name = tableName(store.terms, `family_${first.cause}`);
  const table = store.table(name, columns.length);
  for (const position of positions)
    table.insert(Int32Array.from([...constantsOf(rules[position]!), position]));
  return { ...first, variables, head, body: [{ predicate: name, args: columns }, ...body], member };
}
