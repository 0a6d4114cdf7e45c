import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDlgp } from '../../../src/rules/syntax/dlgp.js';
import { joinLines, linesOf, strictly } from '../../../src/sources/files/text/lines.js';
import { DlgpFacts } from '../../../src/sources/rules/dlgp-facts.js';
import { Store } from '../../../src/store/store.js';
import { XSD } from '../../../src/terms/vocabulary.js';
import { runs } from '../../support/needs.js';

const PREFIXES = { xsd: XSD, ex: 'http://example.org/' };
const weighted = (usual: string[], odd: string[]) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...usual) },
    { weight: 1, arbitrary: fc.constantFrom(...odd) },
  );

const name = weighted(
  [
    'p',
    'q_1',
    'ex:p',
    '<p>',
    '<http://example.org/a%20b>',
    '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>',
  ],
  [
    'ex:a.b',
    'ex:a-b',
    'é',
    'pé',
    ':p',
    'other:p',
    '<a/b>',
    '<>',
    '<urn:samewise:odd>',
    'true',
    'ex:',
    'Ex:p',
  ],
);
const term = fc.oneof(
  name,
  weighted(
    [
      '"a"',
      '"a"@EN',
      '"a.%"',
      '42',
      '042',
      '"042"^^xsd:int',
      `"a"^^<${XSD}string>`,
      '"a\\n\\"b"',
      '"a"^^xsd:string',
    ],
    ['X', '-1', '1.5', '1e3', "'a'", '"""a\np(a).\n"""', '"a"^^b', '"a"@en^^xsd:int', 'false', '"a', '4a'],
  ),
);
const atom = fc
  .tuple(name, fc.array(term, { minLength: 1, maxLength: 3 }), fc.constantFrom(',', ', ', ' ,\t'))
  .map(([predicate, terms, comma]) => `${predicate}(${terms.join(comma)})`);
const ending = weighted(['.', ' .'], [',', ' :-', '. % note', '. p(z).', '. p(z) :-', '', '.5']);
const line = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(atom, ending).map((parts) => parts.join('')) },
  fc.constantFrom(
    ...['', '% note.', '% @probability 0.5', '@facts', '[label]', 'q(X) :- p(X).', 'q(a) :- % so.', '! :-'],
    ...['@prefix ex: <http://example.com/>', '@prefix : <http://example.net/> .', '@prefix\nex: <urn:x:>'],
    ...['@base <http://example.com/a/>', '@base <http://example.com/a#>', '@top p'],
  ),
);

async function read(text: string, isScanned: boolean) {
  const store = new Store();
  const scanner = new DlgpFacts(store, PREFIXES);
  const lines = linesOf(
    { file: 'f', text },
    strictly(() => undefined),
  );
  const { terms } = store;
  store.beginSource('f');
  const rest = await joinLines(isScanned ? scanner.without(lines) : lines, 'f');
  try {
    const { facts, rules } = readDlgp(rest, {
      file: 'f',
      baseIri: '',
      blankScope: '',
      prefixes: PREFIXES,
      terms,
    });
    for (const fact of facts) store.stateFact(fact);
    const shown = (ids: Iterable<number>) =>
      Array.from(ids, (id) => (id < 0 ? id : terms.text(id).replace(/^_:.*/, '_'))).join(' ');
    const stated = [...store.properties, ...store.tables].flatMap(([predicate, relation]) =>
      Array.from({ length: relation.size }, (_, row) => {
        const [subject, object] = relation.tuple(row);
        const spellings = relation.arity === 2 ? store.spellingsOf([subject, predicate, object]) : [];
        return (
          shown([predicate, ...relation.tuple(row)]) +
          spellings
            .map((id) => shown([id]))
            .sort()
            .join()
        );
      }),
    );
    const written = rules.map(({ location, weight, head, body }) => [
      location,
      weight,
      ...[...head, ...body].map(({ predicate, args }) => shown([predicate, ...args])),
    ]);
    return { result: [stated.sort(), written], scanned: scanner.count };
  } catch (error) {
    return { result: (error as Error).message, scanned: 0 };
  }
}

test('scanning the plain facts first gives the facts, rules and errors of the parser alone', async () => {
  let scanned = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 6 }), async (lines) => {
      const fast = await read(lines.join('\n'), true);
      expect(fast.result).toEqual((await read(lines.join('\n'), false)).result);
      scanned += fast.scanned;
    }),
    runs(5000),
  );
  expect(scanned).toBeGreaterThan(200);
});
