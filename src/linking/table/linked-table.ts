/** The user's table, with what `link` decided about each row in further columns. */
import type { Call } from '../../calls/call.js';
import type { Resolved } from '../../calls/options.js';
import { unique } from '../../collections.js';
import { lastPartOf, Records } from '../../entities/records.js';
import { SamewiseError } from '../../errors.js';
import type { Decisions } from '../../reviewing/index.js';
import { asIriPart } from '../../sources/files/tables/cell-text.js';
import type { Row } from '../../sources/files/tables/row.js';
import type { Workspace } from '../../sources/workspace.js';
import { iriText, type TermText } from '../../terms/term-text.js';
import { count, didYouMean } from '../../wording.js';
import type { DecidedLinks } from '../decided/decided-links.js';
import { runLink } from '../link.js';
import type { ScoredLinks } from '../links.js';
import type { LinkRequest, TABLE_OPTIONS } from '../options.js';
import { beginsIn, targetNamed } from '../target.js';
import { RowMatches, type Status, STATUSES } from './row-matches.js';
import { atLeastOne, tablesIn, type UserTable } from './user-table.js';

export interface LinkedRow {
  readonly row: Row;
  readonly status?: Status;
  /** One for each added column after the status. */
  readonly cells: readonly AddedCell[];
}

export type AddedCell = string | number | undefined | { readonly text: string; readonly link: string };

export interface LinkedTable extends Pick<UserTable, 'above' | 'header'> {
  /** The names of the added columns, the status first. */
  readonly columns: readonly string[];
  readonly rows: readonly LinkedRow[];
}

export interface TabledLinks extends ScoredLinks {
  /** How many rows have each status. */
  readonly statuses: Readonly<Record<Status, number>>;
}

