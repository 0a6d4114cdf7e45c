import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilePattern } from '../../src/rules/functions/patterns.js';
import { runs } from '../support/needs.js';

const ATOMS =
  String.raw`a b B é 😀 . \s \S \d \w \. \p{Lu} \p{Script=Greek} \u00e9 \u{1F600} [ab] [^a] [\s1] [[a] [^\S] \n`.split(
    ' ',
  );
const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(...ATOMS),
    tie('pattern').map((each) => `(${each})`),
  ),
  piece: fc.tuple(tie('atom'), fc.constantFrom('', '', '+', '+?', '{1,2}')).map((parts) => parts.join('')),
  pattern: fc
    .tuple(
      fc.array(tie('piece'), { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', '', '|a', 'b*', '$', 'a?'),
    )
    .map(([pieces, end]) => pieces.join('') + end),
})) as { pattern: fc.Arbitrary<string> };

test('the linear matcher finds and replaces what the backtracking one does', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aabB é😀α1.[\n\r\u00a0'), maxLength: 9 });
  fc.assert(
    fc.property(pattern, fc.constantFrom('', 'i', 's'), text, (source, flags, each) => {
      // The repeated choice can never match, and takes the pattern beyond what may backtrack.
      const compiled = compilePattern(`(?:${source})(?:x|y)*`, flags);
      expect(compiled.test(each)).toBe(each.search(compiled.native) >= 0);
      expect(compiled.replace(each, '<$0>')).toBe(each.replace(compiled.native, '<$&>'));
    }),
    runs(3000),
  );
});

test('a template names groups, and escapes its signs', () => {
  expect(compilePattern('(a)(b)?').replace('a ab', String.raw`$2$1\$1\\$12$7`)).toBe(
    String.raw`a$1\a2$7 ba$1\a2$7`,
  );
});

test('nested repeats end at once, and with a back reference in an error', () => {
  const text = `${'a'.repeat(5000)}!`;
  expect(compilePattern('^(a+)+$', 'i').test(text)).toBe(false);
  expect(compilePattern('a*a*a*a*a*b').replace(text, '')).toBe(text);
  expect(compilePattern(String.raw`(a)\1!`).test(text)).toBe(true);
  expect(() => compilePattern(String.raw`^(a+)+\1$`).test(text)).toThrow('takes too long');
});
