import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonLines, samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { closureOf, openWith, show, turtle } from '../support/library.js';
import { type Fact, type PlainRule, saturateNaively } from '../support/naive.js';
import { ROOT, runs, scaled } from '../support/needs.js';
import { rulesText } from '../support/random-cases.js';

async function moduleOf(data: string, rules: string, options) {
  const found = await (await openWith(data, rules)).boundedModule(options);
  return { ...found, facts: found.facts.map(show), text: found.text.match(/^RULE.*/gm) ?? [] };
}

test('paths run through derived facts', async () => {
  const data =
    ':t1 :insertOn :femur, :muscle ; rdfs:subClassOf :tendon . :t2 :insertOn :muscle, :knee ; rdfs:subClassOf :tendon .';
  const rule =
    'RULE { ?y :connected ?z } WHERE { ?x :insertOn ?y, ?z ; rdfs:subClassOf :tendon FILTER(?y != ?z) }';
  const { facts } = await moduleOf(data, rule, { roots: [':femur'], properties: [':connected'], depth: 2 });
  expect(facts).toEqual([
    ':femur :connected :muscle',
    ':muscle :connected :femur',
    ':muscle :connected :knee',
  ]);
});

test('a recursive rule makes no shortcut, and goes into the module', async () => {
  const data =
    ':knee :hasFunction :flexion . :flexion rdfs:subClassOf :kneePosture . :kneePosture rdfs:subClassOf :bodyPosture .';
  const rules =
    'RULE { ?x :participatesTo ?y } WHERE { ?x :hasFunction ?y }\n# @name r\nRULE { ?x :participatesTo ?z } WHERE { ?x :participatesTo ?y . ?y rdfs:subClassOf ?z }';
  expect(
    await moduleOf(data, rules, {
      roots: [':knee'],
      properties: [':participatesTo', 'rdfs:subClassOf'],
      depth: 2,
    }),
  ).toMatchObject({
    facts: [':flexion rdfs:subClassOf :kneePosture', ':knee :participatesTo :flexion'],
    rules: ['r'],
    complete: true,
  });
});

test('a recursive rule outside the signature is unfolded once, and the property to add is named', async () => {
  const rules =
    'RULE { ?x :q ?y } WHERE { ?x :partOf ?y } RULE { ?x :partOf ?z } WHERE { ?x :partOf ?y . ?y :partOf ?z } RULE { ?x :partOf ?y } WHERE { ?x :p ?y }';
  const { text, complete, warnings } = await moduleOf(':a :p :b .', rules, {
    roots: [':a'],
    properties: [':p', ':q'],
    depth: 3,
  });
  expect(text).toEqual([
    'RULE { ?x :q ?y } WHERE { ?x :p ?y }',
    expect.stringMatching(/^RULE { \?x :q \?y } WHERE { \?x :p (\?\w+) \. \1 :p \?y }$/),
  ]);
  expect([complete, warnings]).toEqual([false, [expect.stringContaining('add the property :partOf')]]);
});

test('edges can be followed inwards and through restrictions, with labels; a typo is named', async () => {
  const data =
    ':lens rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :eye ] ; rdfs:label "Lens" . :eye :partOf :head .';
  const options = {
    roots: [':eye', ':eey'],
    properties: [':partOf', 'rdfs:subClassOf'],
    depth: 2,
    restrictions: true,
    labels: true,
  };
  expect(await moduleOf(data, '', { ...options, direction: 'in' })).toMatchObject({
    facts: [':lens :partOf :eye', ':lens rdfs:label "Lens"'],
    warnings: [expect.stringContaining(':eey occurs in no source')],
  });
  expect((await moduleOf(data, '', { ...options, direction: 'both' })).facts).toHaveLength(3);
});

const SIGNATURE = [':p', ':q'];
const property = fc.constantFrom(':p', ':q', ':r', ':s');
const node = fc.constantFrom(':a', ':b', ':c', ':d', ':e');
const rule = fc.tuple(property, property, property, fc.nat(2)).map(([head, first, second, shape]) => ({
  name: 'r',
  head: [['?x', head, '?y']],
  body: [
    [['?x', first, '?y']],
    [['?y', first, '?x']],
    [
      ['?x', first, '?z'],
      ['?z', second, '?y'],
    ],
  ][shape],
})) as fc.Arbitrary<PlainRule>;

function pathFacts(closure: Map<string, Fact>, depth: number) {
  const reached = new Set([':a']);
  let found: Fact[] = [];
  for (let level = 0; level < depth; level++) {
    found = [...closure.values()].filter(
      ([subject, predicate]) => reached.has(subject) && SIGNATURE.includes(predicate),
    );
    for (const [, , object] of found) reached.add(object);
  }
  return found.map((fact) => fact.join(' ')).sort();
}

test('Definition 3 holds, by saturation, for local data and for an endpoint', async () => {
  const path = folder();
  let complete = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(rule, { maxLength: 5 }),
      fc.array(fc.tuple(node, property, node), { minLength: 6, maxLength: 14 }),
      fc.integer({ min: 1, max: 3 }),
      async (rules, facts, depth) => {
        const text = (some: string[]) => some.map((fact) => `${fact} .`).join('\n');
        const data = text(facts.map((fact) => fact.join(' ')));
        const options = { roots: [':a'], properties: SIGNATURE, depth };
        const found = await (await openWith(data, rulesText(rules))).boundedModule(options);
        const remote = await (
          await openWith('', rulesText(rules), { endpoints: { remote: path('remote.ttl', turtle(data)) } })
        ).boundedModule(options);
        const moduleFacts = found.facts.map(show);
        expect(remote.facts.map(show)).toEqual(moduleFacts);
        expect(found.text).not.toMatch(/ :[rs] /);
        const nonRecursive = rules.filter(({ head, body }) =>
          body.every(([, predicate]) => predicate !== head[0][1]),
        );
        expect(moduleFacts).toEqual(pathFacts(saturateNaively(facts, nonRecursive), depth));

        const byModule = await closureOf(openWith(text(moduleFacts), found.text));
        const byAllRules = [
          ...saturateNaively(
            moduleFacts.map((fact) => fact.split(' ') as Fact),
            rules,
          ).keys(),
        ].filter((fact) => SIGNATURE.includes(fact.split(' ')[1]));
        expect(byAllRules).toEqual(expect.arrayContaining(byModule));
        if (found.complete && ++complete) expect(byModule).toEqual(byAllRules.sort());
      },
    ),
    runs(300),
  );
  expect(complete).toBeGreaterThan(scaled(150));
});

test('the module of what ask imported gives the same verdict with no endpoint', async () => {
  const path = folder();
  const question = ['ask', 'ina:per1', 'ina:per3', '--json'];
  await samewise([...question, '--save-module', path('module')], {
    cwd: join(ROOT, 'configs/jacques-martin'),
  });
  expect(jsonLines((await samewise(question, { cwd: path('module') })).stdout)).toMatchObject([
    { verdict: 'different', complete: true },
  ]);
});
