/** Java and JavaScript disagree on what `.`, `\s`, `\p` and the `i` flag match. So each becomes a list of ranges. */
import { compilePattern } from '../rules/functions/patterns.js';

const STRUCTURE = /^(?:\(\?[:=!]|\((?!\?)|[)|*+?^]|\{\d+(?:,\d*)?\})/;
const ONE_CHARACTER = /^(?:\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u\w{4}|\\x\w\w|\\[^bBkc\d]|[^\\(])/su;

const [FIRST_SURROGATE, SURROGATES, LAST_CODE_POINT] = [0xd800, 0x800, 0x10ffff];

let everyCharacter: string | undefined;

function rangesOf(atom: string, flags: string): string {
  everyCharacter ??= Array.from({ length: LAST_CODE_POINT + 1 - SURROGATES }, (_, place) =>
    String.fromCodePoint(place < FIRST_SURROGATE ? place : place + SURROGATES),
  ).join('');
  const hex = (character: string): string => `\\x{${character.codePointAt(0)!.toString(16)}}`;
  const runs = everyCharacter.matchAll(new RegExp(`(?:${atom}){1,65536}`, flags));
  const ranges = Array.from(runs, ([run]) => `${hex(run)}-${hex([...run.slice(-2)].at(-1)!)}`);
  return ranges.length > 0 ? `[${ranges.join('')}]` : '(?!)';
}

/** Nothing for what cannot be said so: the `m` flag, word boundaries, back references and look-behind. */
export function javaPattern(pattern: string, flags: string): string | undefined {
  const compiled = compilePattern(pattern, flags)?.native;
  if (!compiled || compiled.multiline) return undefined;
  let translated = '';
  for (let rest = compiled.source; rest !== '';) {
    const structure = STRUCTURE.exec(rest)?.[0];
    const token = structure ?? ONE_CHARACTER.exec(rest)?.[0];
    if (token === undefined) return undefined;
    translated += structure ?? (token === '$' ? '\\z' : rangesOf(token, compiled.flags));
    rest = rest.slice(token.length);
  }
  return translated;
}
