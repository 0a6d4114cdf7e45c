import fc from 'fast-check';
import { literalText } from '../../src/terms/term-text.js';
import { XSD } from '../../src/terms/vocabulary.js';

const typed = (types: string, lexical: fc.Arbitrary<string>) =>
  fc
    .tuple(lexical, fc.constantFrom(...types.split(' ')))
    .map(([text, type]) => literalText(text, XSD + type));
const joined = (...parts: string[][]) =>
  fc.tuple(...parts.map((choices) => fc.constantFrom(...choices))).map((chosen) => chosen.join(''));

const YEARS = ['2000', '1900', '99', '-0004', '0', '12345'];
const ZONES = ['', '', 'Z', '+00:00', '-05:30', '+14:00', '+15:00'];
const DAYS = [YEARS, ['-1', '-2', '-02', '-12', '-0'], ['-1', '-28', '-29', '-31']];

/** Literals in N-Triples: odd spellings, ill-formed values, and text that could break a quotation. */
export const awkwardLiteral = fc.oneof(
  typed(
    'integer int unsignedByte decimal double float',
    joined(
      ['', '', '+', '-', ' '],
      ['', '0', '042', '1', '2097152', '9'.repeat(45)],
      ['', '', '.', '.0', '.250'],
      ['', '', '', 'e3', 'E-400', ' '],
    ),
  ),
  typed(
    'double float',
    fc.oneof(
      fc.double().map(String),
      fc.float().map(String),
      fc.constantFrom('INF', '-INF', '+INF', 'NaN', '-0'),
    ),
  ),
  typed('boolean', fc.constantFrom('1', '0', 'true', ' false', 'TRUE')),
  typed('date', joined(...DAYS, ZONES)),
  typed(
    'dateTime dateTimeStamp',
    joined(...DAYS, ['T00:00', 'T24:00', 'T10:30'], [':00', ':00.000', ':10.50'], ZONES),
  ),
  typed('gYear gYearMonth', joined(YEARS, ['', '-1', '-01-01T00:00:00'], ZONES)),
  fc
    .tuple(
      fc.array(
        fc.constantFrom(
          'a',
          'K',
          'é',
          'e\u0301',
          'ß',
          'ı',
          '😀',
          '\uFF5E',
          '"',
          '\\',
          '\\n',
          '\n',
          '\t',
          "'",
          '${x}',
          ' ',
          ' .',
          '#',
        ),
        { maxLength: 4 },
      ),
      fc.constantFrom(
        '',
        '',
        '@en',
        '@EN-gb',
        '@fr',
        `^^<${XSD}string>`,
        `^^<${XSD}anyURI>`,
        '^^<urn:unknown>',
      ),
    )
    .map(([parts, suffix]) => literalText(parts.join('')) + suffix),
);
