/** Compiles rules into the job that `python/driver.py` runs. */
import { unique } from '../collections.js';
import { causeOfRule } from '../engine/program/engine-rule.js';
import { skolemised } from '../engine/program/skolemisation.js';
import { locating } from '../errors.js';
import { affectedBy, isAbout, predicateOf } from '../rules/dependencies.js';
import { carefulOfDifferences } from '../rules/differences.js';
import { isBeyondDatalog } from '../rules/existential-rules.js';
import { innerAtoms, isCall, type Rule } from '../rules/rule.js';
import { stratify } from '../rules/strata.js';
import { isUncertainRule } from '../rules/uncertainty.js';
import type { Dictionary } from '../terms/dictionary.js';
import { iriText } from '../terms/term-text.js';
import { CONTRADICTION } from '../terms/vocabulary.js';
import { owlListRules } from './owl-list-rules.js';
import { SqlExpressions, untranslatable } from './sql-expressions.js';
import { BAD_LINE, IS_TRIPLE, Patterns } from './sql-patterns.js';
import { type Query, SqlRules } from './sql-rules.js';
import { asNTriples, quoted, type Sql, startsAs } from './sql-terms.js';

/** For a stratum in which a rule computes values from its own results. */
export const MOST_INVENTING_ROUNDS = 100;

export type Source = { readonly name: string } & (
  { readonly path: string } | { readonly lines: readonly string[] }
);

export interface JobRequest {
  readonly sources: readonly Source[];
  readonly output: string;
  readonly format: 'nt' | 'parquet';
  readonly onlyNew: boolean;
  readonly generalised: boolean;
  readonly lenient: boolean;
}

interface Stratum {
  readonly first: readonly Query[];
  readonly next: readonly Query[];
  /** The patterns under its negations and aggregates. From here on, none may gain a fact. */
  readonly closed: readonly number[];
  readonly mostRounds?: number;
}

export interface Job extends JobRequest {
  readonly languages: readonly string[];
  readonly patterns: readonly Sql[];
  readonly load: Sql;
  readonly isBad: Sql;
  readonly strata: readonly Stratum[];
  readonly result: Sql;
  readonly totals: Sql;
}

const PLAIN_IRI = '<[A-Za-z][A-Za-z0-9+.-]*+:[!#-;=?-\\[\\]_a-z~\\xa0-\\u02ff]*+>';
/** Most lines need no unescaping and no canonical form, and so no Python. */
const PLAIN_LINE = `^${PLAIN_IRI} ${PLAIN_IRI} (?:${PLAIN_IRI}|"[ !#-\\[\\]-~]*+") \\.\\z`;

function loading(patterns: Patterns): Sql {
  const isPlain = `(is_valid_utf8(value) AND value RLIKE ${quoted(PLAIN_LINE)})`;
  return `
    WITH parsed AS (
      SELECT true AS ok, parts[0] AS s, parts[1] AS p, parts[2] AS o, parts[2] AS written, parts[2] AS form
      FROM (SELECT split(left(value, length(value) - 2), ' ', 3) AS parts FROM lines WHERE ${isPlain})
      UNION ALL
      SELECT fact IS NOT NULL, coalesce(fact.s, string(source)), fact.p, coalesce(fact.o, make_valid_utf8(value)), fact.written, fact.form
      FROM (
        SELECT *, parse_line(if(is_valid_utf8(value), value, ''), concat('f', source, '_b')) AS fact
        FROM lines WHERE NOT ${isPlain} AND value NOT RLIKE ${quoted('(?s)^\\s*(#.*)?\\z')}))
    SELECT if(ok, ${patterns.kindFor('p')}, ${BAD_LINE}) AS kind, s, p, o, nullif(collect_set(written), array(o)) AS spellings,
      nullif(collect_set(form), array(o)) AS forms
    FROM parsed GROUP BY ok, s, p, o`;
}

