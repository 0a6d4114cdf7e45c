/** The other random tests have too few facts for a hub, a dense relation or a split. */
import fc from 'fast-check';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../scripts/random.js';
import { Clause } from '../../src/engine/clause.js';
import { BitsetLookup } from '../../src/engine/join/bitset-lookup.js';
import { ShortestList } from '../../src/engine/join/shortest-list.js';
import { Prover } from '../../src/engine/proofs/prover.js';
import { saturation } from '../../src/engine/saturation.js';
import { factsOf } from '../../src/store/lists.js';
import { Store } from '../../src/store/store.js';
import { closureOf, derived, EX, openWith } from '../support/library.js';
import type { Fact, PlainRule } from '../support/naive.js';
import { runs } from '../support/needs.js';
import { rulesText } from '../support/random-cases.js';

const NODES = 48;
const PROPERTIES = [':p', ':q', ':r'];
const range = (length: number) => [...Array(length).keys()];

/** Each pair of letters is an atom, and the first is the head. */
const SHAPES = [
  ['xy xy yz zx', 'xy xz zy xw wy', 'xy xz yz xw yw zw', 'xx xy yz zw wx'],
  ['xy xz zy', 'xy zx zy', 'xy xz zw wy', 'xy zw zx wy', 'xy xz zw wv vy', 'xy xy yz zw'],
  ['yx xy', 'xy xz yz'],
].flat();

function ruleOf(shape: string, properties: string[], isDistinct = false): PlainRule {
  const [head, ...body] = shape
    .split(' ')
    .map((atom, place): Fact => [`?${atom[0]}`, properties[place], `?${atom[1]}`]);
  return {
    name: shape.replaceAll(' ', '-'),
    head: [head],
    body,
    distinct: isDistinct ? ['?x', '?y'] : undefined,
  };
}

const property = fc.constantFrom(...PROPERTIES);
const anyRule = fc
  .tuple(fc.constantFrom(...SHAPES), fc.array(property, { minLength: 6, maxLength: 6 }), fc.nat(3))
  .map(([shape, properties, chance]) => ruleOf(shape, properties, chance === 0));
const equivalence = property.map((by) => ['yx xy', 'xy xz zy'].map((shape) => ruleOf(shape, [by, by, by])));

const sample = fc.record({
  rules: fc
    .tuple(fc.array(anyRule, { minLength: 1, maxLength: 3 }), fc.option(equivalence, { freq: 2 }))
    .map(([rules, more]) => [...rules, ...(more ?? [])]),
  graphs: fc.array(fc.record({ density: fc.constantFrom(0.005, 0.02, 0.1, 0.8), hubs: fc.nat(2) }), {
    minLength: 3,
    maxLength: 3,
  }),
  seed: fc.nat(),
});

type Matrices = Record<string, boolean[][]>;

function matricesOf({ graphs, seed }): Matrices {
  const random = new Random(seed);
  const matrix = ({ density, hubs }) =>
    range(NODES).map((from) =>
      range(NODES).map((to) => random.fraction() < (Math.min(from, to) < hubs ? 0.9 : density)),
    );
  return Object.fromEntries(PROPERTIES.map((name, place) => [name, matrix(graphs[place])]));
}

const factsIn = (matrices: Matrices, names = PROPERTIES) =>
  names.flatMap((name) =>
    matrices[name].flatMap((row, from) =>
      row.flatMap((holds, to) => (holds ? `:n${from} ${name} :n${to}` : [])),
    ),
  );

/** Tries every value of every variable, and shares no code with the engine. */
function closePlainly(matrices: Matrices, rules: PlainRule[]) {
  const compiled = rules.map(({ head: [head], body, distinct }) => {
    const variables = [...new Set(['?x', '?y', ...body.flatMap(([from, , to]) => [from, to])])];
    const atoms = body.map(
      ([from, by, to]) => [variables.indexOf(from), matrices[by], variables.indexOf(to)] as const,
    );
    const decided = variables.map((_, last) => atoms.filter(([from, , to]) => Math.max(from, to) === last));
    const values: number[] = [];
    const fits = (place: number, value: number) => {
      values[place] = value;
      return decided[place].every(([from, matrix, to]) => matrix[values[from]][values[to]]);
    };
    const nodes = range(NODES);
    const completes = (place: number) =>
      place === variables.length || nodes.some((value) => fits(place, value) && completes(place + 1));
    return (x: number, y: number) => {
      const [from, to] = [head[0], head[2]].map((variable) => (variable === '?x' ? x : y));
      const row = matrices[head[1]][from];
      return (
        !row[to] && !(distinct && x === y) && fits(0, x) && fits(1, y) && completes(2) && (row[to] = true)
      );
    };
  });
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const apply of compiled)
      for (const x of range(NODES)) for (const y of range(NODES)) if (apply(x, y)) hasGrown = true;
  }
}

async function saturated(facts: string[], rules: PlainRule[]) {
  const { workspace } = await openWith(facts.map((fact) => `${fact} .\n`).join(''), rulesText(rules));
  await saturation(workspace.program.rules, workspace.runtime).run();
  return workspace;
}

/** A clause splits only between slices of time. With this clock they end at the same rows on every machine. */
function pauseOften() {
  let now = Date.now();
  const original = Date.now;
  Date.now = () => (now += 26);
  onTestFinished(() => void (Date.now = original));
}

afterEach(() => void vi.restoreAllMocks());

/** Counts the calls that return something true. */
function watch(prototype, method: string, counts = (result) => Boolean(result)) {
  const [original, seen] = [prototype[method], { count: 0 }];
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    if (counts(result)) seen.count++;
    return result;
  };
  onTestFinished(() => void (prototype[method] = original));
  return seen;
}

