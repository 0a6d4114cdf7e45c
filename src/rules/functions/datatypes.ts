/** The value spaces of the OWL 2 RL datatypes, for the built-in rule sets. */
import type Big from 'big.js';
import { areCompatible, asDay } from '../../terms/dates.js';
import { hasInteger, INTEGER_TYPES, numberKindOf } from '../../terms/numbers.js';
import { RDF, RDFS, SW, XSD } from '../../terms/vocabulary.js';
import { canonicalXml } from '../../terms/xml-literal.js';
import {
  builtIn,
  type BuiltIns,
  isLiteralValue,
  number,
  string,
  textOf,
  truth,
  typed,
  type Value,
} from './value.js';

const XML_LITERAL = `${RDF}XMLLiteral`;

type Test = (value: Value) => boolean;

const isExact = (value: Value): value is Value & { amount: Big } =>
  value.kind === 'number' && typeof value.amount !== 'number';
const isWhole = (value: Value): value is Value & { amount: Big } =>
  isExact(value) && value.amount.round().eq(value.amount);
const integers =
  (datatype: string): Test =>
  (value) =>
    isWhole(value) && hasInteger(datatype, value.amount.toFixed());
/** It may have been stated as its midnight. */
const isDay: Test = (value) => value.kind === 'moment' && asDay(value.moment) !== undefined;
const text =
  (pattern: RegExp): Test =>
  ({ kind, language, lexical }) =>
    kind === 'string' && !language && pattern.test(lexical);
const own =
  (name: string, pattern: RegExp = /^/): Test =>
  ({ datatype, lexical }) =>
    datatype === XSD + name && pattern.test(lexical);

const XSD_SPACES: Readonly<Record<string, Test>> = {
  decimal: isExact,
  float: (value) => value.kind === 'number' && value.numberKind === 'float',
  double: (value) => value.kind === 'number' && value.numberKind === 'double',
  boolean: ({ kind }) => kind === 'boolean',
  string: text(/^/),
  normalizedString: text(/^[^\t\n\r]*$/),
  token: text(/^(?! )(?!.* ( |$))[^\t\n\r]*$/s),
  language: text(/^[a-z]{1,8}(-[a-z\d]{1,8})*$/i),
  NMTOKEN: text(/^[\p{L}\p{N}_:.-]+$/u),
  Name: text(/^[\p{L}_:][\p{L}\p{N}_:.-]*$/u),
  NCName: text(/^[\p{L}_][\p{L}\p{N}_.-]*$/u),
  anyURI: own('anyURI'),
  hexBinary: own('hexBinary', /^([\da-f]{2})*$/i),
  base64Binary: own('base64Binary', /^([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i),
  dateTime: (value) => isDay(value) || (value.kind === 'moment' && value.moment.precision === 'time'),
  dateTimeStamp: (value) => isDay(value) || (value.kind === 'moment' && value.moment.zone !== undefined),
};

const SPACES: ReadonlyMap<string, Test> = new Map([
  ...Object.entries(XSD_SPACES).map(([name, test]): [string, Test] => [XSD + name, test]),
  ...INTEGER_TYPES.map((datatype): [string, Test] => [datatype, integers(datatype)]),
  [`${RDFS}Literal`, (): boolean => true],
  [`${RDF}PlainLiteral`, ({ kind }): boolean => kind === 'string'],
  [XML_LITERAL, ({ datatype }): boolean => datatype === XML_LITERAL],
]);

const STRING_TYPES = new Set(
  ['normalizedString', 'token', 'language', 'NMTOKEN', 'Name', 'NCName'].map((name) => XSD + name),
);

function normalised(literal: Value): Value | undefined {
  const { datatype, lexical } = literal;
  if (isExact(literal))
    return number(literal.amount, literal.amount.round().eq(literal.amount) ? 'integer' : 'decimal');
  if (STRING_TYPES.has(datatype)) return string(lexical);
  if (datatype === `${XSD}dateTimeStamp`) return typed(lexical, `${XSD}dateTime`);
  if (datatype === `${XSD}hexBinary`) return typed(lexical.toUpperCase(), datatype);
  if (datatype === `${XSD}base64Binary`) return typed(lexical.replace(/\s/g, ''), datatype);
  if (datatype === XML_LITERAL) {
    const canonical = canonicalXml(lexical);
    return canonical === undefined ? undefined : typed(canonical, datatype);
  }
  if (datatype !== `${RDF}PlainLiteral`) return literal;
  const [, value, tag] = /^(.*)@([a-z]{1,8}(?:-[a-z\d]{1,8})*|)$/is.exec(lexical) ?? [];
  return value === undefined ? undefined : string(value, tag!.toLowerCase());
}

/** One literal for each data value. Nothing for one that is ill-typed, or of a datatype that we do not know. */
function dataValue(literal: Value): Value | undefined {
  const value = isLiteralValue(literal) ? normalised(literal) : undefined;
  const isValid =
    value && (SPACES.get(literal.datatype) ?? (({ kind }: Value): boolean => kind !== 'opaque'))(value);
  return isValid ? value : undefined;
}

function differ(left: Value, right: Value): boolean {
  if (left.kind !== 'moment' || right.kind !== 'moment') return textOf(left) !== textOf(right);
  return !areCompatible(left.moment, right.moment);
}

export const DATATYPES: BuiltIns = {
  [`${SW}dataValue`]: builtIn(dataValue),
  [`${SW}differentValues`]: builtIn((left, right) => {
    const [one, other] = [dataValue(left), dataValue(right)];
    return one && other && truth(differ(one, other));
  }),
  /** An error where it cannot be told. An ill-typed literal is in no value space. */
  [`${SW}inDatatype`]: builtIn((literal, { lexical: datatype }) => {
    const space = SPACES.get(datatype);
    const value = dataValue(literal);
    if (!space || !isLiteralValue(literal)) return undefined;
    return value
      ? truth(space(value))
      : SPACES.has(literal.datatype) || numberKindOf(literal.datatype)
        ? truth(false)
        : undefined;
  }),
};
