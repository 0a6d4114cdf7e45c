/** A key is in canonical form, and an endpoint may hold any spelling of it. This is how to ask for them all. */
import type * as RDF from '@rdfjs/types';
import type { Expression, VariableTerm } from 'sparqljs';
import { parseBoolean } from '../../terms/canonical.js';
import { isCalendarType, parseMoment } from '../../terms/dates.js';
import { canonicalNumber, hasInteger, numberKindOf } from '../../terms/numbers.js';
import {
  factory,
  iriOf,
  isIri,
  isLiteral,
  literalParts,
  type LiteralParts,
  type TermText,
} from '../../terms/term-text.js';
import { SW, XSD_BOOLEAN, XSD_DATE, XSD_INTEGER, XSD_STRING } from '../../terms/vocabulary.js';
import { calendarSpellings, numberSpellings, type Spelling } from './listed-spellings.js';
import { operation, plain } from './sparql-text.js';

/**
 * A `period` is a year or a month, and an `oddDate` is ill-formed. A `text` is an infinite or ill-formed number or
 * boolean, which a query can name only by its text, so that no index can look it up.
 */
export type ValueKind =
  'iri' | 'string' | 'day' | 'time' | 'period' | 'oddDate' | 'number' | 'boolean' | 'text' | 'unaskable';

const CALENDAR_KINDS: readonly ValueKind[] = ['day', 'time', 'period', 'oddDate'];

type Constant = RDF.NamedNode | RDF.Literal;

/** Virtuoso takes a list of one literal for an equation, and reports the query's term in place of its own. */
const FILLER = factory.namedNode(`${SW}none`);

/** Among dates an IRI will not do: under some query plans Virtuoso tries to convert it, and fails. */
const DATE_FILLER = factory.literal('9876-12-31', factory.namedNode(XSD_DATE));

const isAskableIri = (iri: string): boolean => /^[a-z][a-z\d+.-]*:[^\0- <>"{}|^`\\\p{Cs}]*$/iu.test(iri);

export function kindOfValue(text: TermText): ValueKind {
  if (!isLiteral(text)) return isIri(text) && isAskableIri(iriOf(text)) ? 'iri' : 'unaskable';
  const { lexical, datatype, language } = literalParts(text);
  if (
    /[\0\p{Cs}]/u.test(lexical) ||
    !/^([a-z]+(-[a-z\d]+)*)?$/.test(language) ||
    (datatype && !isAskableIri(datatype))
  )
    return 'unaskable';
  const numberKind = numberKindOf(datatype);
  // Virtuoso refuses a whole query for one ill-formed number, and cannot compare text beyond ASCII.
  const isAscii = /^[ -~]*$/.test(lexical);
  const byText = isAscii ? 'text' : 'unaskable';
  if (numberKind) {
    const digits = canonicalNumber(lexical, numberKind);
    const isInRange = numberKind !== 'integer' || (digits !== undefined && hasInteger(datatype, digits));
    return digits && isInRange && !/INF|NaN/.test(lexical) ? 'number' : byText;
  }
  if (datatype === XSD_BOOLEAN) return parseBoolean(lexical) === undefined ? byText : 'boolean';
  if (!isCalendarType(datatype)) return 'string';
  const precision = parseMoment(lexical, datatype)?.precision;
  if (!precision) return isAscii ? 'oddDate' : 'unaskable';
  return precision === 'year' || precision === 'month' ? 'period' : precision;
}

/** Whether the value is a day or an integer, which sources write in several datatypes. */
export function hasSeveralTypes(text: TermText): boolean {
  const kind = kindOfValue(text);
  return kind === 'day' || (kind === 'number' && literalParts(text).datatype === XSD_INTEGER);
}

/** `en-gb` also as `en-GB`, and `zh-hans` as `zh-Hans`. */
function tagSpellings(tag: string): string[] {
  const customary = tag.replace(/(?<=-)([a-z]{2}\b|[a-z](?=[a-z]{3}\b))/g, (part) => part.toUpperCase());
  return [...new Set([tag, customary])];
}

function stringForms(
  { lexical, datatype, language }: LiteralParts,
  languages: readonly string[],
): Constant[] {
  return [...new Set([lexical, lexical.normalize('NFD')])].flatMap((value) => {
    if (datatype) return [factory.literal(value, factory.namedNode(datatype))];
    const tagged = (language ? [language] : languages)
      .flatMap(tagSpellings)
      .map((tag) => ({ ...plain(value), language: tag }));
    return language
      ? tagged
      : [plain(value), factory.literal(value, factory.namedNode(XSD_STRING)), ...tagged];
  });
}

function typedForms({ lexical, datatype }: LiteralParts): Spelling[] {
  const numberKind = numberKindOf(datatype);
  if (numberKind) return numberSpellings(lexical, datatype, numberKind);
  if (datatype === XSD_BOOLEAN)
    return [lexical, parseBoolean(lexical) ? '1' : '0'].map((spelled) => [spelled, datatype]);
  const precision = parseMoment(lexical, datatype)?.precision;
  return precision ? calendarSpellings(lexical, datatype, precision) : [[lexical, datatype]];
}

const literalOf = ([lexical, datatype]: Spelling): Constant =>
  factory.literal(lexical, factory.namedNode(datatype));

const fillerFor = (kind: ValueKind): Constant => (CALENDAR_KINDS.includes(kind) ? DATE_FILLER : FILLER);

/** The values in their canonical form alone, for a server to compare by value. */
export function canonicalTerms(texts: readonly TermText[], kind: ValueKind): Constant[] {
  const terms = texts.map(literalParts).map(({ lexical, datatype }) => literalOf([lexical, datatype]));
  return [...terms, fillerFor(kind)];
}

/** The terms under which an index is asked for some values, which are of any one kind but `text`. */
export function spellingsOf(
  texts: readonly TermText[],
  kind: ValueKind,
  languages: readonly string[],
): Constant[] {
  if (kind === 'iri') return texts.map((text) => factory.namedNode(iriOf(text)));
  const forms = texts
    .map(literalParts)
    .flatMap((parts) =>
      kind === 'string' ? stringForms(parts, languages) : typedForms(parts).map(literalOf),
    );
  return [...forms, fillerFor(kind)];
}

/** A test that holds where the variable has one of the values, however spelled, and may hold for a few others. */
export function isAmong(
  target: VariableTerm,
  texts: readonly TermText[],
  kind: ValueKind,
  languages: readonly string[],
): Expression {
  if (kind === 'iri' || kind === 'string')
    return operation('in', target, spellingsOf(texts, kind, languages));
  const parts = texts.map(literalParts);
  if (kind === 'day' || kind === 'period') {
    const starts = parts.map(({ lexical }) => lexical.replace(/(?<!\d)0*(?=\d)/g, '0*'));
    return operation('regex', operation('str', target), plain(`^(${starts.join('|')})([^0-9]|$)`));
  }
  if (kind === 'text' || kind === 'oddDate')
    return operation('in', operation('str', target), [...parts.map(({ lexical }) => plain(lexical)), FILLER]);
  return operation('in', target, canonicalTerms(texts, kind));
}
