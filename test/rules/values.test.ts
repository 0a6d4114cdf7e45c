import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { areCompatible, parseMoment } from '../../src/terms/dates.js';
import { XSD } from '../../src/terms/vocabulary.js';
import { folder } from '../support/folder.js';
import { closureOf, derived, EX, openWith, turtle } from '../support/library.js';
import { have, runs, shared } from '../support/needs.js';

const date = (text: string) => `"${text}"^^xsd:date`;
const midnight = (day: string, zone = 'Z') => `"${day}T00:00:00${zone}"^^xsd:dateTime`;
const [DAY, MIDNIGHT] = [date('1871-04-09'), midnight('1871-04-09')];
const UNKNOWN = '<http://www.wikidata.org/.well-known/genid/0a1b2c3d4e5f>';

/** The verdict on :a and :b, which must not depend on whether :b is local or at an endpoint. */
async function verdict(mine: string, theirs: string, rules: string) {
  const [local, remote] = [`:a :name "Ilse" ; :born ${mine} .`, `:b :label "Ilse" ; :birth ${theirs} .`];
  const file = folder({ 'remote.ttl': turtle(remote) })('remote.ttl');
  const verdicts = [];
  for (const opened of [
    openWith(local + remote, rules),
    openWith(local, rules, { endpoints: { remote: { file } }, cache: false }),
  ])
    verdicts.push((await (await opened).ask(`${EX}a`, `${EX}b`)).verdict);
  expect(verdicts[1]).toBe(verdicts[0]);
  return verdicts[0];
}

const sameIf = (rest: string) =>
  `RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?d . ?y :label ?n . ${rest} }`;
const differentIf = (test: string) =>
  `RULE { ?x owl:differentFrom ?y } WHERE { ?x :born ?a . ?y :birth ?b FILTER(${test}) }`;

describe('values meet', () => {
  test.each([
    [DAY, MIDNIGHT, 'same'],
    [date('1871-4-9+02:00'), midnight('1871-04-09', ''), 'same'],
    ['"7"^^xsd:int', '"7"^^xsd:nonNegativeInteger', 'same'],
    [DAY, '"1871-04-09T10:00:00Z"^^xsd:dateTime', 'unknown'],
    ['300', '"300"^^xsd:byte', 'unknown'],
  ])('%s and %s: %s', async (mine, theirs, expected) => {
    expect(await verdict(mine, theirs, sameIf('?y :birth ?d'))).toBe(expected);
  });

  test.each([
    '?y :birth ?t FILTER(xsd:date(?t) = ?d)',
    'SET(?t := xsd:dateTime(?d)) ?y :birth ?t',
    'SET(?t := STRDT(CONCAT(STR(?d), "T00:00:00Z"), xsd:dateTime)) ?y :birth ?t',
    'SET(?t := xsd:dateTime(?d)) ?y :birth ?u FILTER(HOURS(?t) = HOURS(?u) && sameTerm(?t, ?u))',
    '?y :birth ?t FILTER(SUBSTR(STR(?t), 1, 10) = STR(?d))',
    '?y :birth ?t FILTER(STRBEFORE(STR(?t), "T") = STR(?d))',
    '?y :birth ?t FILTER(STR(?t) = CONCAT(STR(?d), "T00:00:00Z"))',
    '?y :birth ?t FILTER(DATATYPE(?t) = xsd:dateTime && DATATYPE(?d) = xsd:date && TZ(?t) = "Z")',
    '?y :birth ?t FILTER(?t < "1871-04-09T10:00:00Z"^^xsd:dateTime && ?t > "1871-04-09T01:00:00+02:00"^^xsd:dateTime)',
    `?y :birth ?t FILTER(?t = ${MIDNIGHT} && STR(?t) = STR(${MIDNIGHT}))`,
    '?y :birth ?t NOT { ?x :born ?e FILTER(STR(?t) != CONCAT(STR(?e), "T00:00:00Z")) }',
    '?y :birth ?t FILTER(sw:compatibleDates(?d, ?t))',
    `?y :birth ?t FILTER(?t != ${date('1871-01-01')})`,
  ])('a date and its midnight link by %s', async (rest) => {
    expect(await verdict(DAY, MIDNIGHT, sameIf(rest))).toBe('same');
  });
});

test.runIf(have('shared')).each([
  ['wd-midnight', 'same'],
  ['wd-midnight-cast', 'same'],
  ['wd-unknown-value', 'unknown'],
  ['wd-year-precision', 'unknown'],
])('the case %s is %s', async (name, expected) => {
  const samewise = await open({ config: shared('cases', 'web', name, 'samewise.yaml'), cache: false });
  expect(await samewise.ask('my:1', 'wd:Q901')).toMatchObject({ verdict: expected, complete: true });
  expect((await samewise.link()).links).toHaveLength(expected === 'same' ? 1 : 0);
});

