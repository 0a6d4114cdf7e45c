import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { folder } from '../support/folder.js';
import { closureOf, EX } from '../support/library.js';
import { DIFFERENT, naiveVerdict, SAME, saturateNaively } from '../support/naive.js';
import { runs, scaled } from '../support/needs.js';
import {
  checkProof,
  checkProofs,
  closureOfCase,
  endpointsOf,
  ENTITIES,
  openCase,
  randomCase,
} from '../support/random-cases.js';

const served = (sample, path) => endpointsOf(sample, (name, data) => ({ file: path(`${name}.ttl`, data) }));

test('verdicts equal those of a naive saturation of the union, batched and one by one, and proofs check', async () => {
  const path = folder();
  const seen = { same: 0, different: 0, conflict: 0, unknown: 0 };
  await fc.assert(
    fc.asyncProperty(randomCase, async (sample) => {
      const { pairs, goal } = sample;
      const closure = closureOfCase(sample);
      const endpoints = served(sample, path);
      const { answers } = await (await openCase(sample, { endpoints })).askAll(pairs, { goal });
      const single = await openCase(sample, { endpoints });
      for (const [position, pair] of pairs.entries()) {
        for (const answer of [answers[position], await single.ask(...pair, { goal })]) {
          expect(answer).toMatchObject({ verdict: naiveVerdict(closure, ...pair, goal), complete: true });
          checkProofs(answer, pair, sample);
        }
        if (pair[0] !== pair[1]) seen[answers[position].verdict]++;
      }
    }),
    runs(1000, 150),
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(scaled(20));
});

test('a snapshot gives the same verdicts, also with endpoints that it was not compiled for', async () => {
  const path = folder();
  await fc.assert(
    fc.asyncProperty(randomCase, fc.boolean(), async (sample, knowsEndpoints) => {
      const endpoints = served(sample, path);
      await (await openCase(sample, knowsEndpoints ? { endpoints } : {})).compile(path('snapshot'));
      const samewise = await open({ snapshot: path('snapshot'), endpoints });
      const { answers } = await samewise.askAll(sample.pairs, { goal: sample.goal });
      const closure = closureOfCase(sample);
      for (const [position, pair] of sample.pairs.entries()) {
        expect(answers[position]).toMatchObject({
          verdict: naiveVerdict(closure, ...pair, sample.goal),
          complete: true,
        });
        checkProofs(answers[position], pair, sample);
      }
    }),
    runs(500),
  );
});

test('link gives each link of the local entities once, and those in a conflict apart', async () => {
  const path = folder();
  const named = ({ left, right }) =>
    [left, right]
      .map(({ value }) => value.replace(EX, ':'))
      .sort()
      .join(' ');
  await fc.assert(
    fc.asyncProperty(randomCase, async (sample) => {
      const closure = closureOfCase(sample);
      const own = sample.placed.filter(({ sources }) => sources.includes('local')).map(({ fact }) => fact[0]);
      fc.pre(own.length > 0);
      const expected = (isConflict: boolean) =>
        ENTITIES.flatMap((left) =>
          ENTITIES.filter((right) => left < right && (own.includes(left) || own.includes(right)))
            .filter(
              (right) =>
                closure.has(`${left} ${SAME} ${right}`) &&
                closure.has(`${left} ${DIFFERENT} ${right}`) === isConflict,
            )
            .map((right) => `${left} ${right}`),
        );
      const { links, conflicts, complete } = await (
        await openCase(sample, { endpoints: served(sample, path) })
      ).link();
      expect(complete).toBe(true);
      expect(links.map(named).sort()).toEqual(expected(false));
      expect(conflicts.flatMap(({ withheld }) => withheld.map(named)).sort()).toEqual(expected(true));
      for (const { left } of links) expect(own).toContain(left.value.replace(EX, ':'));
      for (const { proofs } of conflicts)
        for (const proof of Object.values(proofs)) checkProof(proof, sample);
    }),
    runs(400),
  );
});

test('semi-naive saturation equals naive saturation, and asking first changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(randomCase, async (spread) => {
      const sample = {
        ...spread,
        placed: spread.placed.map((each) => ({ ...each, sources: ['local'], spelling: 0 })),
      };
      const samewise = await openCase(sample, {});
      await samewise.askAll(sample.pairs);
      const closure = saturateNaively(
        sample.placed.map(({ fact }) => fact),
        sample.rules,
      );
      expect(await closureOf(samewise)).toEqual([...closure.keys()].filter((fact) => fact[0] === ':').sort());
    }),
    runs(400),
  );
});