/** A property, or the name of a column in a table that is the target. */
function propertyNamed(name: string, { store, prefixes }: Workspace): TermText {
  if (name.includes(':')) return iriText(prefixes.expand(name));
  const known = [...store.properties.keys()].map((predicate) => store.terms.term(predicate).value);
  const nameOf = (iri: string): string => iri.replace(/^.*[#/:]/, '');
  const property = known.findLast((iri) => nameOf(iri).toLowerCase() === asIriPart(name).toLowerCase());
  if (property) return iriText(property);
  const hint = `${didYouMean(name, known.map(nameOf))}Give a property such as dbo:birthPlace, or a column of the target table.`;
  throw new SamewiseError('invalid-argument', `there is no column "${name}" to add`, hint);
}

/** A table that was linked before has our columns already, and they stay as they are. */
function newNames(wanted: readonly string[], { cells }: Row): string[] {
  const taken = new Set(cells);
  return wanted.map((name) => {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
    taken.add(free);
    return free;
  });
}

/** The user's own table is the first that is not the target. */
export function ownTable(
  tables: readonly UserTable[],
  to: string | undefined,
  { workspace }: Call,
): UserTable {
  const target = to === undefined ? undefined : targetNamed(to, workspace);
  const isTarget = ({ rows }: UserTable): boolean =>
    rows.some(({ entity }) => target && entity && beginsIn(target, entity.iri));
  return tables.find((each) => !isTarget(each)) ?? tables[0]!;
}

export const hasOtherSources = ({ workspace, settings }: Call): boolean =>
  workspace.endpoints.length + (settings.data?.length ?? 0) > 1;

export async function linkTable(
  request: LinkRequest & Resolved<typeof TABLE_OPTIONS>,
  decisions: Decisions,
  call: Call,
): Promise<{ table: LinkedTable; result: TabledLinks }> {
  // A column that cannot be added is refused before the long work.
  for (const name of request.add ?? []) propertyNamed(name, call.workspace);
  const tables = atLeastOne(await tablesIn(call));
  const { links, result } = await runLink(request, decisions, call);
  return tableWith(links, result, tables, request, call);
}

export async function tableWith(
  links: DecidedLinks,
  result: ScoredLinks,
  tables: readonly UserTable[],
  { add = [], to }: Partial<Pick<LinkRequest, 'to'> & Resolved<typeof TABLE_OPTIONS>>,
  call: Call,
): Promise<{ table: LinkedTable; result: TabledLinks }> {
  const { workspace, settings, allowance } = call;
  const properties = add.map((name) => propertyNamed(name, workspace));
  const table = ownTable(tables, to, call);
  const own = new Set(table.rows.flatMap(({ entity }) => entity?.iri ?? []));
  const matcher = new RowMatches(own, links, hasOtherSources(call));
  const matches = table.rows.map(({ entity }) => entity && matcher.of(entity.iri));
  const iris = unique(matches.flatMap((match) => match?.best?.iri ?? []));

  const records = new Records(workspace, settings.labels);
  const labels = await records.labels(matcher.isDeduplicating ? [] : iris, allowance);
  const added = await Promise.all(properties.map((property) => records.values(iris, property, allowance)));
  const otherRows = new Map(
    tables.filter((each) => each !== table).flatMap(({ rows }) => rows.map((row) => [row.entity?.iri, row])),
  );
  const clusterIds = matcher.isDeduplicating ? matcher.clusterIds(table) : undefined;
  const naming = (iri: string | undefined): AddedCell[] => {
    const other = iri === undefined ? undefined : otherRows.get(iri);
    if (other)
      return [
        other.entity!.id,
        labels.byEntity.get(iri!) ??
          other.row.cells.find((cell) => cell !== other.entity!.id && /\p{L}/u.test(cell)),
      ];
    return iri === undefined
      ? [undefined, undefined]
      : [{ text: iri, link: iri }, labels.byEntity.get(iri) ?? lastPartOf(iri)];
  };

  const rows: LinkedRow[] = [];
  for (const [position, { row, entity }] of table.rows.entries()) {
    if (!entity) {
      const isHeader = row.cells.every((cell, column) => cell === table.header.cells[column]);
      rows.push({ row, status: isHeader ? undefined : 'incomplete', cells: [] });
      continue;
    }
    const { status, best } = matches[position]!;
    const cells = [
      ...(clusterIds ? [clusterIds.get(entity.iri)] : naming(best?.iri)),
      best && (best.link.probability ?? 1),
      best && (await links.groundsOf(best.link)),
      ...added.map(({ byEntity }) => best && byEntity.get(best.iri)?.join(' | ')),
    ];
    rows.push({ row, status, cells });
  }

  const gaps = unique([labels, ...added].flatMap((found) => found.gaps)).map(
    (gap) => `labels or added values may be missing: ${gap}`,
  );
  const rivals = matches.filter((match) => match?.hasRival).length;
  const notices = [
    ...(rivals > 0
      ? [
          `${count(rivals, 'row is', 'rows are')} linked to several entities of one site, and the table shows the likeliest; --one-to-one sends ties to review`,
        ]
      : []),
    ...add.flatMap((name, position) =>
      iris.length > 0 && added[position]!.byEntity.size + added[position]!.gaps.length === 0
        ? `no linked entity has a value of ${name}`
        : [],
    ),
  ];
  const columns = [
    'match_status',
    ...(clusterIds ? ['cluster_id'] : ['match_id', 'match_label']),
    'match_probability',
    'match_rule',
    ...add,
  ];
  return {
    table: { above: table.above, header: table.header, columns: newNames(columns, table.header), rows },
    result: {
      ...result,
      statuses: Object.fromEntries(
        STATUSES.map((name) => [name, rows.filter(({ status }) => status === name).length]),
      ) as TabledLinks['statuses'],
      complete: result.complete && gaps.length === 0,
      warnings: [...result.warnings, ...gaps, ...notices],
      stats: { ...result.stats, requests: allowance.requests },
    },
  };
}