describe('a difference', () => {
  test.each([
    [DAY, MIDNIGHT, 'unknown'],
    [MIDNIGHT, midnight('1871-01-01'), 'unknown'],
    [DAY, date('1871-04-01'), 'unknown'],
    [DAY, '"1871"^^xsd:gYear', 'unknown'],
    [DAY, '"1871-04-09T10:00:00Z"^^xsd:dateTime', 'unknown'],
    [MIDNIGHT, UNKNOWN, 'unknown'],
    [UNKNOWN, ':Ulm', 'unknown'],
    [':Ulm', UNKNOWN, 'unknown'],
    ['[]', DAY, 'unknown'],
    [':Ulm', ':Bern', 'different'],
    [DAY, midnight('1871-04-10'), 'different'],
    [DAY, date('1871-05-01'), 'different'],
    [date('1872-04-09'), midnight('1871-01-01'), 'different'],
    [date('1872-04-09'), '"1871"^^xsd:gYear', 'different'],
  ])('between %s and %s: %s', async (mine, theirs, expected) => {
    for (const unequal of ['?a != ?b', '!(?a = ?b)', '?a NOT IN (?b)', '!sameTerm(?a, ?b)'])
      expect(await verdict(mine, theirs, differentIf(unequal)), unequal).toBe(expected);
  });

  test.each(['STR(?a) != STR(?b)', 'MONTH(?a) != MONTH(?b)', '?a < ?b || ?a > ?b'])(
    'is not proved of a padded year by %s',
    async (unequal) => {
      expect(await verdict(DAY, midnight('1871-01-01'), differentIf(unequal))).toBe('unknown');
      expect(await verdict(DAY, midnight('1871-06-02'), differentIf(unequal))).toBe('different');
    },
  );

  test('is not proved through another rule, in N3, or under the NOT of a sameAs rule', async () => {
    const clash = 'RULE { ?x :clash ?y } WHERE { ?x :born ?a . ?y :birth ?b FILTER(?a != ?b) }';
    const n3 = (unequal: string) =>
      turtle(`{ ?x :born ?a . ?y :birth ?b . ${unequal} } => { ?x owl:differentFrom ?y } .`);
    for (const [rules, fitting, apart] of [
      [`${clash} RULE { ?x owl:differentFrom ?y } WHERE { ?x :clash ?y }`, 'unknown', 'different'],
      [`${clash} ${sameIf('NOT { ?x :clash ?y }')}`, 'same', 'unknown'],
      [sameIf('NOT { ?y :birth ?t FILTER(?t != ?d) }'), 'same', 'unknown'],
      [n3('?a <http://www.w3.org/2000/10/swap/log#notEqualTo> ?b'), 'unknown', 'different'],
      [n3('?a <http://www.w3.org/2000/10/swap/math#notEqualTo> ?b'), 'unknown', 'different'],
      [n3('(?a ?b) sw:compatibleDates false'), 'unknown', 'different'],
    ]) {
      expect(await verdict(DAY, midnight('1871-01-01'), rules), rules).toBe(fitting);
      expect(await verdict(DAY, midnight('1872-01-01'), rules), rules).toBe(apart);
    }
  });

  test('is not what other rules are about', async () => {
    const data = `:fair :from ${date('2020-04-01')} ; :to ${date('2020-04-09')} . ${UNKNOWN} :code 1 . :b :code 1 .`;
    const rules = `RULE { ?e a :Long } WHERE { ?e :from ?a ; :to ?b FILTER(?a != ?b && ?a < ?b) }
      RULE { ?x owl:differentFrom ?y } WHERE { ?x :code ?c . ?y :code ?c FILTER(?x != ?y) }`;
    expect(await derived(data, rules)).toEqual(
      expect.arrayContaining([':fair a :Long', `:b owl:differentFrom ${UNKNOWN}`]),
    );
  });

  test('dates are compatible if and only if some day fits both', () => {
    const days = [1871, 1872].flatMap((year) =>
      [1, 2].flatMap((month) => [1, 2, 3].map((day) => [year, month, day])),
    );
    const written = fc
      .tuple(fc.constantFrom(...days), fc.constantFrom(1, 2, 3))
      .map(([day, size]) => day.slice(0, size));
    const spellings = ([year, month, day]) =>
      [[year], [year, 1], [year, 1, 1], [year, month], [year, month, 1], [year, month, day]].map(String);
    const moment = (parts) =>
      parseMoment(parts.join('-'), XSD + ['gYear', 'gYearMonth', 'date'][parts.length - 1]);
    fc.assert(
      fc.property(written, written, (one, other) => {
        const fits = days
          .map(spellings)
          .some((all) => all.includes(String(one)) && all.includes(String(other)));
        expect(areCompatible(moment(one), moment(other))).toBe(fits);
      }),
      runs(500),
    );
  });
});

