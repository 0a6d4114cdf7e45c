/** The ways in which two sources write one value differently: how to see past them, and how to guess them. */
import { unique } from '../collections.js';
import { folded } from '../rules/measures/folding.js';
import { lexicalForm } from '../sources/files/tables/cell-values.js';
import { preferredAddress } from '../terms/addresses.js';
import { numberKindOf } from '../terms/numbers.js';
import {
  iriOf,
  iriText,
  isLiteral,
  literalParts,
  type LiteralParts,
  literalText,
  type TermText,
} from '../terms/term-text.js';
import { XSD_DATE } from '../terms/vocabulary.js';
import type { Cause } from './report.js';
import { type Precision, precisionOf, usualPrecision } from './value-shapes.js';

/** Stands in the place of a datatype for an IRI. */
export const IRI = 'iri';

export const partsOf = (value: TermText): LiteralParts =>
  isLiteral(value) ? literalParts(value) : { lexical: iriOf(value), language: '', datatype: IRI };

const isAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text);
export const namespaceOf = (address: string): string => address.replace(/[^/#]*$/, '');
const asDate = (text: string): string => lexicalForm(text, XSD_DATE) ?? text;

function decoded(address: string): string {
  try {
    return decodeURI(address);
  } catch {
    return address;
  }
}

const DATE_STARTS: Readonly<Record<Precision, RegExp>> = {
  year: /^-?\d{4,}/,
  month: /^-?\d{4,}-\d\d/,
  day: /^-?\d{4,}-\d\d-\d\d/,
  time: /^.*/,
};

type Change = Partial<LiteralParts>;
type Step = readonly [Cause, (parts: LiteralParts) => Change];

/** Words only: to fold a number, a date or an address would make different values equal. */
const onWords = (cause: Cause, change: (text: string) => string): Step => [
  cause,
  ({ lexical, datatype }): Change =>
    datatype || lexical.startsWith('//') || /^[-+]?[\d.]+$/.test(lexical) ? {} : { lexical: change(lexical) },
];

const WORD_STEPS: readonly Step[] = [
  onWords('case', (text) => folded(text, 'case')),
  onWords('accents', (text) => folded(text, 'entities accents')),
  onWords('punctuation', (text) =>
    /\p{L}{3}/u.test(text) ? folded(text, 'punctuation') : folded(text, 'punctuation').replaceAll(' ', ''),
  ),
  onWords('name order', (text) =>
    /\d/.test(text)
      ? text
      : text
          .split(/,\s*|\s/)
          .sort()
          .join(' '),
  ),
];

/** Compares the values of a join's two sides, given a sample of each. */
export class Spellings {
  /** The coarser precision, if the sides are dates of different precisions. */
  readonly coarser: Precision | undefined;
  private readonly steps: readonly Step[];
  /** A value of the right side for each of its commonest shapes. */
  private readonly models: readonly LiteralParts[];

  constructor(left: readonly TermText[], right: readonly TermText[]) {
    const precisions = [left, right].map(usualPrecision);
    const differ = !precisions.includes(undefined) && precisions[0] !== precisions[1];
    this.coarser = (['year', 'month', 'day'] as const).find((each) => differ && precisions.includes(each));
    const { coarser } = this;
    const hasAddresses = [left, right].map((side) => side.some((value) => isAddress(partsOf(value).lexical)));
    const meetsBareIds = right.length > 0 && hasAddresses[0] !== hasAddresses[1];
    const shapes = right.map(partsOf).map((parts) => [parts.language + parts.datatype, parts] as const);
    this.models = [...new Map(shapes).values()].slice(0, 3);
    this.steps = [
      ['language', (): Change => ({ language: '' })],
      [
        'precision',
        ({ lexical }): Change => {
          const start = coarser && DATE_STARTS[coarser].exec(asDate(lexical))?.[0];
          return start ? { lexical: start, datatype: '' } : {};
        },
      ],
      [
        'datatype',
        ({ lexical, datatype }): Change => {
          if (meetsBareIds && isAddress(lexical))
            return { lexical: lexical.slice(namespaceOf(lexical).length), datatype: '' };
          return {
            lexical: numberKindOf(datatype) ? String(Number(lexical)) : asDate(lexical),
            datatype: '',
          };
        },
      ],
      [
        'address form',
        ({ lexical }): Change =>
          isAddress(lexical)
            ? {
                lexical: decoded(preferredAddress(lexical) ?? lexical).replace(
                  /^https?:\/\/(www\.)?(.*?)\/?$/i,
                  '//$2',
                ),
              }
            : {},
      ],
      ...WORD_STEPS,
    ];
  }

  /** Equal for values that differ only in spelling. */
  keyOf(value: TermText, steps: readonly Step[] = this.steps): string {
    const { lexical, language, datatype } = steps.reduce(
      (parts, [, step]) => ({ ...parts, ...step(parts) }),
      partsOf(value),
    );
    return `${language} ${datatype} ${lexical}`;
  }

  /** For two values with one key, the fewest and mildest causes that account for their difference. */
  causesOf(left: TermText, right: TermText): Cause[] {
    const needed = this.steps.reduceRight((kept, step) => {
      const rest = kept.filter((other) => other !== step);
      return this.keyOf(left, rest) === this.keyOf(right, rest) ? rest : kept;
    }, this.steps);
    return needed.map(([cause]) => cause);
  }

  /** How the right side may write a value of the left. */
  guessesFor(value: TermText): TermText[] {
    const own = partsOf(value);
    // Subjects are not sampled, and they are IRIs.
    const models = this.models.length > 0 ? this.models : [{ lexical: '', language: '', datatype: IRI }];
    const guesses = models.flatMap(({ lexical: model, language, datatype }) => {
      if (datatype === IRI) return addressesFor(own.lexical, model).map(iriText);
      const texts = this.textsFor(own.lexical, model);
      return texts
        .flatMap((text) => (datatype ? (lexicalForm(text, datatype) ?? []) : text))
        .map((text) => literalText(text, datatype, language));
    });
    return unique(guesses).filter((guess) => guess !== value);
  }

  private textsFor(text: string, model: string): string[] {
    if (isAddress(text))
      return isAddress(model) ? addressesFor(text, model) : [text.slice(namespaceOf(text).length)];
    const date = asDate(text);
    if (!precisionOf(literalText(date.slice(0, 10)))) return wordingsOf(text);
    const start = (this.coarser && DATE_STARTS[this.coarser].exec(date)?.[0]) ?? date;
    return [start.length === 4 && model.includes('-01-01') ? `${start}-01-01` : start];
  }
}

function addressesFor(text: string, model: string): string[] {
  const namespace = namespaceOf(model);
  if (!isAddress(text)) return namespace ? [namespace + text.trim().replaceAll(' ', '_')] : [];
  const plain = decoded(text);
  return [
    text,
    plain,
    plain.replace(/[^\0-~]+/g, (letters) =>
      Buffer.from(letters).toString('hex').toUpperCase().replace(/../g, '%$&'),
    ),
    preferredAddress(text) ?? text,
    text.replace(/^https?/, (scheme) => (scheme === 'http' ? 'https' : 'http')),
    text.endsWith('/') ? text.slice(0, -1) : `${text}/`,
    ...(namespace ? [namespace + plain.slice(namespaceOf(plain).length)] : []),
  ];
}

function wordingsOf(text: string): string[] {
  const tidy = text.trim().replace(/\s+/g, ' ');
  const turned = tidy.includes(',')
    ? [tidy.replace(/^(.+?), ?(.+)$/, '$2 $1')]
    : [tidy.replace(/^(.+) (\S+)$/, '$2, $1'), tidy.replace(/^(\S+) (.+)$/, '$2 $1')];
  const capitalised = (words: string): string =>
    words.toLowerCase().replace(/(?<![\p{L}\p{M}])\p{L}/gu, (letter) => letter.toUpperCase());
  return [
    ...[tidy, ...turned].flatMap((words) => [words, capitalised(words)]),
    tidy.toLowerCase(),
    tidy.toUpperCase(),
    folded(tidy, 'entities accents'),
    folded(tidy, 'punctuation'),
  ];
}
