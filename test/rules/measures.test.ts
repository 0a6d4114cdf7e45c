import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jaroWinkler } from '../../src/rules/measures/edits.js';
import { folded } from '../../src/rules/measures/folding.js';
import { MEASURE_NAMES, measureNamed } from '../../src/rules/measures/measure.js';
import { nameSpellings } from '../../src/rules/measures/name-parts.js';
import { derived, openWith } from '../support/library.js';
import { runs } from '../support/needs.js';

function score(name: string, one: string, other: string, corpus: string[] = []) {
  const measure = measureNamed(name, () => corpus)!;
  const [left, right] = [measure.prepare(one), measure.prepare(other)];
  return left === undefined || right === undefined ? undefined : measure.compare(left, right);
}

const PIECES = [
  'Ann',
  'Anne',
  'A.',
  'Berg',
  'van',
  'Jr.',
  'Dr',
  ',',
  ' ',
  ' ',
  ' ',
  '(',
  ')',
  '-',
  '1871',
  '04',
  'x9',
  'é',
  '李',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }).map((pieces) => pieces.join(''));

test.each(MEASURE_NAMES)('%s is symmetric, from 0 to 1, and 1 for a text and itself', (name) => {
  fc.assert(
    fc.property(text, text, (one, other) => {
      const found = score(name, one, other, [one]);
      expect(score(name, other, one, [one])).toBe(found);
      if (found === undefined) return;
      expect(found >= 0 && found <= 1).toBe(true);
      expect(score(name, one, one)).toBe(1);
    }),
    runs(300),
  );
});

test.each(MEASURE_NAMES)('empty texts are no evidence to %s', async (name) => {
  for (const empty of ['', ' ', '?!']) expect(score(name, empty, empty)).toBeUndefined();
  expect(await derived('', `RULE { :a :is ?v } WHERE { SET(?v := sw:${name}("", " ")) }`)).toEqual([]);
});

test('names that fold to nothing are not linked', async () => {
  const samewise = await openWith(
    ':a :name "?" . :b :label "!!!" . :c :name "Ann" . :d :label "ANN" .',
    'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?a . ?y :label ?b FILTER(sw:similar(sw:jaroWinkler(sw:fold(?a), sw:fold(?b)), 0.9)) }',
  );
  expect((await samewise.ask(':a', ':b')).verdict).not.toBe('same');
  expect((await samewise.ask(':c', ':d')).verdict).toBe('same');
});

test.each([
  ['Guðrún Þórsen', 'gudrun thorsen'],
  ['Varn\u00ADholt', 'varnholt'],
  ['Mari\uFE20a\uFE21 Orlova', 'maria orlova'],
  ['Mari\u0361a Orlova', 'maria orlova'],
  ['\u200EĦamrun GROẞ', 'hamrun gross'],
  ['Gorʹkiĭ', 'gorkii'],
  ['が हिंदी', 'が हिंदी'],
])('%s folds to %s', (written, plain) => expect(folded(written)).toBe(plain));

function plainJaroWinkler(left: string, right: string) {
  const reach = Math.max(0, Math.floor(Math.max(left.length, right.length) / 2) - 1);
  const taken = new Set<number>();
  const matched = [...left].filter((letter, place) => {
    const found = [...right].findIndex(
      (each, at) => each === letter && !taken.has(at) && Math.abs(at - place) <= reach,
    );
    return found >= 0 && taken.add(found);
  });
  const m = matched.length;
  const swapped = [...right]
    .filter((_, at) => taken.has(at))
    .filter((each, at) => each !== matched[at]).length;
  const jaro = m && (m / left.length + m / right.length + (m - Math.floor(swapped / 2)) / m) / 3;
  const prefix = [1, 2, 3, 4].filter(
    (size) => size <= left.length && right.startsWith(left.slice(0, size)),
  ).length;
  return jaro > 0.7 ? jaro + prefix * 0.1 * (1 - jaro) : jaro;
}

test.each([8, 33, 90])('Jaro–Winkler equals its definition, up to length %d', (maxLength) => {
  const word = fc.string({ unit: fc.constantFrom(...'abcd'), maxLength, size: 'max' });
  fc.assert(
    fc.property(word, word, (one, other) => {
      expect(jaroWinkler(one, other)).toBeCloseTo(plainJaroWinkler(one, other), 12);
    }),
    runs(300),
  );
});

