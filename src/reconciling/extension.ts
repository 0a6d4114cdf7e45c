/** Data extension: the values of some properties, for the entities that a column is matched to. */
import { byText, unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { articleAt } from '../terms/addresses.js';
import { parseBoolean } from '../terms/canonical.js';
import { formatMoment, parseMoment } from '../terms/dates.js';
import { numberKindOf, parseFloating } from '../terms/numbers.js';
import { iriOf, iriText, isIri, literalParts, type TermText } from '../terms/term-text.js';
import { XSD_BOOLEAN } from '../terms/vocabulary.js';
import type { Catalogue } from './catalogue.js';
import { iriMeant } from './identifiers.js';
import { type Item, namedItems } from './vocabulary.js';

export interface ExtensionQuery {
  readonly ids: readonly string[];
  readonly properties: readonly {
    readonly id: string;
    /** A limit of 0 is none. */
    readonly settings: { readonly limit: number; readonly content: 'literal' | 'id' };
  }[];
}

type Value =
  Item | { str: string } | { int: number } | { float: number } | { date: string } | { bool: boolean };

export interface Extension {
  readonly meta: readonly Item[];
  readonly rows: Readonly<Record<string, Readonly<Record<string, readonly Value[]>>>>;
  readonly gaps: readonly string[];
}

/** What a client's number or date would falsify stays text: a long integer, a year alone, or a day before the year 1000. */
function literalValue(text: TermText): Value {
  const { lexical, datatype } = literalParts(text);
  const kind = numberKindOf(datatype);
  const amount = (kind && parseFloating(lexical)) ?? NaN;
  if (kind === 'integer' ? Math.abs(amount) < 2 ** 31 : Number.isFinite(amount))
    return kind === 'integer' ? { int: amount } : { float: amount };
  const truth = datatype === XSD_BOOLEAN ? parseBoolean(lexical) : undefined;
  if (truth !== undefined) return { bool: truth };
  const moment = parseMoment(lexical, datatype);
  return moment && ['day', 'time'].includes(moment.precision) && moment.year >= 1000 && moment.year < 10_000
    ? { date: formatMoment({ ...moment, precision: 'time', zone: moment.zone ?? 0 }) }
    : { str: lexical };
}

export async function extend(
  { ids, properties }: ExtensionQuery,
  catalogue: Catalogue,
  allowance: Allowance,
): Promise<Extension> {
  const { records, workspace } = catalogue;
  const { prefixes } = workspace;
  const entities = ids.map((id) => iriMeant(id, prefixes));
  const predicates = properties.map(({ id }) => iriMeant(id, prefixes) ?? prefixes.expand(id));
  const columns = await Promise.all(
    predicates.map((iri) =>
      records.objects(unique(entities.flatMap((each) => each ?? [])), iriText(iri), allowance),
    ),
  );
  const cells = entities.map((iri) =>
    properties.map(({ settings: { limit } }, column) =>
      (columns[column]!.byEntity.get(iri ?? '') ?? []).toSorted(byText).slice(0, limit || undefined),
    ),
  );
  const named = unique(
    cells.flatMap((row) => row.filter((_, column) => properties[column]!.settings.content !== 'id').flat()),
  )
    .filter(isIri)
    .map(iriOf);
  const [labels, headers] = await Promise.all([
    records.labels(named, allowance),
    namedItems(predicates, catalogue, allowance),
  ]);
  const valueOf = (text: TermText, column: number): Value => {
    if (!isIri(text)) return literalValue(text);
    const id = iriOf(text);
    const name = labels.byEntity.get(id) ?? articleAt(id)?.title.replaceAll('_', ' ') ?? id;
    return properties[column]!.settings.content === 'id' ? { str: id } : { id, name };
  };
  const rowAt = (row: number): Record<string, Value[]> =>
    Object.fromEntries(
      properties.map(({ id }, column) => [id, cells[row]![column]!.map((text) => valueOf(text, column))]),
    );
  return {
    meta: properties.map(({ id }, column) => ({ id, name: headers[column]!.name })),
    rows: Object.fromEntries(ids.map((id, row) => [id, rowAt(row)])),
    gaps: unique([...columns, labels].flatMap(({ gaps }) => gaps)),
  };
}
