import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../../mocks/upstreams.js';
import { withWikidataSearch } from '../../../mocks/wikidata-search.js';
import { proofLines } from '../../../src/engine/proofs/proof-text.js';
import { Prefixes } from '../../../src/terms/prefixes.js';
import { folder } from '../../support/folder.js';
import { EX, openWith, turtle } from '../../support/library.js';
import { AWKWARD, IN_NO_NAME, named, SEARCH_RULE, searching, shortLinks } from '../../support/names.js';
import { runs } from '../../support/needs.js';
import { server } from '../../support/servers.js';

const file = (data: string) => ({ file: folder()('remote.ttl', turtle(data)) });
const numbered = (length: number, word: string) => Array.from({ length }, (_, n) => `${word} n${n}`);

async function wikibase(names: readonly string[]) {
  const upstream = oxigraph(turtle(named(names)));
  // Only Blazegraph knows a hint from a pattern.
  const withoutHint = (query) =>
    upstream(query.replace(/<[^>]*queryHints#Query>[^.]*?<[^>]*> "None"\S*/, ''));
  const { url, requests } = await server(answering(withWikidataSearch(withoutHint)));
  return {
    remote: { url, search: 'wikibase', entities: ['http://www.wikidata.org/', EX], retryDelay: 0 },
    searches: () => requests.filter(({ query }) => query.includes('mwapi')).length,
  };
}

test("a file's index, and the test of a known entity, find what a scan finds", async () => {
  const spellings = [['ana', 'Ána', 'ANA'], ['bo', 'Bø'], ['boa'], ['or', 'OR'], ['7'], ['юг', 'Юг']];
  const word = fc.constantFrom(...spellings.flatMap((ways, id) => ways.map((text) => ({ id, text }))));
  const phrase = fc.tuple(fc.array(word, { maxLength: 3 }), fc.constantFrom(' ', '-', '" ', '*', "'"));
  const phrases = fc.array(phrase, { minLength: 1, maxLength: 5 });
  const textOf = ([words, gap]) => words.map(({ text }) => text).join(gap);
  const rule = 'RULE { ?x :finds ?y } WHERE { ?y sw:nameHasWords ?w . ?x :words ?w }';
  const path = folder();
  const agrees = async (texts, names) => {
    const scan = texts.flatMap(([words], l) =>
      names.flatMap(([has], r) =>
        words.length > 0 && words.every(({ id }) => has.some((each) => each.id === id))
          ? [`l${l} r${r}`]
          : [],
      ),
    );
    const remote = { file: path('remote.ttl', turtle(named(names.map(textOf)))) };
    for (const entities of [['?y'], names.map((_, r) => `<${EX}r${r}>`)]) {
      const opened = await searching(texts.map(textOf), remote, { rules: [{ text: rule }] });
      const pairs = [];
      for (const entity of entities) {
        const { rows, complete } = await opened.query(`SELECT ?x ?y { ?x <${EX}finds> ${entity} }`);
        expect(complete).toBe(true);
        for (const { x, y } of rows)
          pairs.push(`${x.value} ${y?.value ?? entity.slice(1, -1)}`.replaceAll(EX, ''));
      }
      expect(pairs.sort()).toEqual(scan.sort());
    }
  };
  await fc.assert(fc.asyncProperty(phrases, phrases, agrees), runs(20));
});

test.each([
  ['a file', (names) => file(named(names))],
  ['Wikibase', async (names) => (await wikibase(names)).remote],
])('text stays text in %s', async (_, remoteWith) => {
  const remote = await remoteWith(AWKWARD.map(([, name]) => name));
  const found = await (await searching([...AWKWARD.map(([text]) => text), ...IN_NO_NAME], remote)).link();
  expect(found.warnings).toEqual([]);
  expect(shortLinks(found).sort()).toEqual(AWKWARD.map((_, n) => `l${n} r${n}`).sort());
});

test('the words must be in one name, under the properties that "labels" lists', async () => {
  const remote = file(
    ':r0 rdfs:label "Ann" ; <http://schema.org/name> "Lee" . :r1 <http://xmlns.com/foaf/0.1/name> "Lee, Ann"@fr . :r2 :called "Ann Lee" .',
  );
  const linked = async (settings) => shortLinks(await (await searching(['Ann Lee'], settings)).link());
  expect(await linked(remote)).toEqual(['l0 r1']);
  expect(await linked({ ...remote, labels: [`${EX}called`] })).toEqual(['l0 r2']);
});

test("link can start from the endpoint's entities", async () => {
  const text = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :words ?w . ?y sw:nameHasWords ?w ; :born ?year }';
  const opened = await searching(['Bohr'], file(`${named(['Niels Bohr'])} :r0 :born 1885 .`), {
    rules: [{ text }],
  });
  const found = await opened.link({ from: 'remote' });
  expect([shortLinks(found), found.warnings]).toEqual([['r0 l0'], []]);
});

test('searches are batched, and cached', async () => {
  const { remote, searches } = await wikibase(numbered(45, 'Ann'));
  const cache = folder()('cache');
  const link = async (options) => (await searching(numbered(45, 'ann'), remote, options)).link();
  expect((await link({ cache })).links).toHaveLength(45);
  // Three batches. A round number of rows is asked about again, in case it is a cap.
  expect(searches()).toBeLessThanOrEqual(6);
  const again = await link({ cache, offline: true });
  expect([again.links.length, again.complete]).toEqual([45, true]);
});

test('too many hits make link incomplete, but a known entity needs no search', async () => {
  const { remote, searches } = await wikibase(numbered(510, 'Smith'));
  const answer = await (await searching(['Smith'], remote)).ask(':l0', ':r509', { goal: 'same' });
  expect([answer.verdict, answer.complete, searches()]).toEqual(['same', true, 0]);
  expect(proofLines(answer.proofs.same, new Prefixes({ '': EX })).join('\n')).toContain(
    `:r509 sw:nameHasWords "Smith"  [from remote, by word search, whose recall is the server's]`,
  );
  expect(await (await searching(['Smith'], remote)).link()).toMatchObject({
    complete: false,
    warnings: [expect.stringContaining('the search for "Smith" has more than 500 hits')],
  });
});

describe('no search is never a silent no', () => {
  const upstream = oxigraph(turtle(named(['Niels Bohr'])));
  const plainServer = async (settings) => ({ url: (await server(answering(upstream))).url, ...settings });
  const behind = async (service) => ({
    ...(await wikibase([])).remote,
    url: (await server(answering(service))).url,
  });
  const failing = (query) => (query.includes('mwapi') ? Promise.reject(new Error('down')) : upstream(query));

  test.each([
    ['no text index', () => plainServer({})],
    ['"search" is none', () => plainServer({ search: 'none' })],
    ['needs to know its wiki', () => plainServer({ search: 'wikibase' })],
    ['finds no names there', () => file(':r0 :called "Niels Bohr" .')],
    ['no endpoint offers names', () => plainServer({ predicates: [':born'] })],
    [
      'does not find names that it holds',
      () => behind((query) => upstream(query.includes('mwapi') ? 'SELECT * { FILTER(false) }' : query)),
    ],
    ['HTTP 400', () => behind(failing)],
  ])('%s', async (cause, remote) => {
    expect(await (await searching(['Bohr'], await remote())).link()).toMatchObject({
      links: [],
      complete: false,
      warnings: [expect.stringContaining(cause)],
    });
  });

  test('a word that is too long to send', async () => {
    const found = await (await searching(['z'.repeat(400)], (await wikibase(['Bohr'])).remote)).link();
    expect(found).toMatchObject({ complete: false, warnings: [expect.stringContaining('too long')] });
  });

  test('local data is not searched', async () => {
    const opened = await openWith(`:l0 :words "Bohr" . ${named(['Niels Bohr'])}`, SEARCH_RULE);
    expect(await opened.ask(':l0', ':r0')).toMatchObject({
      verdict: 'unknown',
      complete: false,
      warnings: [expect.stringContaining('not local data')],
    });
  });

  test('a query that gives no words', async () => {
    const opened = await searching(['Bohr'], file(named(['Niels Bohr'])));
    expect(await opened.query('SELECT * { ?y <urn:samewise:nameHasWords> ?w }')).toMatchObject({
      complete: false,
    });
  });
});

test.each([
  [
    'SET',
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :words ?w SET(?s := CONCAT(?w, " N")) ?y sw:nameHasWords ?s }',
  ],
  ['a constant', 'RULE { :l0 owl:sameAs ?y } WHERE { ?y sw:nameHasWords "n bohr" }'],
  [
    'a later pattern',
    'RULE { ?x owl:sameAs ?y } WHERE { ?y sw:nameHasWords ?w ; :born 1885 . ?x :words ?w }',
  ],
])('words come from %s', async (_, text) => {
  const remote = file(`${named(['N. Bohr', 'Aage Bohr'])} :r0 :born 1885 .`);
  for (const more of [[], ['owl-rl']]) {
    const found = await (await searching(['Bohr'], remote, { rules: [{ text }, ...more] })).link();
    expect([shortLinks(found), found.warnings]).toEqual([['l0 r0'], []]);
  }
});

test.each(['?x sw:nameHasWords ?w . ?y sw:nameHasWords ?w', '?x :p ?y NOT { ?y sw:nameHasWords ?w }'])(
  'a rule that cannot bind the words is refused: %s',
  async (body) => {
    await expect(openWith('', `\nRULE { ?x owl:sameAs ?y } WHERE { ${body} }`)).rejects.toMatchObject({
      code: 'unsafe-variable',
      message: expect.stringContaining('searches for ?w'),
      location: { line: 2 },
    });
  },
);
