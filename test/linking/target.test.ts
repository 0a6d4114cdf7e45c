import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { answering, oxigraph } from '../../mocks/upstreams.js';
import { folder } from '../support/folder.js';
import { openWith, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';
import { linkTexts } from '../support/nobel.js';
import { server } from '../support/servers.js';

const BY_NAME = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?n }';
const DECLARED = '@prefix t: <http://target.example/> . @prefix o: <http://other.example/> . ';
const TARGET = 'http://target.example/';

const linking = (local: string, remote: string, rules = BY_NAME, endpoint = {}) =>
  openWith(DECLARED + local, rules, {
    endpoints: { target: { file: folder()('remote.ttl', turtle(DECLARED + remote)), ...endpoint } },
  });
const short = (links) => linkTexts({ links }).map((text) => text.replace(/http:\/\/(\w)[^/]*\//g, '$1:'));

describe('link --to', () => {
  const LOCAL = ':1 :name "A" ; :born 1 . :2 :name "B" .';
  const REMOTE =
    't:a :label "A" ; :year 1 ; owl:sameAs o:a1, o:a2 . t:b :label "B" ; owl:sameAs o:b1, o:b2 .';
  const UNSURE = `# @probability 0.6\n${BY_NAME}\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y :label ?n ; :year ?b }`;

  test.each([
    ['target', {}, 4],
    ['target', { entities: [TARGET] }, 0],
    [TARGET, {}, 0],
    ['t:', {}, 0],
  ])(
    '%s with %o gives one link and one review item for each entity, and imports %i aliases',
    async (to, endpoint, aliases) => {
      const opened = await linking(LOCAL, REMOTE, UNSURE, endpoint);
      const { links, review, imports } = await opened.link({ to, threshold: 0.9, reviewThreshold: 0.1 });
      expect([short(links), short(review)]).toEqual([['e:1 t:a'], ['e:2 t:b']]);
      expect(imports.filter(({ fact }) => fact.object.value.includes('other'))).toHaveLength(aliases);
      expect((await opened.ask(':1', 'o:a2')).verdict).toBe('same');
    },
  );

  test('between two local files, the target is the far end', async () => {
    const opened = await linking('t:a :label "A" . t:b :label "A" . :1 :name "A" .', '');
    expect(short((await opened.link({ to: 't:' })).links)).toEqual(['e:1 t:a', 'e:1 t:b']);
  });

  test('a target that is not there is an error, or a warning', async () => {
    const opened = await linking(LOCAL, REMOTE);
    await expect(opened.link({ to: 'targt' })).rejects.toMatchObject({
      hint: expect.stringContaining('Did you mean "target"'),
    });
    expect((await opened.link({ to: 'https://target.example/' })).warnings).toEqual([
      expect.stringMatching(/no link leads into .* as to [ot]:/),
    ]);
  });

  test('gives the links and conflicts of a whole run that lead into the target', async () => {
    const nodes = ['t:a', 't:b', 't:c', 'o:x', 'o:y', 'o:z'];
    const fact = (subjects: string[]) =>
      fc.tuple(
        fc.constantFrom(...subjects),
        fc.constantFrom('owl:sameAs', 'owl:sameAs', 'owl:sameAs', 'owl:differentFrom', ':twin'),
        fc.constantFrom(...nodes),
      );
    const text = (facts) => facts.map((each) => `${each.join(' ')} .`).join(' ');
    const rules = fc.subarray([
      'RULE { ?x owl:sameAs ?y } WHERE { ?x :twin ?y }',
      'RULE { ?x owl:sameAs ?z } WHERE { ?x owl:sameAs ?y . ?z :twin ?y }',
      'RULE { ?x owl:differentFrom <http://other.example/y> } WHERE { ?x :name "B" }',
    ]);
    let remote = '';
    const { url } = await server((request, response) => answering(oxigraph(remote))(request, response));
    const check = async (local, stated, more, isServed) => {
      remote = turtle(`${DECLARED} t:a :label "A" . t:b :label "B" . ${text(stated)}`);
      const endpoints = { target: isServed ? url : folder()('remote.ttl', remote) };
      const link = async (to?: string) =>
        (
          await openWith(
            `${DECLARED} :1 :name "A" . :2 :name "B" . ${text(local)}`,
            [BY_NAME, ...more].join('\n'),
            { endpoints },
          )
        ).link({ to });
      const [whole, narrowed] = [await link(), await link(TARGET)];
      const into = (links) =>
        short(links)
          .filter((pair) => pair.includes(' t:'))
          .sort();
      const withheld = ({ conflicts }) => conflicts.flatMap((conflict) => conflict.withheld);
      expect(narrowed.complete).toBe(true);
      expect([short(narrowed.links).sort(), short(withheld(narrowed)).sort()]).toEqual([
        into(whole.links),
        into(withheld(whole)),
      ]);
    };
    const isServed = fc.integer({ min: 0, max: 4 }).map((lot) => lot === 2);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fact([':1', ':2']), { maxLength: 1 }),
        fc.array(fact(nodes), { maxLength: 5 }),
        rules,
        isServed,
        check,
      ),
      runs(60),
    );
  });
});

describe('a hub', () => {
  const each = (length: number, text: (number: number) => string) =>
    Array.from({ length }, (_, number) => text(number)).join(' ');
  const PEOPLE = each(20, (n) => `:${n} :name "P${n}" .`);

  test('that is a node is named by link and by ask', async () => {
    const opened = await linking(
      PEOPLE,
      each(60, (n) => `t:p${n} :label "P${n}" ; owl:sameAs o:home .`),
    );
    const warnings = [expect.stringMatching(/^o:home is a hub: it merges 20 of your entities \(81 in all\)/)];
    expect(await opened.link()).toMatchObject({ complete: true, warnings });
    expect(await opened.link({ to: 'target' })).toMatchObject({ warnings });
    expect(await opened.ask(':1', ':2')).toMatchObject({ verdict: 'same', warnings });
    expect(await opened.ask(':1', 't:p1')).toMatchObject({ verdict: 'same', warnings: [] });
  });

  test.each([
    ['', 1],
    ['# @probability 0.9\n', 1],
    ['# @probability 0.1\n', 0],
  ])('that is a value is named where its links are accepted: %j', async (weight, warned) => {
    const people = each(10, (n) => `:${n} a :Person ; :mail "none" .`);
    const rule = `${weight}RULE { ?x owl:sameAs ?y } WHERE { ?x a :Person ; :mail ?m . ?y a :Person ; :mail ?m }`;
    const { warnings } = await (await openWith(people, rule)).link({ maxBranches: 1 });
    expect(warnings).toEqual(
      Array(warned).fill(expect.stringMatching(/^"none" is a hub: it merges 10 of your/)),
    );
  });

  test('is not seen where every class is as large', async () => {
    const records = each(48, (n) => `:${n} :mail "m${n % 4}" .`);
    const { warnings } = await (
      await openWith(records, 'RULE { ?x owl:sameAs ?y } WHERE { ?x :mail ?m . ?y :mail ?m }')
    ).link();
    expect(warnings).toEqual([]);
  });
});
