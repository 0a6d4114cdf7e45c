import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derived } from '../support/library.js';
import { runs } from '../support/needs.js';

const VALUES = [
  ...[
    '"a"',
    '"A"',
    '"a"@en',
    '"é"',
    '"É"',
    '"e\\u0301"',
    '"1"',
    '""',
    ':a',
    ':A',
    '[]',
    'true',
    '"1"^^xsd:boolean',
  ],
  ...['1', '1.0', '1e0', '-1', '0', '-0e0', '"NaN"^^xsd:double', '"x"^^xsd:integer', '"1"^^xsd:byte'],
  ...['"2000-01-01"^^xsd:date', '"2000-01-01T01:00:00+01:00"^^xsd:dateTime', '"2000"^^xsd:gYear'],
];

test.each([
  ['', '?a = ?b'],
  ['', 'sameTerm(?a, ?b)'],
  ['', 'sw:fold(?a) = sw:fold(?b)'],
  ['', 'ABS(?a) = ?b + 0'],
  ['', 'STR(?a) = ?b'],
  ['SET(?k := LCASE(?a)) SET(?l := CONCAT(?b, "\\u0301"))', '?k = ?l'],
])('an equality finds by its index what it finds among all pairs: %s %s', async (assignments, equality) => {
  const rule = (filter: string) =>
    `RULE { ?x :meets ?y } WHERE { ?x :p ?a . ?y :q ?b ${assignments} FILTER(${filter}) }`;
  const column = fc.array(fc.constantFrom(...VALUES, '"E"', '"e"'), { minLength: 12, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(column, column, async (left, right) => {
      const data = [
        ...left.map((value, n) => `:x${n} :p ${value} .`),
        ...right.map((value, n) => `:y${n} :q ${value} .`),
      ];
      const [indexed, plain] = [equality, `!(!(${equality}))`].map((filter) =>
        derived(data.join('\n'), rule(filter)),
      );
      expect(await indexed).toEqual(await plain);
    }),
    runs(50),
  );
});
