/**
 * N3's built-ins, as functions named by their IRIs. They differ from SPARQL's in being lenient: `math:`
 * reads numbers out of strings, and `string:` takes the text of any IRI or literal.
 */
import Big from 'big.js';
import { XSD } from '../../terms/vocabulary.js';
import { ARITHMETIC, binary } from './arithmetic.js';
import { compareStrings, ordering as strictOrdering, sameTerm } from './comparison.js';
import { castToNumber, castToString, CONVERSIONS } from './conversion.js';
import { format } from './format.js';
import { TIME_FUNCTIONS } from './n3-time.js';
import { compilePattern } from './patterns.js';
import { percentEncode, STRINGS } from './strings.js';
import {
  builtIn,
  type BuiltIn,
  type BuiltIns,
  integer,
  iri,
  number,
  type Result,
  string,
  truth,
  typed,
  type Value,
} from './value.js';

export const MATH = 'http://www.w3.org/2000/10/swap/math#';
export const STRING = 'http://www.w3.org/2000/10/swap/string#';
export const LOG = 'http://www.w3.org/2000/10/swap/log#';
export const LIST = 'http://www.w3.org/2000/10/swap/list#';
export const TIME = 'http://www.w3.org/2000/10/swap/time#';
const CRYPTO = 'http://www.w3.org/2000/10/swap/crypto#';

export const N3_ORDERINGS: readonly string[] = [
  'lessThan',
  'greaterThan',
  'notLessThan',
  'notGreaterThan',
].map((name) => MATH + name);

function asNumber(value: Value): Result {
  if (value.kind !== 'string') return value.kind === 'number' ? value : undefined;
  return ['integer', 'decimal', 'double']
    .map((type) => typed(value.lexical, XSD + type))
    .find(({ kind }) => kind === 'number');
}

function coercing(coerce: (value: Value) => Result, { apply, minArgs, maxArgs }: BuiltIn): BuiltIn {
  const coerced = (...args: Value[]): Result => {
    const values = args.map(coerce);
    return values.every((value) => value !== undefined) ? apply(...values) : undefined;
  };
  return builtIn(coerced, minArgs, maxArgs);
}

const numeric = (inner: BuiltIn): BuiltIn => coercing(asNumber, inner);

function textual(
  apply: (...texts: string[]) => Result,
  minArgs: number = apply.length,
  maxArgs: number = minArgs,
): BuiltIn {
  return coercing(
    castToString,
    builtIn((...args) => apply(...args.map(({ lexical }) => lexical)), minArgs, maxArgs),
  );
}

function fold(operator: string, unit: number): BuiltIn {
  const step = (total: Result, value: Value): Result => total && ARITHMETIC[operator]!.apply(total, value);
  return numeric(builtIn((...args) => args.reduce(step, integer(unit)), 0, Infinity));
}

/** Dates compare too, as they do in EYE. */
const ordering = (accept: (order: number) => boolean): BuiltIn =>
  coercing((value) => (value.kind === 'moment' ? value : asNumber(value)), strictOrdering(accept));

function real(apply: (amount: number) => number): BuiltIn {
  return numeric(
    builtIn((value) => (value.kind === 'number' ? number(apply(Number(value.amount)), 'double') : undefined)),
  );
}

function whole(rounding: string): BuiltIn {
  return numeric(builtIn((value) => castToNumber(ARITHMETIC[rounding]!.apply(value)!, 'integer')));
}

/** Of integers only, and with the sign of the divisor. */
function remainder(dividend: Value, divisor: Value): Result {
  if ([dividend, divisor].some((value) => value.kind !== 'number' || value.numberKind !== 'integer'))
    return undefined;
  const [left, right] = [BigInt(dividend.lexical), BigInt(divisor.lexical)];
  return right === 0n ? undefined : integer(new Big(String(((left % right) + right) % right)));
}

/** Rounds down, so that it fits `remainder`. */
function integerQuotient(dividend: Value, divisor: Value): Result {
  const rest = remainder(dividend, divisor);
  return (
    rest &&
    integer(new Big(String((BigInt(dividend.lexical) - BigInt(rest.lexical)) / BigInt(divisor.lexical))))
  );
}

function arcTangent(rise: Value, run: Value): Result {
  if (rise.kind !== 'number' || run.kind !== 'number') return undefined;
  return number(Math.atan2(Number(rise.amount), Number(run.amount)), 'double');
}

function power(base: Big, exponent: Big): Big | undefined {
  const times = exponent.toNumber();
  if (Number.isInteger(times) && times >= 0 && times * base.c.length <= 2000) return base.pow(times);
  const approximate = base.toNumber() ** times;
  return Number.isFinite(approximate) ? new Big(approximate) : undefined;
}

function exponentiation(base: Value, exponent: Value): Result {
  const isNegative = exponent.kind === 'number' && Number(exponent.amount) < 0;
  return binary(power, Math.pow, isNegative ? 'decimal' : 'integer').apply(base, exponent);
}

const TRIGONOMETRY = [
  'sin',
  'cos',
  'tan',
  'sinh',
  'cosh',
  'tanh',
  'asin',
  'acos',
  'atan',
  'asinh',
  'acosh',
  'atanh',
] as const;

const MATH_RELATIONS: BuiltIns = {
  equalTo: ordering((order) => order === 0),
  notEqualTo: ordering((order) => order !== 0),
  lessThan: ordering((order) => order < 0),
  greaterThan: ordering((order) => order > 0),
  notLessThan: ordering((order) => !(order < 0)),
  notGreaterThan: ordering((order) => !(order > 0)),
};

