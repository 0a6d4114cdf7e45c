import { describe, expect, test } from 'vitest';
import { stepsOf } from '../../src/engine/proofs/proof-steps.js';
import { open, type OpenOptions } from '../../src/index.js';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { closureOf, EX, turtle } from '../support/library.js';

const DECLARED = `@prefix dbr: <http://dbpedia.org/resource/> . @prefix dbo: <http://dbpedia.org/ontology/> .
  @prefix wd: <http://www.wikidata.org/entity/> . @prefix foaf: <http://xmlns.com/foaf/0.1/> .`;
const WIKI = 'https://en.wikipedia.org/wiki/';

function onWeb(remote: string, local = '', options: OpenOptions = {}, endpoint = {}) {
  return open({
    prefixes: { '': EX },
    data: [{ text: turtle(DECLARED + local), format: 'ttl', name: 'local' }],
    endpoints: { remote: { file: folder()('remote.ttl', turtle(DECLARED + remote)), ...endpoint } },
    onWarning: () => undefined,
    ...options,
  });
}

const rulesIn = (proof) =>
  stepsOf(proof).flatMap((step) => ('rule' in step && !step.rule.startsWith('sameAs') ? step.rule : []));
const pairsOf = ({ links }) =>
  links.map(({ left, right }) => `${left.value.slice(EX.length)} ${right.value}`);

describe('with no rules, ask', () => {
  const REMOTE = `dbr:Jörn_Vask owl:sameAs wd:Q901, <http://d-nb.info/gnd/12>, <http://de.dbpedia.org/resource/Vask> .
    dbr:Joern_Vask dbo:wikiPageRedirects dbr:Jörn_Vask . wd:Q900 owl:sameAs wd:Q901 .
    dbr:Old_Salt dbo:wikiPageRedirects dbr:Jörn_Vask . dbr:Jörn_Vask dbo:pseudonym "Old Salt"@en .
    wd:Q901 <http://www.wikidata.org/prop/direct-normalized/P214> <http://viaf.org/viaf/34> .
    <https://fr.wikipedia.org/wiki/J%C3%B6rn_l%27Ancien> <http://schema.org/about> wd:Q901 .`;

  test.each([
    [`${WIKI}J%C3%B6rn_Vask`, ['wikipedia-article']],
    ['https://dbpedia.org/page/Jörn_Vask', ['dbpedia-address']],
    ['https://de.wikipedia.org/wiki/Vask', ['wikipedia-article']],
    ['https://www.wikidata.org/wiki/Q900', ['wikidata-address']],
    ['https://lobid.org/gnd/12', ['gnd-address', 'gnd-address']],
    ['https://viaf.org/viaf/34/', ['viaf-address', 'wikidata-viaf-id']],
    [`${WIKI}Joern_Vask`, ['redirect', 'wikipedia-article']],
    ['dbr:Old_Salt', ['redirect-from-another-name']],
    [
      "https://fr.wikipedia.org/wiki/Jörn_l'Ancien",
      ['wikidata-sitelink', 'wikipedia-article', 'wikipedia-article'],
    ],
  ])('proves that %s is Q901, either way round', async (address, rules) => {
    for (const pair of [
      [address, 'Q901'],
      ['Q901', address],
    ] as const) {
      for (const goal of [undefined, 'same'] as const) {
        const { verdict, complete, proofs } = await (await onWeb(REMOTE)).ask(...pair, { goal });
        expect([verdict, complete, rulesIn(proofs.same).sort()]).toEqual(['same', true, rules]);
      }
    }
  });

  test('meets a spelling that is named only after its class was explored', async () => {
    const opened = await onWeb(REMOTE);
    await opened.ask('wd:Q901', 'wd:Q1');
    expect((await opened.ask('wd:Q901', 'https://en.m.wikipedia.org/wiki/Jörn_Vask')).verdict).toBe('same');
  });

  test.each(['<http://dbpedia.org/resource/J%C3%B6rn_Vask>', '"Q901"', `"${WIKI}Jörn_Vask"`])(
    'follows a local link to %s',
    async (target) => {
      expect((await (await onWeb(REMOTE, `:1 owl:sameAs ${target} .`)).ask(':1', 'wd:Q901')).verdict).toBe(
        'same',
      );
    },
  );

  test('carries a difference across spellings', async () => {
    const opened = await onWeb('dbr:A owl:differentFrom dbr:B .');
    expect((await opened.ask(`${WIKI}A`, `${WIKI}B`)).verdict).toBe('different');
  });

  test('calls an address a typo only if no spelling of it occurs', async () => {
    const { warnings } = await (
      await onWeb(REMOTE)
    ).ask(`${WIKI}Jörn_Vaks`, 'https://www.wikidata.org/wiki/Q901');
    expect(warnings).toEqual([`<${WIKI}Jörn_Vaks> occurs in no source; is it a typo?`]);
  });

  test('can be kept from it, and then names the spelling', async () => {
    const local = ':1 owl:sameAs <http://dbpedia.org/resource/J%C3%B6rn_Vask> .';
    expect(await (await onWeb(REMOTE, local, { web: false })).ask(':1', 'wd:Q901')).toMatchObject({
      verdict: 'unknown',
      warnings: [expect.stringMatching(/J%C3%B6rn_Vask is another spelling of .*Jörn_Vask.*-r web/)],
    });
    const args = ['ask', `${WIKI}Niels_Bohr`, 'Q7085', '-e', 'configs/web/dbpedia.ttl'];
    expect((await samewise([...args, '--no-web'])).stdout).toMatch(/^unknown/);
  });

  test('needs no source to see that two addresses are one', async () => {
    const { stdout } = await samewise(['ask', 'https://www.wikidata.org/wiki/Q1', 'Q1'], { cwd: folder()() });
    expect(stdout).toMatch(/^same/);
  });
});

