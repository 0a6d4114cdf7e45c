import { XSD, XSD_DECIMAL, XSD_DOUBLE, XSD_FLOAT } from './vocabulary.js';

/** In the order of SPARQL's type promotion. */
export const NUMBER_KINDS = ['integer', 'decimal', 'float', 'double'] as const;
export type NumberKind = (typeof NUMBER_KINDS)[number];

type Range = readonly [least: bigint | number, most: bigint | number];

const INTEGER_RANGES: ReadonlyMap<string, Range> = new Map<string, Range>([
  [`${XSD}integer`, [-Infinity, Infinity]],
  [`${XSD}nonPositiveInteger`, [-Infinity, 0]],
  [`${XSD}negativeInteger`, [-Infinity, -1]],
  [`${XSD}nonNegativeInteger`, [0, Infinity]],
  [`${XSD}positiveInteger`, [1, Infinity]],
  ...['Byte', 'Short', 'Int', 'Long'].flatMap((name: string, size: number): [string, Range][] => {
    const values = 2n ** BigInt(8 << size);
    return [
      [XSD + name.toLowerCase(), [-values / 2n, values / 2n - 1n]],
      [`${XSD}unsigned${name}`, [0, values - 1n]],
    ];
  }),
]);

export const INTEGER_TYPES: readonly string[] = [...INTEGER_RANGES.keys()];

/** Whether the datatype is an integer type that has the integer with these canonical digits. */
export function hasInteger(datatype: string, digits: string): boolean {
  const range = INTEGER_RANGES.get(datatype);
  if (!range) return false;
  // Parsing a very long BigInt is slow, and no bound has that many digits.
  const amount = digits.length > 30 ? Number(digits) : BigInt(digits);
  return amount >= range[0] && amount <= range[1];
}

const KINDS: ReadonlyMap<string, NumberKind> = new Map<string, NumberKind>([
  ...INTEGER_TYPES.map((datatype: string): [string, NumberKind] => [datatype, 'integer']),
  [XSD_DECIMAL, 'decimal'],
  [XSD_FLOAT, 'float'],
  [XSD_DOUBLE, 'double'],
]);

export function numberKindOf(datatype: string): NumberKind | undefined {
  return KINDS.get(datatype);
}

/** The canonical lexical form of a number, or nothing if it is ill-formed. */
export function canonicalNumber(lexical: string, kind: NumberKind): string | undefined {
  const text = lexical.trim();
  if (kind === 'float' || kind === 'double') {
    const amount = parseFloating(text);
    return amount === undefined ? undefined : formatFloating(amount, kind);
  }
  const [, sign, whole = '', point, fraction = ''] = /^([+-]?)(\d*)(?:(\.)(\d*))?$/.exec(text) ?? [];
  if (whole + fraction === '' || (point && kind === 'integer')) return undefined;
  const digits = whole.replace(/^0+/, '') || '0';
  const decimals = /^\d*[1-9]/.exec(fraction)?.[0] ?? '0';
  const minus = sign === '-' && (digits !== '0' || decimals !== '0') ? '-' : '';
  return kind === 'integer' ? minus + digits : `${minus}${digits}.${decimals}`;
}

export function parseFloating(text: string): number | undefined {
  if (/^[+-]?INF$/.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|NaN)$/.test(text) ? Number(text) : undefined;
}

export function formatFloating(amount: number, kind: 'float' | 'double'): string {
  const value = kind === 'float' ? shortestFloat(Math.fround(amount)) : amount;
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value < 0 ? '-INF' : 'INF';
  if (Object.is(value, -0)) return '-0.0E0';
  const [mantissa, exponent] = value.toExponential().split('e') as [string, string];
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

/** The number with the fewest digits that still rounds to this 32-bit float. */
function shortestFloat(float: number): number {
  // toPrecision would lose the sign of zero.
  if (float === 0) return float;
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
  return float;
}
