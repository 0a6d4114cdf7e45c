/** Recognises, by their shape, the rules for which the engine has something better than a plain join. */
import {
  asWritten,
  type Arg,
  type Atom,
  call,
  inputsOf,
  isVariable,
  type Rule,
  variablesOfAtom,
} from '../../rules/rule.js';
import type { TermId } from '../../terms/dictionary.js';

type Edge = readonly [subject: number, predicate: TermId, object: number];

/** Whether the rule is `head :- body`, up to the names of variables and the order of the body. */
function hasShape(rule: Rule, head: Edge, ...body: Edge[]): boolean {
  if (rule.head.length !== 1 || rule.body.length !== body.length || rule.conditions.length > 0) return false;
  const fits = (atoms: readonly Atom[]): boolean => {
    const variables: Arg[] = [];
    const binds = (arg: Arg, name: number): boolean => {
      if (variables[name] === undefined && !variables.includes(arg)) variables[name] = arg;
      return isVariable(arg) && variables[name] === arg;
    };
    return [head, ...body].every(([subject, predicate, object], position) => {
      const atom = atoms[position]!;
      return (
        atom.predicate === predicate &&
        atom.args.length === 2 &&
        binds(atom.args[0]!, subject) &&
        binds(atom.args[1]!, object)
      );
    });
  };
  return fits([...rule.head, ...rule.body]) || fits([...rule.head, ...rule.body.toReversed()]);
}

export function isSymmetry(rule: Rule, predicate: TermId): boolean {
  return hasShape(rule, [1, predicate, 0], [0, predicate, 1]);
}

/** Whether the rule is `x conclusion z :- x first y, y second z`. */
export function isChain(rule: Rule, first: TermId, second: TermId, conclusion: TermId): boolean {
  return hasShape(rule, [0, conclusion, 2], [0, first, 1], [1, second, 2]);
}

/** The predicate that the rule makes transitive, if that is all it does. */
export function transitivePredicate(rule: Rule): TermId | undefined {
  const predicate = rule.head[0]?.predicate;
  return predicate !== undefined && !isVariable(predicate) && isChain(rule, predicate, predicate, predicate)
    ? predicate
    : undefined;
}

/**
 * Whether the rule only copies a fact from one end of its body atom `link` to the other, as `eq-rep-s` does. What it
 * copies it copies again, so the fact gets as far along a chain of links as along one.
 */
export function carriesAlong({ head, body, conditions }: Rule, link: Atom): boolean {
  const carried = body.find((atom) => atom !== link);
  if (head.length !== 1 || body.length !== 2 || !carried || !link.args.every(isVariable)) return false;
  const variables = variablesOfAtom(carried);
  const [from, to] = (variables.includes(link.args[0]!) ? link.args : link.args.toReversed()) as [Arg, Arg];
  const text = (value: unknown): string => JSON.stringify(value);
  const moved = [carried.predicate, ...carried.args].map((arg) => (arg === from ? to : arg));
  const onEnds = conditions.filter((each) => inputsOf(each).some((input) => input === from || input === to));
  const tests = onEnds.map(({ expression }) => text(asWritten(expression)));
  const noLiterals = [from, to].map((end) => text(call('!', call('ISLITERAL', end))));
  return (
    variables.includes(from) &&
    !variables.includes(to) &&
    text(moved) === text([head[0]!.predicate, ...head[0]!.args]) &&
    conditions.every(({ target }) => target === undefined) &&
    (tests.length === 0 || text(tests.sort()) === text(noLiterals.sort()))
  );
}
