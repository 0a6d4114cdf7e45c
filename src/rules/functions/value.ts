/** What expressions compute with: terms, with the value of each well-formed literal already parsed. */
import Big from 'big.js';
import { parseBoolean } from '../../terms/canonical.js';
import { type Moment, parseMoment } from '../../terms/dates.js';
import {
  canonicalNumber,
  formatFloating,
  type NumberKind,
  numberKindOf,
  parseFloating,
} from '../../terms/numbers.js';
import {
  iriOf,
  iriText,
  isBlank,
  isIri,
  isLiteral,
  literalParts,
  type LiteralParts,
  literalText,
  type TermText,
} from '../../terms/term-text.js';
import { XSD, XSD_BOOLEAN } from '../../terms/vocabulary.js';

export interface NumberValue extends LiteralParts {
  readonly kind: 'number';
  readonly numberKind: NumberKind;
  /** Exact for integers and decimals. */
  readonly amount: Big | number;
}

export interface MomentValue extends LiteralParts {
  readonly kind: 'moment';
  readonly moment: Moment;
}

/** `opaque` is an ill-formed literal, or one of a datatype that we do not know. */
interface PlainValue extends LiteralParts {
  readonly kind: 'iri' | 'blank' | 'triple' | 'string' | 'boolean' | 'opaque';
}

export type Value = NumberValue | MomentValue | PlainValue;

/** A value, or `undefined` for SPARQL's error. */
export type Result = Value | undefined;

export interface BuiltIn {
  readonly minArgs: number;
  readonly maxArgs: number;
  readonly apply: (...args: Value[]) => Result;
}

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

/** A function that takes as many arguments as `apply` declares, unless a range is given. */
export function builtIn(
  apply: BuiltIn['apply'],
  minArgs: number = apply.length,
  maxArgs: number = minArgs,
): BuiltIn {
  return { apply, minArgs, maxArgs };
}

const plain = (
  kind: PlainValue['kind'],
  lexical: string,
  datatype: string = '',
  language: string = '',
): Value => ({
  kind,
  lexical,
  language,
  datatype,
});

export const TRUE: Value = plain('boolean', 'true', XSD_BOOLEAN);
export const FALSE: Value = plain('boolean', 'false', XSD_BOOLEAN);

export function truth(holds: boolean | undefined): Result {
  if (holds === undefined) return undefined;
  return holds ? TRUE : FALSE;
}

export const iri = (text: string): Value => plain('iri', text);
export const string = (text: string, language: string = ''): Value => plain('string', text, '', language);

const XSD_DOUBLE = `${XSD}double`;

/** Most doubles are scores, which are compared and never written. So the text waits until it is asked for. */
class Double implements NumberValue {
  readonly kind = 'number';
  readonly numberKind = 'double';
  readonly language = '';
  readonly datatype = XSD_DOUBLE;

  constructor(readonly amount: number) {}

  get lexical(): string {
    return formatFloating(this.amount, 'double');
  }
}

export function number(amount: Big | number, numberKind: NumberKind): NumberValue {
  if (numberKind === 'double') return new Double(Number(amount));
  const parts = { kind: 'number', numberKind, language: '', datatype: XSD + numberKind } as const;
  if (numberKind === 'float') {
    const lexical = formatFloating(Number(amount), numberKind);
    return { ...parts, lexical, amount: parseFloating(lexical)! };
  }
  const exact = new Big(amount);
  return { ...parts, lexical: canonicalNumber(exact.toFixed(), numberKind)!, amount: exact };
}

export const integer = (amount: Big | number): NumberValue => number(amount, 'integer');

export function typed(lexical: string, datatype: string): Value {
  if (datatype === '' || datatype === `${XSD}string`) return string(lexical);
  const numberKind = numberKindOf(datatype);
  const digits = numberKind && canonicalNumber(lexical, numberKind);
  if (numberKind && digits) {
    const amount =
      numberKind === 'integer' || numberKind === 'decimal' ? new Big(digits) : parseFloating(digits)!;
    return { kind: 'number', numberKind, amount, lexical: digits, language: '', datatype };
  }
  const moment = parseMoment(lexical, datatype);
  if (moment) return { kind: 'moment', moment, lexical, language: '', datatype };
  return (datatype === XSD_BOOLEAN && truth(parseBoolean(lexical))) || plain('opaque', lexical, datatype);
}

export function valueOf(text: TermText): Value {
  if (isIri(text)) return iri(iriOf(text));
  if (!isLiteral(text)) return plain(isBlank(text) ? 'blank' : 'triple', text);
  const { lexical, language, datatype } = literalParts(text);
  return language ? string(lexical, language) : typed(lexical, datatype);
}

export function textOf({ kind, lexical, datatype, language }: Value): TermText {
  if (kind === 'iri') return iriText(lexical);
  return kind === 'blank' || kind === 'triple' ? lexical : literalText(lexical, datatype, language);
}

export const isLiteralValue = ({ kind }: Value): boolean =>
  kind !== 'iri' && kind !== 'blank' && kind !== 'triple';

/** SPARQL's effective boolean value. */
export function holds(value: Result): boolean | undefined {
  switch (value?.kind) {
    case 'boolean':
      return value === TRUE;
    case 'string':
      return value.lexical !== '';
    case 'number':
      return typeof value.amount === 'number' ? Boolean(value.amount) : !value.amount.eq(0);
    case 'opaque':
      return value.datatype === XSD_BOOLEAN || numberKindOf(value.datatype) ? false : undefined;
    default:
      return undefined;
  }
}
