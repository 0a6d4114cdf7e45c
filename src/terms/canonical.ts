/**
 * Sources spell one value in many ways, and endpoints respell what they store. Joins therefore run on one
 * canonical form for each value. An ill-formed literal is its own canonical form.
 */
import { asDay, formatMoment, parseMoment } from './dates.js';
import { canonicalNumber, hasInteger, numberKindOf } from './numbers.js';
import { isLiteral, literalParts, literalText, type TermText } from './term-text.js';
import { XSD_BOOLEAN, XSD_DATE, XSD_INTEGER } from './vocabulary.js';

export function parseBoolean(lexical: string): boolean | undefined {
  const text = lexical.trim();
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : undefined;
}

type Form = readonly [lexical: string | undefined, datatype: string];

function formOf(lexical: string, datatype: string, mayRetype: boolean): Form {
  if (datatype === XSD_BOOLEAN) return [parseBoolean(lexical)?.toString(), datatype];
  const kind = numberKindOf(datatype);
  if (kind) {
    const digits = canonicalNumber(lexical, kind);
    const isRetyped = mayRetype && datatype !== XSD_INTEGER && digits && hasInteger(datatype, digits);
    return [digits, isRetyped ? XSD_INTEGER : datatype];
  }
  const moment = parseMoment(lexical, datatype);
  const day = mayRetype && moment && asDay(moment);
  return day ? [formatMoment(day), XSD_DATE] : [moment && formatMoment(moment), datatype];
}

function respelled(text: TermText, languages: readonly string[], mayRetype: boolean): TermText {
  if (!isLiteral(text)) return text;
  const { lexical, datatype, language } = literalParts(text);
  const [form, type] = datatype ? formOf(lexical, datatype, mayRetype) : [];
  return literalText(form ?? lexical.normalize('NFC'), type, languages.includes(language) ? '' : language);
}

/**
 * The form that joins use. A day is an `xsd:date` with no zone, even if written as its midnight, and an integer of
 * any type is an `xsd:integer`. `languages` are the tags to drop, in lower case.
 */
export function canonicalText(text: TermText, languages: readonly string[]): TermText {
  return respelled(text, languages, true);
}

/** The form that functions such as `STR` and `DATATYPE` read: spelled canonically, but with its own type and zone. */
export function typedText(text: TermText, languages: readonly string[]): TermText {
  return respelled(text, languages, false);
}
