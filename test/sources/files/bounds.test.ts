import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { RDF } from '../../../src/terms/vocabulary.js';
import { read } from '../../support/documents.js';
import { folder } from '../../support/folder.js';

const TURTLE = '@prefix : <urn:e:> .\n:a :p ';
const XML = `<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="urn:e:">\n<rdf:Description>`;
const LINE = `${'a'.repeat(1023)}\n`;

test.each([
  ['a.ttl', `${TURTLE}"""`, LINE, 34_000, 'a literal, IRI, comment or gap'],
  ['a.ttl', TURTLE, '[ :p ', 11_000, 'the nesting of brackets'],
  ['a.rdf', `${XML}<e:p>`, LINE, 17_000, 'a text, tag or comment'],
  ['a.rdf', XML, '<e:p><e:C>', 6000, 'the nesting of elements'],
  ['a.rdf', `${XML}<e:p`, ' e:q=""', 11_000, 'an element'],
  ['a.jsonld', '{"urn:p":\n"', 'a', 17_000_000, 'a string'],
  ['a.jsonld', '[\n', '0,', 5_100_000, 'the JSON'],
])(
  'what never ends in %s is stopped at a limit, with its place (%#)',
  async (name, start, unit, times, what) => {
    await expect(read({ name, text: start + unit.repeat(times) }, { lenient: true })).rejects.toThrow(
      new RegExp(`^${name}:\\d+: ${what} exceeds the limit`),
    );
  },
);

test('a gzip file that unpacks without end is refused early', async () => {
  const member = gzipSync(`#${LINE}`.repeat(1024));
  const file = folder()('a.ttl.gz', Buffer.concat(Array(1000).fill(member)));
  await expect(read(file)).rejects.toThrow(/a.ttl.gz:\d+: the unpacked text exceeds the limit/);
});
