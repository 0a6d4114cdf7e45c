import fc from 'fast-check';
import { Parser } from 'n3';
import { expect, test } from 'vitest';
import { open } from '../../../../src/index.js';
import { toText } from '../../../../src/terms/term-text.js';
import { runs } from '../../../support/needs.js';

const text = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
const iri = text('a', 'b', '/', '#', 'é', '\\u00E9', '\\U0001F600', '%20').map(
  (rest) => `<http://x/${rest}>`,
);
const suffix = fc.constantFrom(
  '',
  '@en',
  '@EN',
  '@en-GB',
  '^^<http://www.w3.org/2001/XMLSchema#string>',
  '^^<http://x/t>',
  '^^<http://x/\\u0074>',
);
const literal = fc
  .tuple(text('a', ' ', '\\"', '\\\\', '\\n', '\\t', '\t', '\\u0041', 'é', '.', '#', '>'), suffix)
  .map(([value, rest]) => `"${value}"${rest}`);
const space = fc.constantFrom(' ', '\t', '  ');
const line = fc
  .tuple(
    iri,
    space,
    iri,
    space,
    fc.oneof(iri, literal),
    fc.constantFrom(' .', '.', ' . # note', ' <http://x/g> .'),
  )
  .map((parts) => parts.join(''));

const keyOf = ({ subject, predicate, object }) =>
  [subject, predicate, object].map((term) => toText(term)).join(' ');

test('the byte-level reader gives what n3 gives', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(line, line, line, fc.constantFrom('', '# comment'))),
      async (lines) => {
        const document = `${lines.join('\n')}\n`;
        const read = new Set();
        for await (const quad of (await open({ data: [{ text: document, format: 'nq' }] })).saturate())
          read.add(keyOf(quad));
        expect(read).toEqual(new Set(new Parser({ format: 'N-Quads' }).parse(document).map(keyOf)));
      },
    ),
    runs(500),
  );
});
