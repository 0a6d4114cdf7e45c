import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answering, oxigraph } from '../../../mocks/upstreams.js';
import { proofLines } from '../../../src/engine/proofs/proof-text.js';
import { Prefixes } from '../../../src/terms/prefixes.js';
import { folder } from '../../support/folder.js';
import { EX, openWith, turtle } from '../../support/library.js';
import { named, searching, shortLinks } from '../../support/names.js';
import { runs } from '../../support/needs.js';
import { server } from '../../support/servers.js';

/** Always true, but it ties the two sides, so that each entity is paired with each text. */
const PAIRWISE = 'FILTER(CONCAT(STR(?x), STR(?y)) > "")';

const same = (body: string) => `RULE { ?x owl:sameAs ?y } WHERE { ${body} TIE }\n`;
const PLAIN = same('?x :words ?w . ?y sw:nameHasWords ?w');
const RULES = {
  stated: PLAIN,
  derived: `RULE { ?x :key ?k } WHERE { ?x :words ?w VALUES ?more { "" " bo" } SET(?k := CONCAT(?w, ?more)) }
    ${same('?x :key ?k . ?y sw:nameHasWords ?k ; a :Person')}`,
  computed: same(
    '?x :words ?w ; :more ?m SET(?k := CONCAT(?w, " ", ?m)) ?y sw:nameHasWords ?k NOT { ?x :more "li" }',
  ),
  'two searches': same('?x :words ?w ; :more ?m . ?y sw:nameHasWords ?w, ?m'),
  'two rules': PLAIN + same('?x :more ?m . ?y sw:nameHasWords ?m ; a :Person'),
  negated: `RULE { ?y :isTaken true } WHERE { ?y a :Person . ?x :more ?m . ?y sw:nameHasWords ?m TIE }
    ${same('?x :words ?w . ?y sw:nameHasWords ?w NOT { ?y :isTaken true }')}`,
  scored: `# @model match prior 0.1\n# @compare :words with rdfs:label by jaroWinkler | 0.7: +8 | else: -3
    # @scoredBy match\n${PLAIN}`,
};

const phrase = fc
  .array(fc.constantFrom('ana', 'Ána', 'bo', 'Bø', 'boa', 'li', '7', '*'), { maxLength: 3 })
  .map((words) => words.join(' '));
const pairs = fc.array(fc.tuple(phrase, phrase, fc.boolean()), { minLength: 1, maxLength: 5 });

test.each(Object.entries(RULES))('the index of texts agrees with testing each pair: %s', async (_, rules) => {
  const path = folder();
  const agrees = async (rows, entities) => {
    const local = rows.map(([words, more], n) => `:l${n} a :Row ; :words "${words}" ; :more "${more}" .`);
    const remote = entities.map(
      ([name, other, isPerson], n) =>
        `:r${n} rdfs:label "${name}", "${other}"@fr ; a :${isPerson ? 'Person' : 'Ship'} .`,
    );
    const endpoints = { remote: { file: path('remote.ttl', turtle(remote.join('\n'))) } };
    const outcome = async (tie: string) => {
      const opening = () => openWith(local.join('\n'), rules.replaceAll('TIE', tie), { endpoints });
      const found = await (await opening()).link({ class: ':Row' });
      const { verdict, complete, stats } = await (await opening()).ask(':r0', ':l0');
      return {
        answers: [shortLinks(found).sort(), found.complete, verdict, complete],
        requests: [found.stats.requests, stats.requests],
      };
    };
    const [indexed, pairwise] = [await outcome(''), await outcome(PAIRWISE)];
    expect(indexed.answers).toEqual(pairwise.answers);
    for (const call of [0, 1]) expect(indexed.requests[call]).toBeLessThanOrEqual(pairwise.requests[call]);
  };
  await fc.assert(fc.asyncProperty(pairs, pairs, agrees), runs(60));
});

test('each entity that is found is asked about once, however many texts there are', async () => {
  const names = Array.from({ length: 50 }, (_, n) => `Ann n${n}`);
  const remote = { file: folder()('remote.ttl', turtle(named(names))) };
  const testsOfOne = async (tie: string) => {
    const opened = await searching(names, remote, { rules: [{ text: PLAIN.replace('TIE', tie) }] });
    const asked: string[] = [];
    const found = await opened.link({ onSubquery: ({ patterns }) => asked.push(...patterns) });
    expect(found.links).toHaveLength(50);
    return asked.filter((pattern) => pattern.startsWith(':r7 sw:nameHasWords'));
  };
  expect(await testsOfOne('')).toEqual([':r7 sw:nameHasWords sw:anyWords']);
  expect(await testsOfOne(PAIRWISE)).toHaveLength(50);
});

const FINDS = 'RULE { ?x :finds ?y } WHERE { ?x :words ?w . ?y sw:nameHasWords ?w }';
const finders = async (opened) => {
  const { rows, complete } = await opened.query(`SELECT ?x { ?x <${EX}finds> <${EX}r0> }`);
  return [rows.map(({ x }) => x.value.replace(EX, '')).sort(), complete];
};

test('a text that comes in a later round is tested too', async () => {
  const later = 'RULE { ?x :words ?w } WHERE { ?x :seeAlso ?page . ?page :next ?next . ?next :title ?w }';
  const remote = `${named(['Niels Bohr'])} :p :next :q . :q :title "niels" .`;
  const opened = await openWith(':l0 :words "Bohr" . :l1 :seeAlso :p .', `${FINDS}\n${later}`, {
    endpoints: { remote: { file: folder()('remote.ttl', turtle(remote)) } },
  });
  expect(await finders(opened)).toEqual([['l0', 'l1'], true]);
});

test('names that fail to come leave the result incomplete, and the next call tries again', async () => {
  const upstream = oxigraph(turtle(named(['Niels Bohr'])));
  let isDown = true;
  const { url } = await server(
    answering((query) =>
      isDown && query.includes('r0') ? Promise.reject(new Error('down')) : upstream(query),
    ),
  );
  const opened = await searching(['Bohr'], { url, retryDelay: 0 }, { rules: [{ text: FINDS }] });
  expect(await finders(opened)).toEqual([[], false]);
  isDown = false;
  expect(await finders(opened)).toEqual([['l0'], true]);
});

test('the proof of a link that only the index finds cites the endpoint', async () => {
  const { url } = await server(answering(oxigraph(turtle(named(['Niels Bohr'])))));
  const opened = await searching(['Bohr', 'niels'], { url, search: 'none' });
  const answer = await opened.ask(':r0', ':l1', { goal: 'same' });
  expect(proofLines(answer.proofs.same, new Prefixes({ '': EX })).join('\n')).toContain(
    ':r0 sw:nameHasWords "niels"  [from remote, by word search',
  );
});
