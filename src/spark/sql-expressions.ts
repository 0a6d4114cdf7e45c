/** `FILTER` and `SET` in Spark SQL, where NULL is SPARQL's error. Numbers and dates go to `python/values.py`. */
import { SamewiseError } from '../errors.js';
import { COMPATIBLE_DATES, MAY_BE_ONE } from '../rules/functions/comparison.js';
import { LOG } from '../rules/functions/n3.js';
import { SKOLEM } from '../rules/functions/nodes.js';
import { valueOf } from '../rules/functions/value.js';
import { type Arg, type Call, type Expression, isCall, isVariable, MEANING, STATED } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { inventedNode } from '../terms/invented-nodes.js';
import { iriText } from '../terms/term-text.js';
import { RDF, SW, XSD_BOOLEAN, XSD_INTEGER, XSD_STRING } from '../terms/vocabulary.js';
import { javaPattern } from './java-pattern.js';
import { constant, lexicalOf, literal, quoted, type Sql, startsAs, suffixOf } from './sql-terms.js';

type Template = (...terms: Sql[]) => Sql;

const TESTS_ON_VALUES = new Set([
  '=',
  '<',
  '<=',
  '>',
  '>=',
  'ISNUMERIC',
  `${SW}differentValues`,
  COMPATIBLE_DATES,
  MAY_BE_ONE,
]);
const TESTS_ON_TERMS = new Set(['SAMETERM', `${LOG}equalTo`, `${LOG}notEqualTo`]);
const TERMS_ON_VALUES = new Set([
  '+',
  '-',
  '*',
  '/',
  'unary-',
  'ABS',
  'YEAR',
  'MONTH',
  'DAY',
  'HOURS',
  'MINUTES',
]);

const typed = (value: Sql, datatype: string): Sql =>
  literal(`cast(${value} AS string)`, quoted(`^^${iriText(datatype)}`));
export const integer = (amount: Sql): Sql => typed(amount, XSD_INTEGER);
const TRUE = quoted(`"true"^^${iriText(XSD_BOOLEAN)}`);

const when = (test: Sql, value: Sql): Sql => `CASE WHEN ${test} THEN ${value} END`;
const isString = (term: Sql): Sql => `(${startsAs(term, '"')} AND NOT startswith(${suffixOf(term)}, '^'))`;
const inner = (iri: Sql): Sql => `substring(${iri}, 2, length(${iri}) - 2)`;

const onString =
  (apply: (text: Sql, tag: Sql) => Sql): Template =>
  (term) =>
    when(isString(term), apply(lexicalOf(term), suffixOf(term)));

const onStrings =
  (apply: (text: Sql, part: Sql, tag: Sql) => Sql): Template =>
  (text, part) =>
    when(
      `${isString(text)} AND ${isString(part)} AND ${suffixOf(part)} IN ('', ${suffixOf(text)})`,
      apply(lexicalOf(text), lexicalOf(part), suffixOf(text)),
    );

const around = (cut: (text: Sql, part: Sql) => Sql): Template =>
  onStrings((text, part, tag) => `if(contains(${text}, ${part}), ${literal(cut(text, part), tag)}, '""')`);

const TESTS: Readonly<Record<string, Template>> = {
  SAMETERM: (left, right) => `${left} = ${right}`,
  [`${LOG}equalTo`]: (left, right) => `${left} = ${right}`,
  [`${LOG}notEqualTo`]: (left, right) => `${left} != ${right}`,
  ISIRI: (term) => startsAs(term, '<'),
  ISURI: (term) => startsAs(term, '<'),
  ISBLANK: (term) => startsAs(term, '_'),
  ISLITERAL: (term) => startsAs(term, '"'),
  BOUND: (term) => `${term} IS NOT NULL`,
  STRSTARTS: onStrings((text, part) => `startswith(${text}, ${part})`),
  STRENDS: onStrings((text, part) => `endswith(${text}, ${part})`),
  CONTAINS: onStrings((text, part) => `contains(${text}, ${part})`),
  LANGMATCHES: onStrings(
    (tag, range) =>
      `if(${range} = '*', ${tag} != '', startswith(lower(${tag} || '-'), lower(${range} || '-')))`,
  ),
};

