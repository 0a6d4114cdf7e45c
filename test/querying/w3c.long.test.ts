/** The W3C's evaluation tests of SPARQL 1.0 and 1.1 that need no named graph, for `query` and for the mock endpoint. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DataFactory, Parser, Store } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { plainGraph } from '../../src/querying/index.js';
import { canonicalNumber, numberKindOf } from '../../src/terms/numbers.js';
import { factory, literalText, toText } from '../../src/terms/term-text.js';
import { RDF } from '../../src/terms/vocabulary.js';
import { have, shared } from '../support/needs.js';
import { skipping } from '../support/suites.js';

const TESTS = 'http://www.w3.org/2001/sw/DataAccess/tests/';
const [MF, QT, RS] = ['test-manifest#', 'test-query#', 'result-set#'].map((name) => TESTS + name);

/** docs/accuracy.md states each of these. */
const BY_VALUE = Object.fromEntries(
  ['expr-equals/eq-graph-1', 'expr-equals/eq-graph-2', 'open-world/open-eq-01'].map((name) => [
    `sparql10/${name}`,
    'a pattern matches a number in any spelling',
  ]),
);
const WITHDRAWN = {
  'sparql10/optional-filter/dawg-optional-filter-005-simplified':
    'SPARQL 1.1 chose the other reading of its query',
};

const read = (url: string) => readFileSync(fileURLToPath(url), 'utf8');

async function quadsAt(url: string) {
  if (!url.endsWith('.rdf')) return new Parser({ baseIRI: url }).parse(read(url));
  return Readable.from([read(url)])
    .pipe(new RdfXmlParser({ baseIRI: url }))
    .toArray();
}

function casesIn(folder: string) {
  const url = pathToFileURL(`${folder}/manifest.ttl`).href;
  const graph = new Store(new Parser({ baseIRI: url }).parse(read(url)));
  const value = (node, property: string) => graph.getObjects(node, property, null)[0];
  return graph
    .getSubjects(`${RDF}type`, `${MF}QueryEvaluationTest`, null)
    .map((entry) => ({ entry, action: value(entry, `${MF}action`) }))
    .filter(({ action }) => !value(action, `${QT}graphData`))
    .map(({ entry, action }) => ({
      name: `${folder.split('/').slice(-2).join('/')}/${entry.value.split('#').at(-1)}`,
      query: value(action, `${QT}query`).value,
      data: value(action, `${QT}data`)?.value,
      result: value(entry, `${MF}result`).value,
      isLax: value(entry, `${MF}resultCardinality`) !== undefined,
    }));
}

const tripleRows = (quads) => quads.map(({ subject, predicate, object }) => ({ subject, predicate, object }));

/** A boolean, or rows of terms. */
async function expectedAt(url: string) {
  if (url.endsWith('.srx')) {
    const boolean = /<boolean>\s*(\w+)/.exec(read(url));
    const parser = new SparqlXmlParser({ dataFactory: factory });
    return boolean
      ? boolean[1] === 'true'
      : parser.parseXmlResultsStream(Readable.from([read(url)])).toArray();
  }
  if (url.endsWith('.srj')) {
    const { boolean, results } = JSON.parse(read(url));
    const term = ({ type, value, datatype, 'xml:lang': language }) => {
      if (type === 'uri' || type === 'bnode')
        return type === 'uri' ? factory.namedNode(value) : factory.blankNode(value);
      return factory.literal(value, language ?? (datatype && factory.namedNode(datatype)));
    };
    return (
      boolean ??
      results.bindings.map((row) =>
        Object.fromEntries(Object.entries(row).map(([name, each]) => [name, term(each)])),
      )
    );
  }
  const graph = new Store(await quadsAt(url));
  const all = (node, name: string) => graph.getObjects(node, RS + name, null);
  if (graph.countQuads(null, null, DataFactory.namedNode(`${RS}ResultSet`), null) === 0)
    return tripleRows([...graph]);
  if (all(null, 'boolean').length > 0) return all(null, 'boolean')[0].value === 'true';
  return all(null, 'solution')
    .sort((one, other) => Number(all(one, 'index')[0]?.value) - Number(all(other, 'index')[0]?.value) || 0)
    .map((row) =>
      Object.fromEntries(
        all(row, 'binding').map((each) => [all(each, 'variable')[0].value, all(each, 'value')[0]]),
      ),
    );
}

/** The suite spells computed numbers in many ways, so a number counts by its type and value. */
function textOf(term) {
  const kind = term.datatype && numberKindOf(term.datatype.value);
  return kind
    ? literalText(canonicalNumber(term.value, kind) ?? term.value, term.datatype.value)
    : toText(term);
}

/** Rows as text. A blank node is named by the rows that it is in, to the depth of three, so labels do not matter. */
function texts(rows): string[] {
  let names = new Map<string, number>();
  const text = (row, own?: string) =>
    Object.keys(row)
      .sort()
      .map(
        (name) =>
          `${name}=${row[name].termType !== 'BlankNode' ? textOf(row[name]) : row[name].value === own ? 'itself' : `_:${names.get(row[name].value) ?? ''}`}`,
      )
      .join(' ');
  const labelsIn = (row) =>
    Object.values(row).flatMap(({ termType, value }) => (termType === 'BlankNode' ? value : []));
  for (let depth = 0; depth < 3; depth++) {
    const marks = rows.flatMap(labelsIn).map((label) => [
      label,
      rows
        .filter((row) => labelsIn(row).includes(label))
        .map((row) => text(row, label))
        .sort()
        .join(),
    ]);
    const order = marks.map(([, mark]) => mark).sort();
    names = new Map(marks.map(([label, mark]) => [label, order.indexOf(mark)]));
  }
  return rows.map((row) => text(row));
}

async function check(answers, { query, result, isLax }) {
  const expected = await expectedAt(result);
  if (answers.type === 'ask') return expect(answers.boolean).toBe(expected);
  const isOrdered = answers.type === 'select' && /ORDER\s+BY[^}]*$/i.test(read(query));
  const arranged = (rows) =>
    isLax ? [...new Set(texts(rows))].sort() : isOrdered ? texts(rows) : texts(rows).sort();
  expect(arranged(answers.rows ?? tripleRows(answers.quads))).toEqual(arranged(expected));
}

describe.runIf(have('shared'))('the W3C suite', () => {
  const cases = ['sparql10', 'sparql11']
    .map((version) => shared('suites/sparql-query', version))
    .flatMap((root) =>
      existsSync(root) ? readdirSync(root).flatMap((name) => casesIn(`${root}/${name}`)) : [],
    );

  test('has all its cases', () => expect(cases).toHaveLength(464));

  for (const each of cases) {
    const { name, query, data } = each;
    skipping(BY_VALUE[name] ?? WITHDRAWN[name])(`${name} by query`, async () => {
      const opened = await open({
        data: data ? [fileURLToPath(data)] : [],
        rules: [],
        onWarning: () => undefined,
      });
      const answers = await opened.query(read(query), { baseIri: query });
      expect(answers.complete).toBe(true);
      await check(answers, each);
    });
    skipping(WITHDRAWN[name])(`${name} by the mock's graph`, async () => {
      const graph = await plainGraph(data ? await quadsAt(data) : []);
      await check(await graph.query(`BASE <${query}> ${read(query)}`), each);
    });
  }
});
