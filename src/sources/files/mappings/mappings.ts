/** Links and mappings in the formats that `link` writes: RDF, CSV, SSSOM and the Alignment format. */
import { parse } from 'yaml';
import { entryOf } from '../../../collections.js';
import { locating, SamewiseError } from '../../../errors.js';
import { allFacts } from '../../../store/lists.js';
import { Store } from '../../../store/store.js';
import type { TermId } from '../../../terms/dictionary.js';
import { Prefixes } from '../../../terms/prefixes.js';
import { SAME_AS, SKOS } from '../../../terms/vocabulary.js';
import { excerpt } from '../../../wording.js';
import type { Row } from '../tables/row.js';
import { formatOf } from '../data-formats.js';
import { loadData } from '../data.js';
import { looksLikeTerm, pairsIn, readRows } from '../tables/pairs.js';

export interface Mapping {
  readonly subject: string;
  /** An IRI, or in an alignment one of `=`, `<` and `>`. */
  readonly relation: string;
  readonly object: string;
  readonly confidence?: number;
}

export interface MappingContext {
  readonly prefixes: Prefixes;
  readonly warn: (message: string) => void;
  /** The IRI of the row that a bare id names, if a table in the data has one. */
  readonly entityWithId?: (id: string, column: number) => string | undefined;
}

const ALIGNMENT = /^<http:\/\/knowledgeweb\.semanticweb\.org\/heterogeneity\/alignment#?(\w+)>$/;

export async function mappingsIn(text: string, file: string, context: MappingContext): Promise<Mapping[]> {
  const isSssom = /^[^#\n]*\bsubject_id\b/m.test(text.slice(0, 1_000_000));
  const format = isSssom ? 'tsv' : formatOf(file, text.slice(0, 20_000));
  if (format !== 'csv' && format !== 'tsv') {
    const store = new Store();
    await loadData({ text, name: file, format }, store, new Prefixes(), context);
    return cellsIn(store, file) ?? triplesIn(store);
  }
  const table = isSssom ? text.replace(/^"?#.*/gm, '') : text;
  const rows = await readRows(file, context.warn, table);
  if (isSssom) return sssomMappings(rows, curieMap(text, file, context.prefixes), file);
  const { prefixes, entityWithId } = context;
  const isTerm = (cell: string): boolean => entityWithId?.(cell, 0) !== undefined || looksLikeTerm(cell);
  const resolve = (cell: string, column: number): string =>
    entityWithId?.(cell, column) ?? prefixes.expand(cell);
  const pairs = pairsIn(rows, file, resolve, isTerm);
  return pairs.map(([subject, object]) => ({ subject, relation: SAME_AS, object }));
}

function confidenceIn(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const confidence = Number(text.replace(',', '.'));
  if (confidence >= 0 && confidence <= 1) return confidence;
  throw new SamewiseError(
    'data-syntax',
    `the confidence "${excerpt(text)}" is not a number from 0 to 1`,
    'Correct it.',
  );
}

function curieMap(text: string, file: string, known: Prefixes): Prefixes {
  const comments = text.match(/^#.*/gm)?.map((line) => line.slice(1).trimEnd()) ?? [];
  try {
    const metadata = parse(comments.join('\n'), { logLevel: 'error' }) as {
      curie_map?: Record<string, string>;
    } | null;
    return new Prefixes({ skos: SKOS, ...known.toRecord(), ...metadata?.curie_map });
  } catch {
    throw new SamewiseError(
      'data-syntax',
      'the metadata above the table is not YAML',
      'Correct the lines that start with #.',
      { file },
    );
  }
}

function sssomMappings([header, ...rows]: readonly Row[], prefixes: Prefixes, file: string): Mapping[] {
  return rows.flatMap(({ cells, line }) =>
    locating({ file, line }, (): Mapping[] => {
      const cell = (name: string): string | undefined => cells[header!.cells.indexOf(name)];
      const iri = (name: string): string => prefixes.expand(cell(name) ?? '');
      if (cell('predicate_modifier') === 'Not' || cells.includes('sssom:NoTermFound')) return [];
      return [
        {
          subject: iri('subject_id'),
          relation: iri('predicate_id'),
          object: iri('object_id'),
          confidence: confidenceIn(cell('confidence')),
        },
      ];
    }),
  );
}

/** The cells of an alignment, if the store holds one. Its namespace is written with and without the `#`. */
function cellsIn(store: Store, file: string): Mapping[] | undefined {
  const cells = new Map<TermId, Map<string, string>>();
  for (const [predicate, relation] of store.properties) {
    const field = ALIGNMENT.exec(store.terms.text(predicate))?.[1];
    for (let row = 0; field && row < relation.size; row++) {
      const cell = entryOf(cells, relation.at(row, 0), () => new Map<string, string>());
      cell.set(field, store.terms.term(relation.at(row, 1)).value.trim());
    }
  }
  if (cells.size === 0) return undefined;
  return [...cells.values()]
    .filter((cell) => cell.has('entity1') && cell.has('entity2'))
    .map((cell) => ({
      subject: cell.get('entity1')!,
      relation: cell.get('relation') ?? '=',
      object: cell.get('entity2')!,
      confidence: locating({ file }, () => confidenceIn(cell.get('measure'))),
    }));
}

function triplesIn(store: Store): Mapping[] {
  const iri = (term: TermId): string => store.terms.term(term).value;
  return allFacts(store)
    .filter(([subject, , object]) => store.terms.isIri(subject) && store.terms.isIri(object))
    .map(([subject, relation, object]) => ({
      subject: iri(subject),
      relation: iri(relation),
      object: iri(object),
    }));
}