const TERMS: Readonly<Record<string, Template>> = {
  COALESCE: (...terms) => `coalesce(${[...terms, 'cast(NULL AS string)'].join(', ')})`,
  STR: (term) =>
    `CASE WHEN ${startsAs(term, '"')} THEN ${literal(lexicalOf(term))} WHEN ${startsAs(term, '<')} THEN ${literal(inner(term))} END`,
  IRI: (term) =>
    `CASE WHEN ${startsAs(term, '<')} THEN ${term} WHEN ${term} RLIKE ${quoted('^"[A-Za-z][A-Za-z0-9+.-]*:[^\\x00- <>"{}|^`\\\\]*"\\z')} THEN concat('<', ${lexicalOf(term)}, '>') END`,
  LANG: (term) =>
    when(
      startsAs(term, '"'),
      literal(`if(${isString(term)}, substring_index(substring(${suffixOf(term)}, 2), '--', 1), '')`),
    ),
  DATATYPE: (term) => {
    const suffix = suffixOf(term);
    const [plain, directed, tagged] = [XSD_STRING, `${RDF}dirLangString`, `${RDF}langString`].map((iri) =>
      quoted(iriText(iri)),
    );
    return when(
      startsAs(term, '"'),
      `CASE WHEN ${suffix} = '' THEN ${plain} WHEN startswith(${suffix}, '^') THEN substring(${suffix}, 3) WHEN contains(${suffix}, '--') THEN ${directed} ELSE ${tagged} END`,
    );
  },
  STRLEN: onString((text) => integer(`length(${text})`)),
  UCASE: onString((text, tag) => literal(`upper(${text})`, tag)),
  LCASE: onString((text, tag) => literal(`lower(${text})`, tag)),
  MD5: onString((text) => literal(`md5(${text})`)),
  SHA1: onString((text) => literal(`sha1(${text})`)),
  SHA256: onString((text) => literal(`sha2(${text}, 256)`)),
  STRBEFORE: around((text, part) => `substring(${text}, 1, instr(${text}, ${part}) - 1)`),
  STRAFTER: around((text, part) => `substring(${text}, instr(${text}, ${part}) + length(${part}))`),
  CONCAT: (...parts) => {
    const tags = `array(${parts.map(suffixOf).join(', ')})`;
    return parts.length === 0
      ? `'""'`
      : when(
          parts.map(isString).join(' AND '),
          literal(
            `concat(${parts.map(lexicalOf).join(', ')})`,
            `if(array_min(${tags}) = array_max(${tags}), array_min(${tags}), '')`,
          ),
        );
  },
  [SKOLEM]: (...terms) => `concat(${quoted(inventedNode(''))}, md5(to_json(array(${terms.join(', ')}))))`,
};

export function untranslatable(what: string): SamewiseError {
  return new SamewiseError(
    'rule-unsupported',
    `${what} cannot run on Spark`,
    'Saturate without --spark, or leave the rule out. docs/spark.md lists what can.',
  );
}

export const columnOf = (variable: Arg): Sql => `v${~variable}`;

export class SqlExpressions {
  constructor(private readonly terms: Dictionary) {}

  /** A boolean. */
  test(expression: Expression): Sql {
    return (
      (isCall(expression) && this.ownTest(expression)) ||
      `(on_values('holds', ${this.term(expression)}) = ${TRUE})`
    );
  }

