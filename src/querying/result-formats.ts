import type * as RDF from '@rdfjs/types';
import { escapeUTF8 } from 'entities';
import { csvRow } from '../sources/files/writers/csv.js';
import { numberKindOf, parseFloating } from '../terms/numbers.js';
import type { Prefixes } from '../terms/prefixes.js';
import { toText } from '../terms/term-text.js';
import { XSD_STRING } from '../terms/vocabulary.js';
import type { QueryAnswers } from './evaluate.js';
import type { ResultFormat } from './options.js';

type Select = Extract<QueryAnswers, { type: 'select' }>;

const KINDS: Readonly<Record<string, string>> = { NamedNode: 'uri', BlankNode: 'bnode', Literal: 'literal' };

function attributesOf(term: RDF.Term): Record<string, string> {
  if (term.termType !== 'Literal') return {};
  return term.language
    ? { 'xml:lang': term.language }
    : term.datatype.value === XSD_STRING
      ? {}
      : { datatype: term.datatype.value };
}

function termJson(term: RDF.Term): object {
  if (term.termType !== 'Quad')
    return { type: KINDS[term.termType], value: term.value, ...attributesOf(term) };
  return {
    type: 'triple',
    value: {
      subject: termJson(term.subject),
      predicate: termJson(term.predicate),
      object: termJson(term.object),
    },
  };
}

/** XML 1.0 has no way to write most control characters. */
const xmlText = (text: string): string =>
  escapeUTF8(text)
    .replace(/[\0-\b\v\f\x0e-\x1f]/g, '\uFFFD')
    .replaceAll('\r', '&#13;');

function termXml(term: RDF.Term): string {
  if (term.termType === 'Quad')
    return `<triple>${(['subject', 'predicate', 'object'] as const).map((part) => `<${part}>${termXml(term[part])}</${part}>`).join('')}</triple>`;
  const attributes = Object.entries(attributesOf(term)).map(
    ([name, value]) => ` ${name}="${xmlText(value)}"`,
  );
  return `<${KINDS[term.termType]}${attributes.join('')}>${xmlText(term.value)}</${KINDS[term.termType]}>`;
}

/** A negative number is no formula, and stays a number. */
function csvCell(term: RDF.Term | undefined): string | { number: string } {
  if (
    term?.termType === 'Literal' &&
    numberKindOf(term.datatype.value) &&
    Number.isFinite(parseFloating(term.value))
  )
    return { number: term.value };
  return !term
    ? ''
    : term.termType === 'Literal' || term.termType === 'NamedNode'
      ? term.value
      : toText(term);
}

const XML_START = '<?xml version="1.0"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';

function* selectText(
  { variables, rows }: Select,
  format: ResultFormat,
  prefixes: Prefixes,
): Generator<string> {
  const bound = (row: Select['rows'][number]): [string, RDF.Term][] =>
    variables.flatMap((name) => (row[name] ? [[name, row[name]]] : []));
  if (format === 'json') {
    yield `{"head":${JSON.stringify({ vars: variables })},"results":{"bindings":[`;
    for (const [position, row] of rows.entries())
      yield (
        (position > 0 ? ',' : '') +
        JSON.stringify(Object.fromEntries(bound(row).map(([name, term]) => [name, termJson(term)])))
      );
    yield ']}}\n';
  } else if (format === 'xml') {
    yield `${XML_START}<head>${variables.map((name) => `<variable name="${name}"/>`).join('')}</head>\n<results>\n`;
    for (const row of rows)
      yield `<result>${bound(row)
        .map(([name, term]) => `<binding name="${name}">${termXml(term)}</binding>`)
        .join('')}</result>\n`;
    yield '</results>\n</sparql>\n';
  } else if (format === 'csv') {
    for (const cells of [variables, ...rows.map((row) => variables.map((name) => csvCell(row[name])))])
      yield csvRow(cells).replace(/\n$/, '\r\n');
  } else if (format === 'tsv') {
    yield `${variables.map((name) => `?${name}`).join('\t')}\n`;
    for (const row of rows)
      yield `${variables.map((name) => (row[name] ? toText(row[name]).replaceAll('\t', '\\t') : '')).join('\t')}\n`;
  } else {
    const lines = [
      variables.map((name) => `?${name}`),
      ...rows.map((row) => variables.map((name) => (row[name] ? prefixes.show(row[name]) : ''))),
    ];
    const widths = variables.map((_, column) =>
      lines.reduce((widest, cells) => Math.max(widest, Math.min(cells[column]!.length, 80)), 0),
    );
    for (const cells of lines)
      yield `${cells
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd()}\n`;
  }
}

/** A graph is N-Triples, whatever the format. */
export function resultText(
  answers: QueryAnswers,
  format: ResultFormat,
  prefixes: Prefixes,
): Iterable<string> {
  if (answers.type === 'select') return selectText(answers, format, prefixes);
  if (answers.type === 'construct')
    return answers.quads.map(
      ({ subject, predicate, object }) => `${toText(subject)} ${toText(predicate)} ${toText(object)} .\n`,
    );
  if (format === 'xml') return [`${XML_START}<head/>\n<boolean>${answers.boolean}</boolean>\n</sparql>\n`];
  return [format === 'json' ? `{"head":{},"boolean":${answers.boolean}}\n` : `${answers.boolean}\n`];
}
