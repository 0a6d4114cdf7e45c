import type { Arg } from '../../rules/rule.js';
import { Relation } from '../../store/relation.js';
import type { Runtime } from '../runtime.js';
import { Join } from './join.js';
import { type Body, bodyQuery, type Pattern } from './query.js';

/** The values of `args` in the matches that a body has in the store now. */
export function matchesOf(
  rule: Body,
  args: readonly Arg[],
  runtime: Runtime,
  more: readonly Pattern[] = [],
): Relation {
  const matches = new Relation(args.length);
  const query = bodyQuery(rule, runtime.store, [{ sink: matches, args }]);
  const patterns = [...query.patterns, ...more];
  new Join({ ...query, patterns }, runtime).run(patterns.map(({ relation }) => relation.size));
  return matches;
}
