/** A gold table has a pair on each row, or a record and its cluster. It may use the ids of the tables in the data. */
import type { Sources } from '../calls/call.js';
import { groupBy, unique } from '../collections.js';
import { locating, SamewiseError } from '../errors.js';
import { limitExceeded } from '../limits.js';
import { looksLikeTerm, pairsIn } from '../sources/files/tables/pairs.js';
import type { Row } from '../sources/files/tables/row.js';
import type { Prefixes } from '../terms/prefixes.js';
import { namespaceOf } from './score.js';
import { type TableIds, tableIds, unknownId } from './table-ids.js';

type Pair = [string, string];

const CLUSTER_HEADING = /^(?:true[ _-]?)?(?:cluster|group)(?:[ _-]?(?:id|no|number|name|label))?$/i;
const MOST_PAIRS = 5_000_000;

function entityOf(cell: string, tables: readonly TableIds[], prefixes: Prefixes): string {
  try {
    return tables.find((table) => table.entity(cell))?.entity(cell) ?? prefixes.expand(cell);
  } catch (error) {
    throw error instanceof SamewiseError && error.code === 'invalid-term' ? unknownId(cell, tables) : error;
  }
}

/**
 * The tables in which to look for the ids of one of the two columns. Where tables share ids it is only one: that
 * which the heading names, or else that with most of the ids. In a tie, the columns are in the order of the tables.
 */
function tablesFor(column: number, ids: string[], heading: string, tables: TableIds[]): TableIds[] {
  if (!ids.some((id) => tables.filter((table) => table.entity(id)).length > 1)) return tables;
  const named = tables.filter((table) => table.isNamedBy(heading));
  if (named.length === 1) return named;
  const held = tables.map((table) => ids.filter((id) => table.entity(id)).length);
  const most = Math.max(...held);
  return [tables[column === 0 ? held.indexOf(most) : held.lastIndexOf(most)]!];
}

/**
 * Enough pairs to imply the clusters: each record with its cluster's first record of each namespace. That may be
 * itself, so one that stands alone counts as judged.
 */
function clusterPairs(
  [header, ...rows]: readonly Row[],
  file: string,
  entity: (cell: string) => string,
): Pair[] {
  const clusterColumn = header!.cells.findIndex((cell) => CLUSTER_HEADING.test(cell));
  const recordColumn = header!.cells.findIndex((cell, column) => cell && column !== clusterColumn);
  const records = rows.filter(({ cells }) => cells[clusterColumn] !== header!.cells[clusterColumn]);
  const pairs: Pair[] = [];
  let implied = 0;
  for (const cluster of groupBy(records, (row) => row.cells[clusterColumn] || row).values()) {
    const members = unique(
      cluster.map(({ cells, line }) => locating({ file, line }, () => entity(cells[recordColumn] ?? ''))),
    );
    implied += (members.length * (members.length - 1)) / 2;
    if (implied > MOST_PAIRS) {
      const hint = 'Leave the cluster empty for a record that has none, or score a sample.';
      throw limitExceeded('what the clusters imply', MOST_PAIRS, 'pairs', hint).at({
        file,
        line: cluster[0]!.line,
      });
    }
    for (const [first] of groupBy(members, namespaceOf).values())
      for (const member of members) pairs.push([first!, member]);
  }
  return pairs;
}

export function goldPairs(rows: readonly Row[], file: string, sources: Sources): Pair[] {
  const { prefixes } = sources.workspace;
  const tables = tableIds(sources);
  const isEntity = (cell: string): boolean =>
    looksLikeTerm(cell) || tables.some((table) => table.entity(cell));
  const filled = ({ cells }: Row): string[] => cells.filter(Boolean);
  // Two cells that start with digits are no header, even if they name nothing.
  const isPair = (row: Row): boolean =>
    filled(row).length === 1
      ? /^\S+\s+\S+$/.test(filled(row)[0]!) && filled(row)[0]!.split(/\s+/).every(isEntity)
      : row.cells.some(isEntity) || row.cells.filter((cell) => /^\d/.test(cell)).length > 1;

  const first = rows.findIndex((row) => !row.cells[0]!.startsWith('#') && isPair(row));
  const isWide = (row: Row): boolean => filled(row).length > 1 && !row.cells[0]!.startsWith('#');
  // Where no row names an entity, the one after the header gets the error that says why not.
  const header = first < 0 ? rows.findIndex(isWide) : rows.slice(0, first).findLastIndex(isWide);
  const headings = header < 0 ? [] : filled(rows[header]!);
  // Pairs may have their cluster as a further column.
  if (headings.slice(0, 2).filter((heading) => CLUSTER_HEADING.test(heading)).length === 1)
    return clusterPairs(rows.slice(header), file, (cell) => entityOf(cell, tables, prefixes));

  const start = first >= 0 ? first : header + 1;
  const body = [
    ...(header < 0 ? [] : [rows[header]!]),
    ...rows.slice(start).filter((row) => filled(row).join() !== headings.join()),
  ];
  const isBody = (cell: string): boolean => !headings.includes(cell) && cell !== '';
  const written = pairsIn(body, file, (cell) => cell, isBody);
  const homes = [0, 1].map((column) =>
    tablesFor(
      column,
      written.map((pair) => pair[column]!),
      headings[column] ?? '',
      tables,
    ),
  );
  return pairsIn(body, file, (cell, column) => entityOf(cell, homes[column]!, prefixes), isBody);
}
