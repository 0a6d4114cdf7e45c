import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { open } from '../../../src/index.js';
import { entails, factOf, graphIn, saturated } from '../../support/graphs.js';
import { have, shared } from '../../support/needs.js';
import { manifest, skipping } from '../../support/suites.js';

const quiet = { onWarning: () => undefined };

/** A syntax case need not be well formed, and neither kind need be stratified. */
const IRRELEVANT = { Syntax: ['unsafe-variable', 'rule-cycle'], WellFormed: ['rule-cycle'] };

const FOR = 'FOR needs the targets of a SHACL shape, and a later draft drops it';
const SRL_SKIPS = Object.fromEntries(
  ['08', '09', '10', '11'].map((number) => [`syntax-ruleset-structure-${number}.srl`, FOR]),
);

describe.runIf(have('shared'))('SHACL 1.2 Rules', () => {
  const path = (file: string) => shared('suites/shacl12-rules', file);

  for (const { name, type, ruleset, data, result } of manifest('shacl12-rules')) {
    skipping(SRL_SKIPS[name])(name, async () => {
      const opening = open({ rules: [path(ruleset)], data: data ? [path(data)] : [], ...quiet });
      const outcome = await opening.then(
        () => 'valid',
        ({ code }) => (IRRELEVANT[/Syntax|WellFormed/.exec(type)?.[0]]?.includes(code) ? 'valid' : code),
      );
      if (type.includes('Negative'))
        return expect(outcome).toMatch(
          type.includes('Stratification') ? /rule-cycle/ : /syntax|unsafe|prefix/,
        );
      expect(outcome).toBe('valid');
      if (!result) return;
      const stated = new Set(data ? graphIn(path(data)).map((quad) => factOf(quad).join()) : []);
      const [found, expected] = [await saturated(opening), graphIn(path(result)).map(factOf)].map((facts) =>
        facts.filter((fact) => !stated.has(fact.join())),
      );
      expect([found.length, entails(found, expected), entails(expected, found)]).toEqual([
        expected.length,
        true,
        true,
      ]);
    });
  }
});

/** These need a list as a result, or a list of lists. */
const LIST_SKIPS = ['cwm_includes_listin', 'list_iterate', 'cwm_list_append'];

describe.runIf(have('shared'))('the Datalog and list cases of N3', () => {
  const path = (file: string) => shared('suites/n3-w3c', file);

  for (const { id, action, result } of manifest('n3-w3c').filter(({ fit }) =>
    ['datalog', 'lists'].includes(fit),
  )) {
    skipping(LIST_SKIPS.includes(id) ? 'lists are not values' : undefined)(id, async () => {
      const base = `https://w3c.github.io/N3/tests/N3Tests/${action}`;
      const text = `@base <${base}> . @prefix : <#> . ${readFileSync(path(action), 'utf8')}`;
      const samewise = await open({ rules: [{ text, syntax: 'n3' }], ...quiet });
      const [found, derived] = [await saturated(samewise), await saturated(samewise, { onlyNew: true })];
      const plain = graphIn(path(result), 'text/n3', base).filter(
        ({ graph, predicate }) => graph.value === '' && !predicate.value.endsWith('#implies'),
      );
      const expected = plain.map(factOf);
      const ground = (facts) =>
        facts
          .filter(([, predicate]) => !predicate.includes('/swap/list#'))
          .filter((fact) => !fact.join(' ').includes('_:'))
          .map((fact) => fact.join(' '))
          .sort();
      // Some results repeat stated facts and some do not, whatever their options say.
      expect(ground(expected)).toEqual(expect.arrayContaining(ground(derived)));
      expect(entails(found, expected)).toBe(true);
    });
  }
});