/** A stated fact goes out in each way that it was written, and a derived one with the type and zone that its rule gave it. */
function writing({ format, onlyNew, generalised }: JobRequest): Pick<Job, 'result' | 'totals'> {
  const isWanted = onlyNew ? `${IS_TRIPLE} AND round > 0` : IS_TRIPLE;
  const isKept = generalised ? 'true' : `(NOT ${startsAs('s', '"')} AND ${startsAs('p', '<')})`;
  const [subject, predicate, object] = ['s', 'p', 'written'].map(asNTriples);
  const selected =
    format === 'nt'
      ? `concat_ws(' ', ${subject}, ${predicate}, ${object}, '.')`
      : `${subject} AS subject, ${predicate} AS predicate, ${object} AS object`;
  const spellings = 'coalesce(spellings, forms, array(o))';
  return {
    result: `SELECT ${selected} FROM (SELECT s, p, explode(${spellings}) AS written FROM facts WHERE ${isWanted} AND ${isKept})`,
    totals: `SELECT coalesce(sum(if(${isKept}, size(${spellings}), 0)), 0) AS written, count_if(NOT ${isKept}) AS leftOut,
      count_if(p = ${quoted(iriText(CONTRADICTION))}) AS contradictions FROM facts WHERE ${isWanted}`,
  };
}

function refuseBeyondDatalog(rule: Rule): void {
  if (isUncertainRule(rule)) throw untranslatable('a rule with a probability, sw:similar or a model');
  if (isBeyondDatalog(rule) || rule.alternatives || rule.leftOut === 'needed')
    throw untranslatable('an existential or disjunctive rule, an equality or a constraint');
  if ([...rule.head, ...rule.body].some(({ args }) => args.length !== 2))
    throw untranslatable('an atom of more than two places');
}

/**
 * A rule without negation runs from the start, and each stratum keeps those below it running. So the built-in rule
 * sets, which could conclude anything, need no stratum. The driver checks that the schema has not upset the order.
 */
function levelsOf(rules: readonly Rule[]): number[] {
  const strata = stratify(rules.map((rule) => (rule.isTemplate ? { ...rule, head: [], body: [] } : rule)));
  return rules.map((rule, position) => (innerAtoms(rule).length > 0 ? strata[position]! + 1 : 0));
}

export function compileJob(
  written: readonly Rule[],
  hasOwlLists: boolean,
  request: JobRequest,
  terms: Dictionary,
): Job {
  const at = <T>(rule: Rule, action: () => T): T => locating(rule.location ?? { file: rule.name }, action);
  for (const rule of written) at(rule, () => refuseBeyondDatalog(rule));
  const rules = [
    ...carefulOfDifferences(written, terms).filter(({ head }) => head.length > 0),
    ...(hasOwlLists ? owlListRules(terms) : []),
  ];
  const patterns = new Patterns(
    rules.flatMap((rule) => [...rule.body, ...innerAtoms(rule)]),
    terms,
  );
  const compiler = new SqlRules(patterns, new SqlExpressions(terms));
  const levels = levelsOf(rules);
  const compiled = rules.map((rule, position) => {
    const runnable = skolemised({ ...rule, cause: causeOfRule(position) }, terms);
    const computes = runnable.conditions.some(
      ({ target, expression }) => target !== undefined && isCall(expression),
    );
    const invents =
      computes && rule.body.some((atom) => isAbout(atom, affectedBy(rule.head.map(predicateOf), rules)));
    return at(rule, () => ({
      rule,
      invents,
      level: levels[position]!,
      whole: compiler.whole(runnable),
      incremental: compiler.incremental(runnable),
    }));
  });
  const strata = unique(levels)
    .sort((lower, higher) => lower - higher)
    .map((level): Stratum => {
      const starting = compiled.filter((each) => each.level === level);
      const running = compiled.filter((each) => each.level <= level);
      return {
        first: starting.map(({ whole }) => whole),
        next: running.flatMap(({ incremental }) => incremental),
        closed: starting
          .flatMap(({ rule }) => innerAtoms(rule))
          .filter(({ scope }) => scope !== 'stated')
          .map((atom) => patterns.positionOf(atom)),
        mostRounds: running.some(({ invents }) => invents) ? MOST_INVENTING_ROUNDS : undefined,
      };
    });
  return {
    ...request,
    languages: terms.languages,
    patterns: patterns.conditions,
    load: loading(patterns),
    isBad: `kind = ${BAD_LINE}`,
    strata,
    ...writing(request),
  };
}