test('on hubs and dense graphs, saturation and QESQ equal a plain search, and each fact has a proof', async () => {
  pauseOften();
  const used = [
    watch(ShortestList.prototype, 'race', () => true),
    watch(BitsetLookup.prototype, 'sendNew', () => true),
    watch(Clause.prototype, 'splitsInto'),
  ];
  await fc.assert(
    fc.asyncProperty(sample, async ({ rules, ...data }) => {
      const matrices = matricesOf(data);
      const stated = factsIn(matrices);
      closePlainly(matrices, rules);
      const open = () => openWith(stated.map((fact) => `${fact} .\n`).join(''), rulesText(rules));
      expect(await closureOf(open())).toEqual(factsIn(matrices).sort());

      const asked = rules[0].head[0][1];
      const local = ({ value }) => value.replace(EX, ':');
      for (const subject of [':n0', ':n7', '?x']) {
        const { rows } = (await (await open()).query(`SELECT * { ${subject} ${asked} ?y }`)) as { rows };
        expect(rows.map(({ x, y }) => `${x ? local(x) : subject} ${asked} ${local(y)}`).sort()).toEqual(
          factsIn(matrices, [asked])
            .filter((fact) => subject === '?x' || fact.startsWith(`${subject} `))
            .sort(),
        );
      }

      const workspace = await saturated(stated, rules);
      const prover = new Prover(workspace);
      for (const fact of factsOf(workspace.store.terms.iri(EX + asked.slice(1)), workspace.store))
        expect(prover.prove(fact).fact).toEqual(workspace.store.terms.quad(fact));
    }),
    runs(30),
  );
  for (const { count } of used) expect(count).toBeGreaterThan(0);
});

/** In rows gone through, which do not depend on the machine. */
const workOf = async (facts: string[], rules: PlainRule[]) =>
  (await saturated(facts, rules)).runtime.meter.used;

test('a hub costs a triangle its edges, and not its paths', async () => {
  const facts = range(2000).flatMap((node) => [`:hub :p :n${node}`, `:n${node} :p :hub`]);
  expect(await workOf(facts, [ruleOf('xy xy yz zx', [':q', ':p', ':p', ':p'])])).toBeLessThan(
    5 * facts.length,
  );
});

test('a long body does not go through each of its 10⁸ paths', async () => {
  const layer = (level) =>
    range(100).map((pair) => `:n${level}_${pair % 10} :p :n${level + 1}_${Math.floor(pair / 10)}`);
  const rule = ruleOf('xy xa ab bc cd de ef fy', [':q', ...Array(7).fill(':p')]);
  const workspace = await saturated(range(7).flatMap(layer), [rule]);
  expect(workspace.store.relation(workspace.store.terms.iri(`${EX}q`)).size).toBe(100);
  expect(workspace.runtime.meter.used).toBeLessThan(1_000_000);
});

test('a class costs its pairs, even if all of them are stated', async () => {
  const rules = ['yx xy', 'xy xz zy'].map((shape) => ruleOf(shape, [':p', ':p', ':p']));
  const chain = range(149).map((node) => `:n${node} :p :n${node + 1}`);
  const clique = range(150).flatMap((node) => range(node).map((other) => `:n${node} :p :n${other}`));
  for (const facts of [chain, clique]) expect(await workOf(facts, rules)).toBeLessThan(8 * 150 ** 2);
});

test('a split whose table outgrows the data is undone, and loses nothing', async () => {
  // Each of 400 keys reaches the same 800 values, which would make a table of 320,000 rows.
  const facts = [
    ...range(400).flatMap((key) => [
      ...range(8).map((passenger) => `:x${(key + passenger) % 400} :p :k${key}`),
      `:k${key} :q :hub`,
    ]),
    ...range(800).flatMap((value) => [`:hub :r :v${value}`, `:v${value} :s :y${value}`]),
  ];
  pauseOften();
  const tables = vi.spyOn(Store.prototype, 'newRelation');
  const { store } = await saturated(facts, [ruleOf('xy xz zw wv vy', [':t', ':p', ':q', ':r', ':s'])]);
  const concluded = store.relation(store.terms.iri(`${EX}t`));
  const largest = Math.max(...tables.mock.results.map(({ value }) => (value === concluded ? 0 : value.size)));
  expect(largest).toBeGreaterThan(100_000);
  expect(largest).toBeLessThan(250_000);
  expect(concluded.size).toBe(320_000);
});

test('owl-rl copies a fact between two resources that only a literal links', async () => {
  const facts = await derived(':a owl:sameAs "x" . :b owl:sameAs "x" . :c :p :a .', '', {
    rules: ['owl-rl'],
  });
  expect(facts.filter((fact) => fact.startsWith(':c '))).toEqual([':c :p :b']);
});

test('owl-rl follows a chain of links between properties, and makes no rules of those between entities', async () => {
  const data = ':p owl:sameAs :q . :r owl:sameAs :q . :a :p :b . :c owl:sameAs :d .';
  const samewise = await openWith(data, '', { rules: ['owl-rl'] });
  const { rules, store } = samewise.workspace;
  expect(rules.flatMap(({ head }) => head.map(({ predicate }) => predicate))).not.toContain(
    store.terms.iri(`${EX}c`),
  );
  expect((await closureOf(samewise, true)).filter((fact) => fact.startsWith(':a '))).toEqual([
    ':a :q :b',
    ':a :r :b',
  ]);
});
