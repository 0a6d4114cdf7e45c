import { expect, test } from 'vitest';
import type { RuleSyntax } from '../../../src/sources/rules/rule-loader.js';
import { derived, EX } from '../../support/library.js';

const VOCABULARIES = ['log', 'math', 'string', 'list', 'time', 'crypto'];
const prefixes = {
  '': EX,
  ...Object.fromEntries(VOCABULARIES.map((name) => [name, `http://www.w3.org/2000/10/swap/${name}#`])),
};

/** The rules start on line 2. */
const run = (
  text: string,
  syntax: RuleSyntax = 'n3',
  onWarning = (message: string) => void expect.fail(message),
) => derived('', '', { prefixes, rules: [{ text: `\n${text}`, syntax, name: 'r' }], onWarning });

const WHEN = '"2002-06-22T22:09:32.5-05:00"^^xsd:dateTime';

test.each([
  ['("%05d" 42) string:format ?x', ['00042']],
  ['("%.1f of %s" 2.55 "x") string:format ?x', ['2.6 of x']],
  [
    '("%-4s|%3s|%.2s|%+d|%05d|%X|%.2e|9%%" "a" "b" "cde" 1 -42 255 1234.5) string:format ?x',
    ['a   |  b|cd|+1|-0042|FF|1.23e+03|9%'],
  ],
  ['("%d" "many") string:format ?x', []],
  [`${WHEN} time:year ?x`, ['2002']],
  [`${WHEN} time:month "06" ; time:day 22 ; time:hour 22 ; time:minute 9 ; time:second ?x`, ['32']],
  [`${WHEN} time:timeZone ?x`, ['-05:00']],
  [`${WHEN} time:dayOfWeek ?x`, ['6']],
  ['"2001-09-09T01:46:40Z" time:inSeconds ?x', ['1000000000']],
  ['"2002-06" time:day ?x', []],
  [':a :at ?t . ?t time:hour ?x', ['0']],
  ['"abc" crypto:sha ?x', ['a9993e364706816aba3e25717850c26c9cd0d89d']],
  ['(-7 2) math:integerQuotient ?x', ['-4']],
  ['(1 1) math:atan2 ?a . ?a math:degrees 45 . 1 log:equalTo ?x', ['1']],
  ['<urn:a#b> log:racine ?r . ?r log:uri ?x', ['urn:a']],
  ['?x list:in (1 2 3) . (2 3 4) list:member ?x', ['2', '3']],
  ['?x list:in ()', []],
  [':a :list ?l . ?x list:in ?l', ['4', '5']],
  [':a :list ?l . ?l list:last 5 ; list:length ?x', ['2']],
  ['?x list:in (3 4) . [] log:notIncludes { :a :list [ list:member ?x ] }', ['3']],
  [':a :list ?l . ?l log:equalTo (4 ?x)', ['5']],
  ['(7 8 9) list:first 7 ; list:length 3 ; list:last ?x', ['9']],
  [':a :list ?l . ?l list:rest ?r . ?r list:first ?x', ['5']],
  ['?s :n ?x . [] log:notIncludes { ?t :n ?y . ?y math:greaterThan ?x }', ['2']],
  ['?all log:includes { :a :n ?x }', ['1']],
])('%s gives %j', async (body, values) => {
  const facts = ':a :n 1 ; :list (4 5) ; :at "2020-01-02T00:00:00Z"^^xsd:dateTime . :b :n 2 .';
  const found = await run(`${facts} { ${body} } => { :r :is ?x } .`);
  expect(found.filter((fact) => fact.startsWith(':r ')).map((fact) => fact.split('"')[1])).toEqual(values);
});

test.each([
  ['{ ?x a :Man } log:query { ?x a :Mortal } .', [':s a :Mortal']],
  ['{ ?x a :Mortal } log:isImpliedBy { ?x a :Man } .', [':s a :Mortal']],
  ['{ ?x a :Man } => false .', [':s sw:contradiction "r:2"']],
  [
    '@forSome :one . :one a :God . { :one a :Man } => { :s a :Wrong } . { :one a :God } => { :s a :Right } .',
    [':s a :Right'],
  ],
])('%s concludes %j', async (rule, expected) => {
  expect(await run(`:s a :Man . ${rule}`)).toEqual(expected);
});

