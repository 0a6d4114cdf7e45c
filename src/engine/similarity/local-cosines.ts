/** The cosines of rules. Their frequencies are those of the local data, whatever has been imported or derived. */
import { entryOf } from '../../collections.js';
import type { Compiled, Evaluator } from '../../rules/evaluator.js';
import { COSINES, remembering } from '../../rules/functions/similarity.js';
import type { BuiltIn } from '../../rules/functions/value.js';
import { Cosine } from '../../rules/measures/cosine.js';
import type { Arg, Call } from '../../rules/rule.js';
import type { Store } from '../../store/store.js';
import { lexicalOf, statedValues } from './nearest.js';

const functions = new WeakMap<Store, Map<string, BuiltIn>>();

export function compileCosine({ name, args }: Call, store: Store, evaluator: Evaluator): Compiled {
  const properties = (args.slice(2) as Arg[]).toSorted();
  const corpus = (): string[] =>
    properties
      .flatMap((property) => statedValues(store, property, ({ localRows }) => localRows))
      .map((value) => lexicalOf(value, store));
  const known = functions.get(store) ?? new Map<string, BuiltIn>();
  functions.set(store, known);
  const { apply } = entryOf(known, [name, ...properties].join(), () => {
    const cosine = new Cosine(COSINES.get(name)!, corpus);
    return remembering(() => cosine);
  });
  const [left, right] = args.slice(0, 2).map((arg) => evaluator.compile(arg));
  return (frame) => {
    const one = left!(frame);
    const other = right!(frame);
    return one && other && apply(one, other);
  };
}