test.each([
  ['personName', 'Aelst, Willem van', 'Dr. Willem van Aelst (painter)', 1],
  ['personName', 'DeKooning, Willem, 1904-1997', 'Willem de Kooning', 1],
  ['personName', 'King, Martin Luther, Jr.', 'Martin Luther King Jr', 1],
  ['personName', 'Holbein the Younger, Hans', 'Hans Holbein der Jüngere', 1],
  ['personName', 'Hines, Earl', 'Earl Hines', 1],
  ['personName', 'Tolkien, JRR', 'J.R.R. Tolkien', 1],
  ['personName', 'Senior, Olive', 'Olive Senior', 1],
  ['personName', 'Толстой, Лев', 'Лев Толстой', 1],
  ['personName', 'Mao Zedong', 'Ze-dong Mao', 0.97],
  ['personName', 'John A. Smith', 'John Smith', 0.95],
  ['personName', 'John Smith Jr.', 'John Smith', 0.9],
  ['personName', 'J. Smith', 'John Smith', 0.88],
  ['personName', 'John A. Smith', 'John B. Smith', 0.67],
  ['personName', 'John Smith Jr.', 'John Smith Sr.', 0.5],
  ['personName', 'Henry VII', 'Henry VIII', 0.5],
  ['personName', 'Tom Berg, 1st Baronet', 'Sir Tom Berg, 2nd Baronet', 0.5],
  ['personName', 'Tom Berg, 1st Baronet', 'Tom Berg', 1],
  ['personName', 'Müller, Jürgen', 'Juergen Mueller', 0.98],
  ['phonetic', 'Catherine Meyer', 'Maier, Kathryn', 1],
  ['phonetic', 'Smith', 'Schmidt', 0.8],
  ['phonetic', 'Лев', 'Иван', 0],
  ['date', '9 April 1871', '1871-04-09T00:00:00Z', 1],
  ['date', '1871-04', '1871-04-09', 0.9],
  ['date', 'c. 1871', '1871-04-09', 0.8],
  ['date', '1871-09-04', '1871-04-09', 0.7],
  ['date', '1817-04-09', '1871-04-09', 0.7],
  ['date', '1871-04-39', '1871-04-09', 0.7],
  ['date', '1871-01-01', '1871-04-09', 0.6],
  ['date', '1872', '1871-04-09', 0.4],
  ['date', '1902-11-23', '1871-04-09', 0],
  ['number', '$1,299.00', '1.299,00 €', 1],
  ['number', '80', '100', 0.8],
  ['number', '-5 m', '5 m', 0],
  ['code', 'Phone KX-TS108W 16GB', 'kxts108w corded', 1],
  ['code', 'Phone KX TS108W', 'kxts108w corded', 0.95],
  ['code', 'Player NWZ-A818 16GB', 'Card SDSDB-016 16GB', 0],
])('%s of %s and %s is %d', (name, one, other, expected) => {
  expect(score(name, one, other)).toBeCloseTo(expected, 2);
});

test('a cosine equals its definition', () => {
  const words = fc.array(fc.constantFrom(...'abcdef'), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(words, words, fc.array(words), (one, other, corpus) => {
      const idf = (word) =>
        1 + Math.log((1 + corpus.length) / (1 + corpus.filter((each) => each.includes(word)).length));
      const dot = (left, right) =>
        left.reduce((sum, word) => sum + right.filter((each) => each === word).length * idf(word) ** 2, 0);
      const found = score(
        'tokenCosine',
        one.join(' '),
        other.join(' '),
        corpus.map((each) => each.join(' ')),
      );
      expect(found).toBeCloseTo(dot(one, other) / Math.sqrt(dot(one, one) * dot(other, other)), 5);
    }),
    runs(200),
  );
});

test('a name has its likely spellings, and a son keeps his suffix', () => {
  expect(nameSpellings('Berg, Prof. Anna M. van den (1901-1980)').slice(1)).toEqual([
    'Anna M. van den Berg',
    'Anna van den Berg',
    'van den Berg, Anna M.',
    'van den Berg, Anna',
  ]);
  expect(nameSpellings('Tom Berg Jr.')).toEqual(['Tom Berg Jr.', 'Tom Berg, Jr.', 'Berg, Tom, Jr.']);
});

test('a rule can have the spellings, and keys', async () => {
  const rules = `RULE { ?x :as ?s } WHERE { ?x :name ?name VALUES ?n { 2 3 40 } SET(?s := sw:nameSpelling(?name, ?n)) }
    RULE { ?x :sounds ?s } WHERE { ?x :name ?name SET(?s := sw:phoneticKey(sw:directName(?name))) }`;
  expect(await derived(':a :name "Berg, Tom A." . :b :name "?" .', rules)).toEqual([
    ':a :as "Tom A. Berg"',
    ':a :as "Tom Berg"',
    ':a :sounds "TM A PRK"',
  ]);
});
