import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalText } from '../../src/terms/canonical.js';
import { Dictionary } from '../../src/terms/dictionary.js';
import { literalText } from '../../src/terms/term-text.js';
import { XSD_INTEGER } from '../../src/terms/vocabulary.js';
import { runs } from '../support/needs.js';

test("the dictionary's canonical form of a literal is that of its text", () => {
  const lexical = fc.string({
    unit: fc.constantFrom(...'e01 "\\\n\t\u0301\u00e9\u02ff\u0340\u212b\x7f'),
    maxLength: 4,
  });
  const terms = new Dictionary(['en']);
  fc.assert(
    fc.property(lexical, fc.constantFrom('', XSD_INTEGER), fc.constantFrom('', '', 'en'), (...parts) => {
      const text = literalText(...parts);
      expect(terms.text(terms.canonical(terms.intern(text)))).toBe(canonicalText(text, ['en']));
    }),
    runs(2000),
  );
});