describe('a redirect', () => {
  const verdictOn = async (from: string, to: string) => {
    const [old, current] = [from, to].map((title) => `<http://dbpedia.org/resource/${title}>`);
    const opened = await onWeb(
      `${old} dbo:wikiPageRedirects ${current} . ${current} foaf:name "Ilse Varnholt" .`,
    );
    return opened.ask(old, current);
  };

  test.each([
    ['Vask,_Jörn', 'Jörn_Vask'],
    ['J._K._Vask', 'Jörn_Vask'],
    ['Sir_Jorn_Karl_Vask', 'Jörn_Vask'],
    ['Vask', 'Jörn_Vask'],
    ['Jörn_Vask_(sailor)', 'Jörn_Vask'],
    ['NSI', 'Northern_Sailing_Institute'],
  ])('from %s to %s is followed, with a warning', async (from, to) => {
    expect(await verdictOn(from, to)).toMatchObject({
      verdict: 'same',
      warnings: [expect.stringContaining('rests on the redirect')],
    });
  });

  test.each([
    ['Vask', 'List_of_people_named_Vask'],
    ['Ilse_Varnholt', 'List_of_sailors'],
    ['Ilse_Varnholt', 'Jörn_and_Ilse_Varnholt'],
    ['Jörn_Vask', 'Vask_family'],
    ['Jörn_Vask', 'Disappearance_of_Jörn_Vask'],
    ['Early_life_of_Jörn_Vask', 'Jörn_Vask'],
    ['Jörn_Vask_Institute', 'Jörn_Vask'],
    ['Jörn_Vask_Jr.', 'Jörn_Vask'],
    ['Greta_Vask', 'Jörn_Vask'],
    ['Harbour_(song)', 'Harbour'],
    ['Harbour_2', 'Harbour_3'],
  ])('from %s to %s is not, and says so', async (from, to) => {
    expect(await verdictOn(from, to)).toMatchObject({
      verdict: 'unknown',
      warnings: [expect.stringContaining('was not followed')],
    });
  });
});