describe('terms stay as stated', () => {
  const data = `:a :born ${DAY} ; :n 7 . :b :birth ${MIDNIGHT} ; :n "07"^^xsd:int . :c :birth ${DAY}, ${MIDNIGHT} .`;

  test('in what rules copy, compute and read', async () => {
    const rules = `RULE { :b :copy ?v } WHERE { :b :n ?v } RULE { ?x :copy ?v } WHERE { ?x :birth ?v }
      RULE { ?x :type ?t } WHERE { ?x :copy ?v SET(?t := DATATYPE(?v)) }
      RULE { ?x :at ?t ; :size "1"^^xsd:byte } WHERE { ?x :born ?d SET(?t := xsd:dateTime(?d)) }
      RULE { :b :first ?m } WHERE { GROUP (MIN(?v) AS ?m) { :b :birth ?v } }`;
    expect(await derived(data, rules)).toEqual([
      `:a :at ${midnight('1871-04-09', '')}`,
      ':a :size "1"^^xsd:byte',
      `:b :copy ${MIDNIGHT}`,
      ':b :copy "7"^^xsd:int',
      `:b :first ${MIDNIGHT}`,
      ':b :type xsd:dateTime',
      ':b :type xsd:int',
      `:c :copy ${DAY}`,
      `:c :copy ${MIDNIGHT}`,
      ':c :type xsd:date',
      ':c :type xsd:dateTime',
    ]);
  });

  test('in the facts of a rule file', async () => {
    const path = folder({ 'facts.dlgp': `<${EX}n>(<${EX}a>, "7"^^<${XSD}int>).` });
    expect(await closureOf(open({ rules: [path('facts.dlgp')] }))).toEqual([':a :n "7"^^xsd:int']);
  });

  test('in a snapshot', async () => {
    const rules = 'RULE { ?x :at ?t } WHERE { ?x :born ?d SET(?t := xsd:dateTime(?d)) }';
    const [samewise, snapshot] = [await openWith(`:a :born ${DAY} .`, rules), folder()('a.snapshot')];
    await samewise.compile(snapshot);
    expect(await closureOf(open({ snapshot }))).toContain(`:a :at ${midnight('1871-04-09', '')}`);
  });

  test.each([
    ['?x :birth ?v FILTER(DATATYPE(?v) = xsd:dateTime && HOURS(?v) = 0)', ['b dateTime', 'c dateTime']],
    ['?x :n ?v', ['a integer', 'b int']],
    ['{ ?x :born ?v } UNION { ?x :birth ?v }', ['a date', 'b dateTime', 'c date', 'c dateTime']],
    ['VALUES ?x { :a :b } ?x :born|:birth ?v', ['a date', 'b dateTime']],
    [':a :born ?v OPTIONAL { ?x :birth ?v }', ['b date', 'c date']],
    [`VALUES ?v { ${MIDNIGHT} } ?x :born ?v`, ['a dateTime']],
    [':a :born ?d . ?x :birth ?v FILTER(sameTerm(?d, ?v))', ['c date']],
  ])('in the query %s', async (pattern, expected) => {
    const { rows } = await (await openWith(data, '')).query(`SELECT ?x ?v { ${pattern} }`);
    const shown = rows.map(({ x, v }) => `${x.value.replace(EX, '')} ${v.datatype.value.replace(XSD, '')}`);
    expect(shown.sort()).toEqual(expected);
  });

  test('under the datatype rules', async () => {
    const contradictions = async (range: string, value: string) => {
      const samewise = await openWith(`:p rdfs:range ${range} . :a :p ${value} .`, '', {
        rules: ['owl-rl-full'],
      });
      const found = [];
      for await (const { predicate } of samewise.saturate({ generalised: true })) found.push(predicate.value);
      return found.includes('urn:samewise:contradiction');
    };
    expect(await contradictions('xsd:dateTime', MIDNIGHT)).toBe(false);
    expect(await contradictions('xsd:int', '"7"^^xsd:byte')).toBe(false);
    expect(await contradictions('xsd:integer', '"300"^^xsd:byte')).toBe(true);
  });
});
