import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { RDF } from '../../../src/terms/vocabulary.js';
import { samewise } from '../../support/command.js';
import { read } from '../../support/documents.js';
import { folder } from '../../support/folder.js';
import { derived, EX, turtle } from '../../support/library.js';

const CAFE = 'cafe\u0301';

const xml = (content: string, entities = '') =>
  `<?xml version="1.0"?>\n<!DOCTYPE rdf:RDF [ ${entities} ]>\n<rdf:RDF xmlns:rdf="${RDF}" xmlns:ex="${EX}">\n${content}\n</rdf:RDF>`;
const about = (properties: string, entities?: string) =>
  xml(`<rdf:Description rdf:about="${EX}a">${properties}</rdf:Description>`, entities);
const readXml = (text: string) => read({ text, name: 'd.rdf' });

describe('decomposed accents', () => {
  test.each(
    Object.entries({
      nt: `<${EX}${CAFE}> <${EX}p> "${CAFE}" .`,
      ttl: turtle(`:${CAFE} :p "${CAFE}" .`),
      rdf: xml(`<rdf:Description rdf:about="${EX}${CAFE}" ex:p="${CAFE}"/>`),
      jsonld: JSON.stringify({ '@id': EX + CAFE, [`${EX}p`]: CAFE }),
    }),
  )('go out as a .%s file wrote them', async (extension, text) => {
    const { stdout } = await samewise(['saturate', '-d', folder()(`d.${extension}`, text)]);
    expect(stdout).toBe(`<${EX}${CAFE}> <${EX}p> "${CAFE}" .\n`);
  });

  test('keep IRIs apart in rules, but not literals', async () => {
    const rules = `RULE { ?s a :ByIri } WHERE { ?s :at <${EX}${CAFE}> } RULE { ?s a :ByName } WHERE { ?s :name "${CAFE}" }
      RULE { ?s a :ByPart } WHERE { ?s :name ?n FILTER(CONTAINS(?n, "e\u0301")) }`;
    const data = `:a :at :${CAFE} ; :name "${CAFE}" . :b :at :café ; :name "café" .`;
    expect(await derived(data, rules)).toEqual([
      ':a a :ByIri',
      ':a a :ByName',
      ':a a :ByPart',
      ':b a :ByName',
      ':b a :ByPart',
    ]);
  });

  test('are found by a query, as an argument or in a file', async () => {
    const query = `SELECT ?how { { <${EX}${CAFE}> ?p ?o BIND(1 AS ?how) } UNION { ?s ?p "${CAFE}" BIND(2 AS ?how) }
      UNION { ?s ?p ?o FILTER(?o = "${CAFE}") BIND(3 AS ?how) } } ORDER BY ?how`;
    const path = folder({ 'd.nt': `<${EX}${CAFE}> <${EX}name> "${CAFE}" .`, 'q.rq': query });
    for (const given of [query, 'q.rq']) {
      const { stdout } = await samewise(['query', given, '-d', 'd.nt'], { cwd: path() });
      expect(stdout.match(/^"?\d/gm).join('').replaceAll('"', '')).toBe('123');
    }
  });
});

test('a literal may hold a NUL, but a binary file is refused', async () => {
  const path = folder({ 'd.nt': '<urn:a> <urn:p> "a\0b" .', 'e.nt': '\x7FELF\x02\0\0\0' });
  expect(await read(path('d.nt'))).toEqual(['<urn:a> <urn:p> "a\\u0000b"']);
  await expect(read(path('e.nt'))).rejects.toThrow('it is not a text file');
});

describe('RDF/XML', () => {
  test('expands entities within entities, in any order, and the first declaration binds', async () => {
    const entities = `<!-- <!ENTITY base "no"> --> <!ENTITY person "&base;person"> <!ENTITY base '${EX}'> <!ENTITY base "no">
      <!ENTITY none ""> <!ENTITY name "d'Or&#233; &amp; &#38;#60;&none;">`;
    const text = xml(
      '<rdf:Description rdf:about="&person;1"><ex:p>&name;</ex:p></rdf:Description>',
      entities,
    );
    expect(await readXml(text)).toEqual([`:person1 :p "d'Oré & <"`]);
  });

  const laughs = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join(
    '',
  );
  test.each([
    [`<!ENTITY e0 "ha">${laughs}<!ENTITY e "&e10;">`, 'exceeds the limit'],
    ['<!ENTITY e "&f;"><!ENTITY f "&e;">', 'refers to itself'],
    ['<!ENTITY e "&f;">', 'is not declared'],
    ['<!ENTITY e "<b/>">', 'holds markup'],
    ['<!ENTITY e SYSTEM "OTHER">', 'is external'],
  ])('refuses an entity that it cannot expand (%#)', async (entities, problem) => {
    const other = pathToFileURL(folder()('other.txt', 'text')).href;
    await expect(readXml(about('<ex:p>&e;</ex:p>', entities.replace('OTHER', other)))).rejects.toThrow(
      new RegExp(`^d.rdf:4: .*${problem}`),
    );
  });

  test.each([
    ['a &amp; b &lt; <![CDATA[<c>]]>', 'a &amp; b &lt; &lt;c&gt;'],
    [`<b z='"' a="&amp;"/><!-- c --><?pi x?>`, '<b a="&amp;" z="&quot;"></b><!-- c --><?pi x?>'],
    [
      '<ex:b xmlns:u="urn:u"><ex:c/></ex:b><ex:d/>',
      `<ex:b xmlns:ex="${EX}"><ex:c></ex:c></ex:b><ex:d xmlns:ex="${EX}"></ex:d>`,
    ],
    [
      '<b xml:lang="en" xmlns="urn:h"><c xmlns=""/></b>',
      '<b xmlns="urn:h" xml:lang="en"><c xmlns=""></c></b>',
    ],
    ['', ''],
  ])('gives the XML literal %s its canonical form', async (content, form) => {
    for (const type of ['Literal', 'Other']) {
      expect(await readXml(about(`<ex:p rdf:parseType="${type}">${content}</ex:p>`))).toEqual([
        `:a :p ${JSON.stringify(form)}^^rdf:XMLLiteral`,
      ]);
    }
  });

  test('keeps the text on both sides of a comment or CDATA', async () => {
    expect(await readXml(about('<ex:p>a<!-- x -->b<![CDATA[&]]>c</ex:p>'))).toEqual([':a :p "ab&c"']);
  });

  test('needs no rdf:RDF round a single node', async () => {
    const text = `<ex:C xmlns:ex="${EX}" xmlns:rdf="${RDF}" rdf:about="${EX}a" ex:p="x"/>`;
    expect(await readXml(text)).toEqual([':a :p "x"', ':a a :C']);
  });
});

test('a line that is a whole document loses no letter between its pieces', async () => {
  const long = '€'.repeat(200_000);
  for (const text of [turtle(`:a :p "${long}" .`), about(`<ex:p>${long}</ex:p>`)])
    expect(await read({ text })).toEqual([`:a :p "${long}"`]);
});