describe('with -r web', () => {
  const REMOTE = `dbr:Jörn_Vask owl:sameAs wd:Q901 . dbr:Jorn_Vask dbo:wikiPageRedirects dbr:Jörn_Vask .`;
  const LOCAL = `:1 owl:sameAs <${WIKI}Jorn_Vask> .`;

  test('link gives each entity once, by its preferred address', async () => {
    const opened = await onWeb(REMOTE, LOCAL, { rules: ['web'] });
    expect(pairsOf(await opened.link())).toEqual([
      '1 http://dbpedia.org/resource/Jörn_Vask',
      '1 http://www.wikidata.org/entity/Q901',
      `1 ${WIKI}Jorn_Vask`,
    ]);
    expect(pairsOf(await opened.link({ to: 'dbr:' }))).toEqual(['1 http://dbpedia.org/resource/Jörn_Vask']);
    expect(pairsOf(await opened.link({ to: WIKI }))).toEqual([`1 ${WIKI}J%C3%B6rn_Vask`]);
  });

  test('saturate draws the same steps from local data', async () => {
    expect(await closureOf(onWeb('', LOCAL, { rules: ['web'] }), true)).toEqual([
      `<${WIKI}Jorn_Vask> owl:sameAs dbr:Jorn_Vask`,
    ]);
  });

  test('a snapshot still knows addresses that it has not seen', async () => {
    const snapshot = folder()('web.snapshot');
    await (await onWeb(REMOTE, LOCAL, { rules: ['web'] })).compile(snapshot);
    const opened = await open({ snapshot });
    expect((await opened.ask(':1', 'https://www.wikidata.org/wiki/Q901')).verdict).toBe('same');
    expect((await opened.link()).entities).toBe(1);
  });
});

test("an endpoint of Wikidata's entities describes their sitelinks too", async () => {
  const rules = [{ text: 'RULE { ?x owl:sameAs ?y } WHERE { ?x :article ?a . ?a schema:about ?y }' }];
  const opened = await onWeb(
    `<${WIKI}Ilse_Varnholt> <http://schema.org/about> wd:Q901 .`,
    `:1 :article <${WIKI}Ilse_Varnholt> .`,
    { rules },
    { entities: ['http://www.wikidata.org/'] },
  );
  for (const to of [undefined, 'remote'])
    expect(pairsOf(await opened.link({ to }))).toEqual(['1 http://www.wikidata.org/entity/Q901']);
});

test('usual prefixes serve in rules and queries, and give way to declared ones', async () => {
  const data = [
    { text: '@prefix dbr: <urn:mine:> . dbr:a <http://xmlns.com/foaf/0.1/name> "A" .', format: 'ttl' },
  ];
  const opened = await open({ data, rules: [{ text: 'RULE { ?x wdt:P1 ?n } WHERE { ?x foaf:name ?n }' }] });
  expect(await opened.query('ASK { dbr:a wdt:P1 "A" }')).toMatchObject({ boolean: true });
});

test.each([
  [undefined, ['"A"@en', '"B"@mul']],
  [['de'], ['"B"@mul', '"C"@de']],
])('with the languages %s, the wikidata preset meets %s', async (languages, met) => {
  const names = ['"A"@en', '"B"@mul', '"C"@de'];
  const opened = await onWeb(
    names.map((name, position) => `wd:Q${position + 1} rdfs:label ${name} .`).join(''),
    ':A :name "A" . :B :name "B" . :C :name "C" .',
    { languages, rules: [{ text: 'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y rdfs:label ?n }' }] },
    { preset: 'wikidata' },
  );
  expect(pairsOf(await opened.link()).map((pair) => pair[0])).toEqual(met.map((name) => name[1]));
});

test('a rule or query that tests a tag still sees it under a preset', async () => {
  const text =
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :born ?b . ?y :born ?b ; rdfs:label ?l FILTER(LANG(?l) = "en") }';
  const opening = (rules) =>
    onWeb('wd:Q1 :born 1 ; rdfs:label "A"@en .', ':A :born 1 .', { rules }, { preset: 'wikidata' });
  expect(pairsOf(await (await opening([{ text }])).link())).toEqual(['A http://www.wikidata.org/entity/Q1']);
  const query = 'ASK { wd:Q1 rdfs:label ?l FILTER(LANG(?l) = "en") }';
  expect(await (await opening([])).query(query)).toMatchObject({ boolean: true });
});
