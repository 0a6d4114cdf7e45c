/** Reads data of any kind into a store. Each parser is loaded only when a file needs it. */
import { pathToFileURL } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { SamewiseError } from '../../errors.js';
import type { Store } from '../../store/store.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { RDF_TYPE } from '../../terms/vocabulary.js';
import { count } from '../../wording.js';
import { type DataFormat, formatOf } from './data-formats.js';
import { readNTriples } from './rdf/n-triples.js';
import { type Reading, stateQuad } from './reading.js';
import type { RowListener } from './tables/row.js';
import type { TableMapping } from './tables/table-facts.js';
import { isWorkbook } from './text/bytes.js';
import { joinLines, type Lines, linesOf, nameOf } from './text/lines.js';

export interface DataFile extends TableMapping {
  /** A path, or `-` for standard input. It may be gzipped. */
  readonly file: string;
  /** Default: from the extension, or else the first lines. */
  readonly format?: DataFormat;
  /** Default: from a byte-order mark, or else UTF-8 or Windows-1252, whichever fits. */
  readonly encoding?: string;
  /** Of a workbook: a name, or a number from 1. Default: the first visible sheet with data. */
  readonly sheet?: string | number;
}

export interface DataText extends TableMapping {
  readonly text: string;
  readonly format?: DataFormat;
  /** The source that proofs give. */
  readonly name?: string;
}

/** An RDF/JS dataset, store or source, or any list of quads. */
export type Quads = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad> | RDF.Source;

export interface DataQuads {
  readonly quads: Quads;
  /** The source that proofs give. */
  readonly name?: string;
}

export type DataSource = string | DataFile | DataText | DataQuads | Quads;

export interface LoadOptions {
  readonly warn: (message: string) => void;
  readonly lenient?: boolean;
  /** Default: one that no other source of the store has. */
  readonly blankScope?: string;
  /** Given only if JSON-LD may fetch remote contexts. */
  readonly fetchContext?: typeof fetch;
  readonly signal?: AbortSignal;
  /** Hears of each row of a table. */
  readonly onRow?: RowListener;
}

export function describeData(source: DataSource): DataFile | DataText | DataQuads {
  if (typeof source === 'string') return { file: source };
  if (Symbol.iterator in source || Symbol.asyncIterator in source || 'match' in source)
    return { quads: source };
  return source;
}

/** Reads one source, in an epoch of its own. */
export async function loadData(
  source: DataSource,
  store: Store,
  prefixes: Prefixes,
  options: LoadOptions,
): Promise<void> {
  const data = describeData(source);
  const file = 'file' in data ? nameOf(data) : (data.name ?? `data ${store.sources.length + 1}`);
  const skipped = { count: 0, first: '' };
  const reject = (error: SamewiseError): void => {
    if (!options.lenient) throw error;
    if (skipped.count++ === 0) skipped.first = error.message;
  };
  store.beginSource(file);
  const sizes = new Map(Array.from(store.properties, ([predicate, { size }]) => [predicate, size]));
  const blankScope = options.blankScope ?? `f${store.sources.indexOf(file)}_`;
  const reading = {
    file,
    baseIri: pathToFileURL(file).href,
    blankScope,
    store,
    prefixes,
    warn: options.warn,
    reject,
    onRow: options.onRow,
  };
  try {
    if ('quads' in data) await readQuads(data.quads, reading);
    else if ('file' in data && (await isWorkbook(data.file))) await readSheet(data, reading, options);
    else await readDocument(data, reading, options);
  } catch (error) {
    throw error instanceof SamewiseError ? error.at({ file }) : error;
  }
  if ('class' in data && data.class) classify(store.terms.iri(prefixes.expand(data.class)), store, sizes);
  store.takeChanged();
  if (skipped.count > 0)
    options.warn(`skipped ${count(skipped.count, 'bad line')} of ${file}; the first is ${skipped.first}`);
}

/** Gives the class to each IRI that has gained a fact since the relations had these sizes. */
function classify(type: TermId, store: Store, sizes: ReadonlyMap<TermId, number>): void {
  const subjects = new Set<TermId>();
  for (const [predicate, relation] of store.properties)
    for (let row = sizes.get(predicate) ?? 0; row < relation.size; row++) subjects.add(relation.at(row, 0));
  for (const subject of subjects)
    if (store.terms.isIri(subject)) store.state(subject, store.terms.iri(RDF_TYPE), type);
}

async function readQuads(quads: Quads, reading: Reading): Promise<void> {
  if (Symbol.iterator in quads) for (const quad of quads) stateQuad(reading, quad);
  else if (Symbol.asyncIterator in quads) for await (const quad of quads) stateQuad(reading, quad);
  else {
    const all: RDF.Quad[] = [];
    await new Promise((resolve, reject) =>
      quads
        .match()
        .on('error', reject)
        .on('end', resolve)
        .on('data', (quad: RDF.Quad) => all.push(quad)),
    );
    await readQuads(all, reading);
  }
}

async function readSheet(data: DataFile, reading: Reading, { warn, signal }: LoadOptions): Promise<void> {
  const [{ rowsOfWorkbook }, { readTable }] = await Promise.all([
    import('./workbooks/workbook.js'),
    import('./tables/table-facts.js'),
  ]);
  return readTable(rowsOfWorkbook(data.file, { sheet: data.sheet, warn, signal }), data, reading);
}

async function readDocument(
  data: DataFile | DataText,
  reading: Reading,
  options: LoadOptions,
): Promise<void> {
  const source = linesOf({ file: reading.file, ...data }, reading);
  const first = await source.next();
  if (first.done) return options.warn(`${reading.file} is empty`);
  async function* chunks(start: Lines): AsyncGenerator<Lines> {
    yield start;
    for await (const lines of source) {
      options.signal?.throwIfAborted();
      yield lines;
    }
  }
  try {
    const format = data.format ?? formatOf(reading.file, first.value.bytes.toString('utf8', 0, 20_000));
    await readFormat(format, chunks(first.value), data, reading, options);
  } finally {
    await source.return(undefined);
  }
}

async function readFormat(
  format: DataFormat,
  chunks: AsyncIterable<Lines>,
  mapping: TableMapping,
  reading: Reading,
  options: LoadOptions,
): Promise<void> {
  switch (format) {
    case 'nt':
    case 'nq':
      return readNTriples(chunks, reading);
    case 'ttl':
    case 'trig':
    case 'n3':
      return (await import('./rdf/turtle.js')).readTurtle(chunks, reading, format === 'n3');
    case 'rdfxml':
      return (await import('./rdf/rdf-xml.js')).readRdfXml(chunks, reading);
    case 'jsonld':
      return (await import('./rdf/json-ld.js')).readJsonLd(
        await joinLines(chunks, reading.file),
        reading,
        options.fetchContext,
      );
    case 'xlsx':
    case 'ods':
      throw new SamewiseError('file-format', 'it is text, not a workbook', 'Leave "format" out.');
    case 'csv':
    case 'tsv': {
      const [{ rowsOf }, { readTable }] = await Promise.all([
        import('./tables/csv.js'),
        import('./tables/table-facts.js'),
      ]);
      const rows = rowsOf(chunks, reading.file, mapping.delimiter, {
        quote: mapping.quote,
        warn: reading.warn,
      });
      return readTable(rows, mapping, reading);
    }
  }
}
