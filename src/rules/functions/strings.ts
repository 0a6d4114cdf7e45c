import { createHash } from 'node:crypto';
import { compilePattern, type Pattern } from './patterns.js';
import {
  builtIn,
  type BuiltIn,
  type BuiltIns,
  integer,
  type Result,
  string,
  truth,
  type Value,
} from './value.js';

const isString = (value: Value): boolean => value.kind === 'string';

function onString(apply: (text: string, language: string) => Result): BuiltIn {
  return builtIn((value) => (isString(value) ? apply(value.lexical, value.language) : undefined));
}

/** For two strings whose language tags are compatible, as SPARQL defines it. */
function onStrings(apply: (text: string, part: string, language: string) => Result): BuiltIn {
  return builtIn((text, part) => {
    const compatible =
      isString(text) && isString(part) && (!part.language || part.language === text.language);
    return compatible ? apply(text.lexical, part.lexical, text.language) : undefined;
  });
}

function patternOf(text: Value, pattern: Value, flags: Value | undefined): Pattern | undefined {
  const allStrings = isString(text) && isString(pattern) && (!flags || isString(flags));
  return allStrings ? compilePattern(pattern.lexical, flags?.lexical) : undefined;
}

function regex(text: Value, pattern: Value, flags?: Value): Result {
  const compiled = patternOf(text, pattern, flags);
  return compiled && truth(compiled.test(text.lexical));
}

function replace(text: Value, pattern: Value, replacement: Value, flags?: Value): Result {
  const compiled = patternOf(text, pattern, flags);
  if (!compiled || !isString(replacement)) return undefined;
  return string(compiled.replace(text.lexical, replacement.lexical), text.language);
}

function substring(text: Value, start: Value, length?: Value): Result {
  if (!isString(text) || start.kind !== 'number' || (length && length.kind !== 'number')) return undefined;
  const from = Math.round(Number(start.amount)) - 1;
  const to = length ? from + Math.round(Number(length.amount)) : Infinity;
  return string([...text.lexical].slice(Math.max(from, 0), Math.max(to, 0)).join(''), text.language);
}

function concat(...parts: Value[]): Result {
  if (!parts.every(isString)) return undefined;
  const language = parts.every((part) => part.language === parts[0]!.language) ? parts[0]?.language : '';
  return string(parts.map((part) => part.lexical).join(''), language);
}

/** Percent-encodes the UTF-8 of each character that `reserved` matches. */
export function percentEncode(text: string, reserved: RegExp = /[^\w.~-]/gu): string {
  return text.replace(reserved, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

function languageMatches(tag: string, range: string): boolean {
  return range === '*' ? tag !== '' : `${tag.toLowerCase()}-`.startsWith(`${range.toLowerCase()}-`);
}

const digest = (algorithm: string): BuiltIn =>
  onString((text) => string(createHash(algorithm).update(text).digest('hex')));

export const STRINGS: BuiltIns = {
  STRLEN: onString((text) => integer([...text].length)),
  UCASE: onString((text, language) => string(text.toUpperCase(), language)),
  LCASE: onString((text, language) => string(text.toLowerCase(), language)),
  ENCODE_FOR_URI: onString((text) => string(percentEncode(text))),
  STRSTARTS: onStrings((text, part) => truth(text.startsWith(part))),
  STRENDS: onStrings((text, part) => truth(text.endsWith(part))),
  CONTAINS: onStrings((text, part) => truth(text.includes(part))),
  STRBEFORE: onStrings((text, part, language) =>
    text.includes(part) ? string(text.slice(0, text.indexOf(part)), language) : string(''),
  ),
  STRAFTER: onStrings((text, part, language) =>
    text.includes(part) ? string(text.slice(text.indexOf(part) + part.length), language) : string(''),
  ),
  LANGMATCHES: onStrings((tag, range) => truth(languageMatches(tag, range))),
  SUBSTR: builtIn(substring, 2, 3),
  CONCAT: builtIn(concat, 0, Infinity),
  REGEX: builtIn(regex, 2, 3),
  REPLACE: builtIn(replace, 3, 4),
  MD5: digest('md5'),
  SHA1: digest('sha1'),
  SHA256: digest('sha256'),
  SHA384: digest('sha384'),
  SHA512: digest('sha512'),
};