test('MINUS removes nothing by a pattern that shares no variable', async () => {
  const rule = 'DATA { :a :p :b } CONSTRUCT { ?x :q ?y } WHERE { ?x :p ?y MINUS { ?v :p ?w } }';
  expect(await run(rule, 'rq')).toEqual([':a :q :b']);
});

test.each<[RuleSyntax, string, string]>([
  ['n3', ':a :says { :b :p :c } .', 'cannot hold a formula'],
  ['n3', '{ :b :p :c } .', 'on its own'],
  ['n3', '?x a :Thing .', 'cannot hold a variable'],
  ['n3', '2 math:greaterThan 1 .', 'math:greaterThan is computed'],
  ['n3', ':a log:outputString "x" .', 'log:outputString is not supported in a fact'],
  ['n3', '{ ?x :p ?y } => { ?x log:outputString ?y } .', 'log:outputString is not supported in a head'],
  ['n3', '{ ?x a log:Truth } => { ?x a :T } .', 'log:Truth'],
  ['n3', '{ :d log:semantics ?f } => { :a :p ?f } .', 'log:semantics'],
  ['n3', '{ "" time:localTime ?t } => { :a :p ?t } .', 'time:localTime'],
  ['n3', '{ ?x :p ?l . ?l math:sum ?s } => { ?x :q ?s } .', 'unknown length'],
  [
    'n3',
    '{ ?x :p ?l . ?l list:member ?m } => { ?l list:member ?x } .',
    'list:member is not supported in a head',
  ],
  ['n3', '{ ((1) (2)) list:append ?l } => { :a :p ?l } .', 'list:append'],
  ['n3', '{ ?x log:equalTo (1 2) } => { :a :p ?x } .', 'lists'],
  ['n3', '{ ?g :p ?x . ?g log:notIncludes { ?x :q 1 } } => { ?x :r 1 } .', 'all that is known'],
  ['n3', '{ @forAll :x . :x :p 1 } => { :a :p 2 } .', '@forAll'],
  ['n3', '{ ?x :p <<( ?x :q 1 )>> } => { ?x :p 2 } .', 'triple term'],
  ['n3', '{ ("%q" 1) string:format ?x } => { :a :p ?x } .', 'no field %q'],
  ['n3', '{ ("%s %s" 1) string:format ?x } => { :a :p ?x } .', 'no value'],
  ['n3', '{ 1 math:sinus ?x } => { :a :p ?x } .', 'unknown function math:sinus'],
  ['srl', 'RULE { ?x a :Big } WHERE { ?x :n ?n . ?n math:greaterThan 1 }', 'is computed'],
  ['srl', 'RULE { ?x a :Big } WHERE { ?x :n ?n NOT { ?n list:in ?x } }', 'list:in'],
  ['srl', 'RULE { ?x sw:contradicton ?y } WHERE { ?x :n ?y }', 'sw:contradicton'],
  ['srl', 'RULE { ?x :p ?y {| sw:probability 0.5 |} } WHERE { ?x :n ?y }', 'sw:probability'],
  ['srl', 'DATA { :a log:implies :b }', 'log:implies'],
  ['rq', 'CONSTRUCT { ?x :p ?y } WHERE { ?x sw:levenshtein ?y }', 'is computed'],
  ['dlgp', 'big(X) :- n(X, N), math:greaterThan(N, 1).', 'is computed'],
  ['dlgp', 'math:sum(1, 2, 3).', 'math:sum is computed'],
])('%s refuses %s, with its place and a remedy', async (syntax, text, problem) => {
  await expect(run(text, syntax)).rejects.toMatchObject({
    problem: expect.stringContaining(problem),
    location: { file: 'r', line: 2 },
    hint: expect.stringMatching(/\w/),
  });
});

test.each<[RuleSyntax, string, string]>([
  ['n3', '{ (1 2 3) math:difference ?x } => { :a :p ?x } .', 'never holds'],
  ['n3', '# @probability 0.5\n:a :p :b .', 'no effect'],
  ['srl', '# @probability 0.5\nDATA { :a :p :b }', 'no effect'],
  ['dlgp', '% @probability 0.5\np(a).', 'no effect'],
  ['dlgp', '?(X) :- p(X).', 'is not run'],
])('%s warns of %j', async (syntax, text, message) => {
  const warnings: string[] = [];
  await run(text, syntax, (warning) => void warnings.push(warning));
  expect(warnings).toEqual([expect.stringMatching(`^r:2: .*${message}`)]);
});