const MATH_FUNCTIONS: BuiltIns = {
  sum: fold('+', 0),
  product: fold('*', 1),
  difference: numeric(ARITHMETIC['-']!),
  quotient: numeric(ARITHMETIC['/']!),
  remainder: numeric(builtIn(remainder)),
  integerQuotient: numeric(builtIn(integerQuotient)),
  atan2: numeric(builtIn(arcTangent)),
  degrees: real((radians) => (radians * 180) / Math.PI),
  radians: real((degrees) => (degrees * Math.PI) / 180),
  exponentiation: numeric(builtIn(exponentiation)),
  negation: numeric(ARITHMETIC['unary-']!),
  absoluteValue: numeric(ARITHMETIC.ABS!),
  rounded: numeric(ARITHMETIC.ROUND!),
  floor: whole('FLOOR'),
  ceiling: whole('CEIL'),
  ...Object.fromEntries(TRIGONOMETRY.map((name) => [name, real((amount) => Math[name](amount))])),
};

function matches(text: string, pattern: string, wanted: boolean): Result {
  const compiled = compilePattern(pattern);
  return compiled && truth(compiled.test(text) === wanted);
}

function scrape(text: string, pattern: string): Result {
  const compiled = compilePattern(pattern);
  const match = compiled?.groupsIn(text);
  return match?.[1] === undefined ? undefined : string(match[1]);
}

function formatted(template: string, ...values: string[]): Result {
  const text = format(template, values);
  return text === undefined ? undefined : string(text);
}

const roughly = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ').trim();

const STRING_RELATIONS: BuiltIns = {
  contains: textual((text, part) => truth(text.includes(part))),
  containsIgnoringCase: textual((text, part) => truth(text.toLowerCase().includes(part.toLowerCase()))),
  containsRoughly: textual((text, part) => truth(roughly(text).includes(roughly(part)))),
  startsWith: textual((text, part) => truth(text.startsWith(part))),
  endsWith: textual((text, part) => truth(text.endsWith(part))),
  equalIgnoringCase: textual((left, right) => truth(left.toLowerCase() === right.toLowerCase())),
  notEqualIgnoringCase: textual((left, right) => truth(left.toLowerCase() !== right.toLowerCase())),
  lessThan: textual((left, right) => truth(compareStrings(left, right) < 0)),
  greaterThan: textual((left, right) => truth(compareStrings(left, right) > 0)),
  notLessThan: textual((left, right) => truth(compareStrings(left, right) >= 0)),
  notGreaterThan: textual((left, right) => truth(compareStrings(left, right) <= 0)),
  matches: textual((text, pattern) => matches(text, pattern, true)),
  notMatches: textual((text, pattern) => matches(text, pattern, false)),
};

const STRING_FUNCTIONS: BuiltIns = {
  concatenation: textual((...parts) => string(parts.join('')), 0, Infinity),
  format: textual(formatted, 1, Infinity),
  replace: coercing(castToString, builtIn(STRINGS.REPLACE!.apply, 3)),
  scrape: textual(scrape),
  length: coercing(castToString, STRINGS.STRLEN!),
  lowerCase: coercing(castToString, STRINGS.LCASE!),
  upperCase: coercing(castToString, STRINGS.UCASE!),
  encodeForURI: textual((text) => string(percentEncode(text, /[^\w.!~*'()#-]/gu))),
  encodeForFragID: textual((text) => string(percentEncode(text, /[^\w./-]/gu))),
};

const LOG_RELATIONS: BuiltIns = {
  equalTo: builtIn((left, right) => truth(sameTerm(left, right))),
  notEqualTo: builtIn((left, right) => truth(!sameTerm(left, right))),
};

const LOG_FUNCTIONS: BuiltIns = {
  dtlit: CONVERSIONS.STRDT!,
  langlit: CONVERSIONS.STRLANG!,
  uri: builtIn((value) => (value.kind === 'iri' ? string(value.lexical) : undefined)),
  racine: builtIn((value) => (value.kind === 'iri' ? iri(value.lexical.split('#')[0]!) : value)),
};

const CRYPTO_FUNCTIONS: BuiltIns = Object.fromEntries(
  Object.entries({ md5: 'MD5', sha: 'SHA1', sha256: 'SHA256', sha512: 'SHA512' }).map(([name, digest]) => [
    name,
    textual((text) => STRINGS[digest]!.apply(string(text))),
  ]),
);

function within(namespace: string, builtIns: BuiltIns): BuiltIns {
  return Object.fromEntries(
    Object.entries(builtIns).map(([name, definition]) => [namespace + name, definition]),
  );
}

/** Tests of a subject against an object. */
export const N3_RELATIONS: BuiltIns = {
  ...within(MATH, MATH_RELATIONS),
  ...within(STRING, STRING_RELATIONS),
  ...within(LOG, LOG_RELATIONS),
};

/** From a subject, or the members of a list, to an object. */
export const N3_FUNCTIONS: BuiltIns = {
  ...within(MATH, MATH_FUNCTIONS),
  ...within(STRING, STRING_FUNCTIONS),
  ...within(LOG, LOG_FUNCTIONS),
  ...within(TIME, TIME_FUNCTIONS),
  ...within(CRYPTO, CRYPTO_FUNCTIONS),
};