  term(expression: Expression): Sql {
    if (!isCall(expression))
      return isVariable(expression) ? columnOf(expression) : constant(this.terms.text(expression));
    const { name, args } = expression;
    if (TERMS_ON_VALUES.has(name)) return this.onValues(expression);
    if (Object.hasOwn(TERMS, name)) return this.filled(TERMS[name]!, args);
    if (name === 'IF')
      return `CASE ${this.test(args[0]!)} WHEN true THEN ${this.term(args[1]!)} WHEN false THEN ${this.term(args[2]!)} END`;
    if (name === 'SUBSTR') return this.substring(args);
    const test = this.ownTest(expression);
    if (!test) throw untranslatable(name.includes(':') ? `<${name}>` : name);
    return typed(test, XSD_BOOLEAN);
  }

  /** The same, but with a constant in canonical form. */
  joinTerm(expression: Expression): Sql {
    return this.term(this.canonical(expression));
  }

  private canonical(expression: Expression): Expression {
    return isCall(expression) || isVariable(expression) ? expression : this.terms.canonical(expression);
  }

  private ownTest(call: Call): Sql | undefined {
    const { name, args } = call;
    if (name === STATED) return 'true';
    if (name === MEANING) return this.test(args[1]!);
    if (TESTS_ON_TERMS.has(name))
      return this.filled(
        TESTS[name]!,
        args.map((arg) => this.canonical(arg)),
      );
    if (name === '!') return `(NOT ${this.test(args[0]!)})`;
    if (name === '!=') return `(NOT ${this.test({ name: '=', args })})`;
    if (name === '&&' || name === '||')
      return `(${args.map((arg) => this.test(arg)).join(name === '&&' ? ' AND ' : ' OR ') || 'false'})`;
    const hasIri = args.some((arg) => !isCall(arg) && !isVariable(arg) && this.terms.isIri(arg));
    if (name === '=' && hasIri) return this.filled(TESTS.SAMETERM!, args);
    if (TESTS_ON_VALUES.has(name)) return `(${this.onValues(call)} = ${TRUE})`;
    if (name === 'REGEX') return this.regex(args);
    return Object.hasOwn(TESTS, name) ? this.filled(TESTS[name]!, args) : undefined;
  }

  private onValues({ name, args }: Call): Sql {
    return `on_values(${[quoted(name), ...args.map((arg) => this.term(arg))].join(', ')})`;
  }

  /** A template repeats its arguments. So computed ones are named once, by a function over a list of one. */
  private filled(template: Template, args: readonly Expression[]): Sql {
    const terms = args.map((arg) => this.term(arg));
    if (!args.some(isCall)) return `(${template(...terms)})`;
    return `transform(array(array(${terms.join(', ')})), given -> ${template(...terms.map((_, place) => `given[${place}]`))})[0]`;
  }

  private fixed(expression: Expression, kind: 'string' | 'number', what: string): string {
    const value =
      isCall(expression) || isVariable(expression) ? undefined : valueOf(this.terms.text(expression));
    if (value?.kind !== kind) throw untranslatable(`${what} other than a constant ${kind}`);
    return value.lexical;
  }

  private regex([text, ...rest]: readonly Expression[]): Sql {
    const [pattern, flags = ''] = rest.map((arg) =>
      this.fixed(arg, 'string', 'REGEX with a pattern or flags'),
    );
    const translated = javaPattern(pattern!, flags);
    if (translated === undefined)
      throw untranslatable('REGEX with the m flag, a word boundary, a back reference or a look-behind');
    return this.filled(
      onString((lexical) => `${lexical} RLIKE ${quoted(translated)}`),
      [text!],
    );
  }

  private substring([text, ...rest]: readonly Expression[]): Sql {
    const [start, length = Infinity] = rest.map((arg) =>
      Math.round(Number(this.fixed(arg, 'number', 'SUBSTR with a position'))),
    );
    const [from, to] = [start!, start! + length].map((place) => Math.min(Math.max(place, 1), 2 ** 30));
    return this.filled(
      onString((lexical, tag) => literal(`substring(${lexical}, ${from}, ${Math.max(0, to! - from!)})`, tag)),
      [text!],
    );
  }
}
