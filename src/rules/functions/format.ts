/** `string:format`, whose template is that of C's `sprintf`. */
import Big from 'big.js';

const FIELD = /%(?:%|([-+0#]*)(\d*|\*)(?:\.(\d*|\*))?([a-zA-Z(]))/g;
const KNOWN_FIELD = /^%[-+0]*\d{0,3}(\.\d{0,3})?[sdifexXo]$/;
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, x: 16, X: 16, o: 8 };
const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;

/** Why the template cannot be filled with so many values, if it cannot. */
export function formatProblem(template: string, valueCount: number): string | undefined {
  const fields = (template.match(FIELD) ?? []).filter((field) => field !== '%%');
  const unknown = fields.find((field) => !KNOWN_FIELD.test(field));
  if (unknown) return `has no field ${unknown}`;
  return fields.length > valueCount ? `has no value for its field ${fields[valueCount]}` : undefined;
}

function digitsOf(amount: Big, conversion: string, precision: number | undefined): string {
  if (conversion === 'f') return amount.toFixed(precision ?? 6, Big.roundHalfEven);
  if (conversion === 'e')
    return amount.toExponential(precision ?? 6, Big.roundHalfEven).replace(/(?<=e[+-])\d$/, '0$&');
  const digits = BigInt(amount.toFixed(0, Big.roundDown)).toString(RADIXES[conversion]);
  return (conversion === 'X' ? digits.toUpperCase() : digits).padStart(precision ?? 0, '0');
}

function filled(
  [, flags = '', width, places, conversion]: RegExpMatchArray,
  value: string,
): string | undefined {
  const precision = places === undefined ? undefined : Number(places);
  const aligned = (text: string): string => {
    const padding = ' '.repeat(Math.max(0, Number(width) - [...text].length));
    return flags.includes('-') ? text + padding : padding + text;
  };
  if (conversion === 's') return aligned([...value].slice(0, precision).join(''));
  if (!NUMERAL.test(value)) return undefined;
  const written = new Big(value.replace(/^\+/, ''));
  const amount = conversion! in RADIXES ? written.round(0, Big.roundDown) : written;
  const plus = flags.includes('+') ? '+' : '';
  const sign = amount.lt(0) ? '-' : plus;
  const zeroedWidth = flags.includes('0') && !flags.includes('-') ? Number(width) - sign.length : 0;
  return aligned(sign + digitsOf(amount.abs(), conversion!, precision).padStart(zeroedWidth, '0'));
}

/** Nothing if the template is faulty, or a numeric field gets no number. */
export function format(template: string, values: readonly string[]): string | undefined {
  if (formatProblem(template, values.length)) return undefined;
  let used = 0;
  const texts = Array.from(template.matchAll(FIELD), (field) =>
    field[0] === '%%' ? '%' : filled(field, values[used++]!),
  );
  return texts.includes(undefined) ? undefined : template.replace(FIELD, () => texts.shift()!);
}
