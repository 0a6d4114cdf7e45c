/** Generated records and links for the tests of clustering. */
import fc from 'fast-check';
import { type LinkOptions, open } from '../../src/index.js';
import { EX } from './library.js';

export const pairOf = ({ left, right }) => `${left.value} ${right.value}`.replaceAll(EX, '');

export const pairsAmong = (names: string[]) =>
  names.flatMap((one, place) => names.slice(place + 1).map((other) => [one, other] as [string, string]));

export const POLICIES: Pick<LinkOptions, 'clusters' | 'oneToOne'>[] = [
  { clusters: 'closure' },
  { clusters: 'split' },
  { clusters: 'closure', oneToOne: true },
  { clusters: 'split', oneToOne: true },
];

const differing = (probability: number) => `
# @name other-year
# @probability ${probability}
RULE { ?x owl:differentFrom ?y } WHERE { ?x :year ?a . ?y :year ?b FILTER(?a != ?b) }`;

export const WEIGHTED = `
# @name town
# @probability 0.6
RULE { ?x owl:sameAs ?y } WHERE { ?x :town ?key . ?y :town ?key }
# @name name
# @probability 0.9
RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?a . ?y :name ?b FILTER(sw:similar(sw:qgramJaccard(?a, ?b), 0.3)) }`;

export const MODEL = `
# @model people  prior 0.1
# @compare :name by jaroWinkler, by rarity, graded | 1: +6 | 0.8: +2 | else: -2
# @compare :town by jaroWinkler | 1: +2 | else: -1

# @name town
# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :town ?key . ?y :town ?key }
# @name near
# @scoredBy people
RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?a . ?y :name ?b FILTER(sw:nearest(?a, ?b, 2)) }`;

export const CERTAIN = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?key . ?y :name ?key }';

const record = fc.record({
  file: fc.nat(1),
  name: fc.constantFrom('marta', 'martha', 'marthe', 'bertha', 'berta', 'herta', 'olga', 'helga', ''),
  town: fc.constantFrom('Bern', 'Oslo', 'Riga', 'Graz', ''),
  year: fc.constantFrom('', '', '', '', '1900', '1901'),
});

/** Two tables, whose classes are either small or too large to weigh through every path. */
export const tables = fc
  .record({
    rows: fc.oneof(
      fc.array(record, { minLength: 3, maxLength: 5 }),
      fc.array(record, { minLength: 16, maxLength: 18 }),
    ),
    difference: fc.constantFrom(0, 0.3, 0.7, 1),
  })
  .map(({ rows, difference }) => ({
    rows: rows.map((row, place) => ({ id: `r${place}`, ...row })),
    differences: difference > 0 ? differing(difference) : '',
  }));

export const openTables = ({ rows, differences }, rules: string) =>
  open({
    prefixes: { '': EX },
    data: [0, 1].map((file) => ({
      name: `table${file}`,
      format: 'csv' as const,
      base: ':',
      vocabulary: ':',
      text: [
        'id,name,town,year',
        ...rows
          .filter((row) => row.file === file)
          .map(({ id, name, town, year }) => [id, name, town, year].join()),
      ].join('\n'),
    })),
    rules: [{ text: rules + differences }],
    onWarning: () => undefined,
  });

/** Links such as `a b 0.9`, as uncertain facts. */
export const stated = (...links: string[]) =>
  links
    .map((link) => link.split(' '))
    .map(
      ([left, right, probability]) =>
        `:${left} owl:sameAs :${right} {| sw:probability ${probability} |} . :${left} a :Thing . :${right} a :Thing .`,
    )
    .join('\n');
