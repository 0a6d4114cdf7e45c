/** Links and mappings in the formats that `link` writes: RDF, CSV, SSSOM and the Alignment format. */
import { entryOf } from '../../../collections.js';
import { locating } from '../../../errors.js';
import { limitExceeded } from '../../../limits.js';
import { allFacts } from '../../../store/lists.js';
import { Store } from '../../../store/store.js';
import type { TermId } from '../../../terms/dictionary.js';
import { Prefixes } from '../../../terms/prefixes.js';
import { SAME_AS } from '../../../terms/vocabulary.js';
import { formatOf } from '../data-formats.js';
import { loadData } from '../data.js';
import { pairsIn, readRows } from '../tables/pairs.js';
import { countLines } from '../text/lines.js';
import { confidenceIn, type Mapping, type MappingContext } from './mapping.js';
import { isSssom, sssomMappings } from './sssom.js';

export type { Mapping, MappingContext };

/** A table's rows are all held at once. */
const MOST_LINES = 2_000_000;

const ALIGNMENT = /^<http:\/\/knowledgeweb\.semanticweb\.org\/heterogeneity\/alignment#?(\w+)>$/;

export async function mappingsIn(text: string, file: string, context: MappingContext): Promise<Mapping[]> {
  const holdsSssom = isSssom(text);
  const format = holdsSssom ? 'tsv' : formatOf(file, text.slice(0, 20_000));
  if (format !== 'csv' && format !== 'tsv') {
    const store = new Store();
    await loadData({ text, name: file, format }, store, new Prefixes(), context);
    return cellsIn(store, file) ?? triplesIn(store);
  }
  if (countLines(text) > MOST_LINES)
    throw limitExceeded('the table', MOST_LINES, 'lines', 'Give its pairs as N-Triples.').at({
      file,
      line: MOST_LINES + 1,
    });
  if (holdsSssom) return sssomMappings(text, file, context);
  const rows = await readRows(file, context.warn, text);
  const pairs = context.pairsAmong?.(rows) ?? pairsIn(rows, file, (cell) => context.prefixes.expand(cell));
  return pairs.map(([subject, object]) => ({ subject, relation: SAME_AS, object }));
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
