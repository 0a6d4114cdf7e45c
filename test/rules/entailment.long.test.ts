import { createReadStream, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { toText } from '../../src/terms/term-text.js';
import { entails, factOf, graphIn, saturated } from '../support/graphs.js';
import { have, shared } from '../support/needs.js';
import { manifest, skipping } from '../support/suites.js';

const quiet = { onWarning: () => undefined };

const OVERFLOW = 'XML Schema 1.1 rounds a number that is too large to infinity, so it is well typed';
const ENDLESS = 'the closure has the axioms only of those rdf:_n that the data uses';
const OWL_SKIPS = {
  'owl2rl rdfbased-dat-dtype-anyuri-illtyped': 'XML Schema 1.1 takes any string as an anyURI',
  ...Object.fromEntries(
    ['double', 'float'].flatMap((type) =>
      ['hi', 'lo'].map((end) => [`owl2rl rdfbased-dat-dtype-${type}-illtyped-${end}`, OVERFLOW]),
    ),
  ),
  'rdfs rdfbased-sem-rdf-container-highval-axiom': ENDLESS,
  'rdfs rdfbased-sem-rdfs-container-highval-axiom': ENDLESS,
};

describe.runIf(have('shared'))('the OWL 2 RL and RDFS conformance tests', () => {
  for (const { suite, id, type, files } of manifest('owl2-rl-rdf-rules')) {
    skipping(OWL_SKIPS[`${suite} ${id}`])(`${suite} ${id}`, async () => {
      const path = (file: string) => shared('suites/owl2-rl-rdf-rules', file);
      const facts = await saturated(
        open({
          data: [path(files.premisegraph ?? files.graph)],
          rules: [suite === 'rdfs' ? 'rdfs-full' : 'owl-rl-full'],
          ...quiet,
        }),
      );
      const isInconsistent = facts.some(([, predicate]) => predicate === '<urn:samewise:contradiction>');
      expect(isInconsistent).toBe(type === 'INCONSISTENCY');
      if (!isInconsistent)
        expect(entails(facts, graphIn(path(files.conclusiongraph)).map(factOf))).toBe(true);
    });
  }
});

describe.runIf(have('shared'))('SPARQL 1.1 entailment, under RDF and RDFS', () => {
  const path = (file: string) => shared('suites/sparql11-entailment', file);
  const rowText = (row) =>
    Object.entries(row)
      .map(([name, term]) => `${name}=${toText(term).replace(/^_:.*/, '_:')}`)
      .sort()
      .join(' ');

  test.each(manifest('sparql11-entailment').filter(({ group }) => group === 'rdf/rdfs'))(
    '$id',
    async ({ regimes, query, data, result }) => {
      const rules = regimes.includes('RDFS')
        ? 'rdfs-full'
        : { text: 'RULE { ?p a rdf:Property } WHERE { ?s ?p ?o }' };
      const samewise = await open({ data: data.map(path), rules: [rules], ...quiet });
      const answers = await samewise.query(readFileSync(path(query), 'utf8'), {
        baseIri: pathToFileURL(path(query)).href,
      });
      const parser = new SparqlXmlParser();
      if (answers.type === 'ask')
        return expect(answers.boolean).toBe(
          await parser.parseXmlBooleanStream(createReadStream(path(result))),
        );
      const expected = [];
      for await (const row of parser.parseXmlResultsStream(createReadStream(path(result))))
        expected.push(row);
      expect(answers.rows.map(rowText).sort()).toEqual(expected.map(rowText).sort());
    },
  );
});
