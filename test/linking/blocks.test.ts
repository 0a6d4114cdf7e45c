import { describe, expect, test } from 'vitest';
import { hugeBlocks } from '../../src/entities/blocks.js';
import type { Instance } from '../../src/library/index.js';
import { openWith } from '../support/library.js';

/** The first 800 of 1,200 people share a town, in two spellings, and all but 50 of those a job. */
const DATA = Array.from({ length: 1200 }, (_, n) => {
  const [town, spelt] = n < 800 ? ['Ur', ['UR', 'ur'][n % 2]] : [n, n];
  return `:p${n} a :${n < 700 ? 'Ours' : 'Theirs'} ; :name "n${n}" ; :town "${town}" ; :spelt "${spelt}" ;
            :job "${n < 750 ? 'cook' : n}" ; :home :h${n} . :h${n} :in "${town}" .`;
}).join('\n');

const same = (body: string) => `RULE { ?x owl:sameAs ?y } WHERE { ${body} }`;
const BY_TOWN = same('?x :town ?t . ?y :town ?t');
const reported = async (rules: string) =>
  [...hugeBlocks(((await openWith(DATA, rules)) as Instance).workspace).values()].join('\n');

test.each([
  [BY_TOWN, '800 entities share "Ur", which makes 319,600 pairs'],
  [
    same('?x :town ?t ; :job ?j . ?y :town ?t ; :job ?j FILTER(?x != ?y)'),
    '"Ur" with "cook", which makes 280,875',
  ],
  [
    same('?x :spelt ?a . ?y :spelt ?b FILTER(sw:fold(?a) = sw:fold(?b) && ?x != ?y)'),
    '"ur", which makes 319,600',
  ],
  [
    same('?x :spelt ?a . ?y :spelt ?b BIND(LCASE(?a) AS ?k) SET(?l := LCASE(?b)) FILTER(?l = ?k)'),
    '"ur", which makes 319,600',
  ],
  [same('?x :home ?h . ?h :in ?t . ?y :town ?t'), '"Ur", which makes 319,600'],
  [
    `RULE { ?x :key ?k } WHERE { ?x :spelt ?s SET(?k := LCASE(?s)) } ${same('?x :key ?k . ?y :key ?k')}`,
    '"ur", which makes 319,600',
  ],
  [
    same('?x a :Ours ; :name ?a . ?y a :Theirs ; :name ?b FILTER(CONTAINS(?a, ?b))'),
    'no key to look up, so 1,200 entities make 350,000',
  ],
  [
    same('?x :name ?a . ?y :name ?b FILTER(STR(?a) = STR(?b))'),
    'no key to look up, so 1,200 entities make 719,400',
  ],
])('a huge block is reported with its value and pairs: %s', async (rules, text) => {
  expect(await reported(rules)).toContain(text);
});

test.each([
  '?x :town ?t ; :name ?n . ?y :town ?t ; :name ?n',
  '?x :spelt ?t . ?y :spelt ?t',
  '?x :name ?a . ?y :name ?b FILTER(sw:fold(?a) = sw:fold(?b))',
  '?x :town ?t . ?y :town ?t FILTER(?t != "Ur")',
  '?x a :Ours ; :town ?t . ?y a :Theirs ; :town ?t',
  '?x :town ?t ; :home ?y . ?y :in ?t',
  '?x :town ?t ; :name ?a . ?y :town ?t ; :name ?b FILTER(sw:levenshtein(?a, ?b) >= 0.9)',
])('a key that is selective is not: %s', async (body) => {
  expect(await reported(same(body))).toBe('');
});

describe('the report names the line and a remedy', () => {
  const REPORT = /:\d+: in rule .*319,600 pairs to compare\. Add a property to the key/;
  const stopping = () =>
    openWith(DATA, BY_TOWN, {
      onWarning: (warning) => {
        throw new Error(warning);
      },
    });

  test('before saturate starts', async () => {
    await expect((await stopping()).saturate()[Symbol.asyncIterator]().next()).rejects.toThrow(REPORT);
  });

  test.each(['link', 'learn'])('before %s starts', async (command) => {
    await expect((await stopping())[command]()).rejects.toThrow(REPORT);
  });

  test('in check', async () => {
    expect((await (await stopping()).check()).rules[0].problems.join()).toMatch(REPORT);
  });
});
