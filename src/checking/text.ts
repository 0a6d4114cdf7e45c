import { unique } from '../collections.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory } from '../terms/term-text.js';
import { count, grouped, printable } from '../wording.js';
import type { Check, RuleCheck } from './report.js';

/** A finding has its evidence, cause and remedy as clauses. Each gets a line. */
function findingLines(opening: string, finding: string): string[] {
  const [first, ...rest] = finding.split(/; (?=likely cause: |remedy: )/);
  return [opening + first, ...rest.map((clause) => `    ${clause}`)];
}

/** What may explain a run with no links. After such a run, a doubt is worth reading too. */
export function problemLines({ endpoints, rules }: Check, prefixes: Prefixes): string[] {
  const failures = endpoints.flatMap(({ name, failure }) => (failure ? `endpoint ${name}: ${failure}` : []));
  // Where every endpoint answers, such a predicate is among the problems.
  const unseen = ({ predicates }: RuleCheck): string[] =>
    predicates
      .filter(({ sources }) => failures.length > 0 && sources.length === 0)
      .map(({ predicate }) => `${prefixes.show(factory.namedNode(predicate))} is in no source that answers`);
  const findings = rules.flatMap((rule) =>
    [...unseen(rule), ...rule.problems, ...rule.doubts].flatMap((finding) =>
      findingLines(`rule ${rule.rule}: `, finding),
    ),
  );
  return [...failures, ...findings].map(printable);
}

export function reportText({ localFacts, endpoints, rules }: Check, prefixes: Prefixes): string {
  const absent = endpoints.some(({ failure }) => failure) ? 'not found' : 'nowhere';
  const ruleLines = ({ rule, predicates, joins, problems, doubts }: RuleCheck): string[] => [
    '',
    `rule ${rule}`,
    ...predicates.map(
      ({ predicate, sources }) =>
        `  ${prefixes.show(factory.namedNode(predicate))}: ${sources.join(', ') || absent}`,
    ),
    ...unique(
      joins.map(
        ({ left, right, source, met, tried }) =>
          `  ${left} = ${right} in ${source}: ${grouped(met)} of ${count(tried, 'value')} met`,
      ),
    ),
    ...problems.flatMap((problem) => findingLines('  ! ', problem)),
    ...doubts.flatMap((doubt) => findingLines('  ? ', doubt)),
  ];
  const lines = [
    `local data: ${count(localFacts, 'fact')}`,
    ...endpoints.map(({ name, failure }) => `endpoint ${name}: ${failure ?? 'answers'}`),
    ...unique(rules.map(({ ruleSet }) => ruleSet)).flatMap((name) =>
      name ? `rule set ${name}: built in, not tried` : [],
    ),
    ...rules.filter(({ ruleSet }) => !ruleSet).flatMap(ruleLines),
  ];
  return lines.map((line) => `${printable(line)}\n`).join('');
}
