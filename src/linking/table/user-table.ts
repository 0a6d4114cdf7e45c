/** The user's tables, read once more for what the store does not keep: their rows as written, and their ids. */
import { resolve } from 'node:path';
import type { Call } from '../../calls/call.js';
import { SamewiseError } from '../../errors.js';
import { extensionOf } from '../../sources/files/data-formats.js';
import { type DataFile, type DataText, describeData, loadData } from '../../sources/files/data.js';
import type { Row, RowListener } from '../../sources/files/tables/row.js';
import { STANDARD_INPUT } from '../../sources/files/text/bytes.js';
import { inputFile } from '../../sources/snapshot/snapshot.js';
import { Store } from '../../store/store.js';

export interface TableRow {
  readonly row: Row;
  /** None where the reader skipped the row. */
  readonly entity?: { readonly iri: string; readonly id: string };
}

export interface UserTable {
  readonly name: string;
  readonly above: readonly Row[];
  readonly header: Row;
  readonly rows: readonly TableRow[];
}

async function tableIn(
  data: DataFile | DataText,
  { workspace, settings, inputs, allowance }: Call,
): Promise<UserTable | undefined> {
  const name = 'file' in data ? data.file : (data.name ?? 'the table');
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('file-unreadable', problem, hint, { file: name });
  if (name === STANDARD_INPUT)
    throw refuse('a table cannot be given back from standard input', 'Save it, and name the file.');
  const [then, now] = [
    inputs.find(({ path }) => resolve(path) === resolve(name)),
    'file' in data && inputFile(name),
  ];
  if (then && now && (then.size !== now.size || then.modified !== now.modified))
    throw refuse('it has changed since it was read, so its rows may not fit the links', 'Run again.');
  const store = new Store();
  const [above, rows]: [Row[], TableRow[]] = [[], []];
  let header: Row | undefined;
  const onRow: RowListener = (row, role) => {
    if (role.kind === 'above') above.push(row);
    else if (role.kind === 'header') header = row;
    else if (role.kind !== 'entity') rows.push({ row });
    else
      rows.push({
        row,
        entity: {
          iri: store.terms.term(role.entity).value,
          id: role.isNumbered ? role.id.replace('row=', '') : role.id,
        },
      });
  };
  // Its warnings were given when it was first read.
  await loadData(data, store, workspace.prefixes, {
    warn: () => undefined,
    lenient: settings.lenient,
    signal: allowance.cancellation,
    onRow,
  });
  return header && { name, above, header, rows };
}

const RDF_EXTENSIONS = /^(nt|nq|ttl|trig|n3|rdf|owl|xml|jsonld|dlg?p)$/;

/** In the order of the data. */
export async function tablesIn(call: Call): Promise<UserTable[]> {
  const tables: UserTable[] = [];
  for (const data of (call.settings.data ?? []).map(describeData)) {
    if ('quads' in data || RDF_EXTENSIONS.test(data.format ?? ('file' in data ? extensionOf(data.file) : '')))
      continue;
    const table = await tableIn(data, call);
    if (table) tables.push(table);
  }
  return tables;
}

export function atLeastOne(tables: readonly UserTable[]): readonly UserTable[] {
  if (tables.length > 0) return tables;
  throw new SamewiseError(
    'invalid-argument',
    'the data holds no table to give back',
    'Give a CSV file or a workbook as data, or choose another --format.',
  );
}
