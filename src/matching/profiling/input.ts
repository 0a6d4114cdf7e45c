/** Reads the user's file, or a file that is the target, and sees what it holds. */
import { basename } from 'node:path';
import { unique } from '../../collections.js';
import { SamewiseError } from '../../errors.js';
import { DATE } from '../../rules/measures/dates.js';
import { type DataFile, loadData, type LoadOptions } from '../../sources/files/data.js';
import { asIriPart, folded, iriIn, visibleText } from '../../sources/files/tables/cell-text.js';
import { looksMissing } from '../../sources/files/tables/placeholders.js';
import { evidentIdColumn } from '../../sources/files/tables/row-ids.js';
import { STANDARD_INPUT } from '../../sources/files/text/bytes.js';
import { Store } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { didYouMean } from '../../wording.js';
import { Collection, pathThrough } from './collection.js';
import { type Profile, profileOf } from './profile.js';

export interface Input {
  /** How the configuration names it. */
  readonly entry: DataFile;
  readonly collection: Collection;
  readonly table?: Table;
}

export interface Table {
  readonly columns: readonly Profile[];
  readonly id: Profile | undefined;
  /** The namespaces of its rows and of its columns, by their prefixes. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** The IRIs of its rows, where the ids are IRIs already. */
  readonly iris?: readonly string[];
}

export interface InputRequest {
  readonly file: string;
  readonly role: 'input' | 'target';
  readonly id: string | undefined;
  readonly sheet: string | undefined;
}

const PREFIXES = { input: ['row', 'my'], target: ['target', 'their'] } as const;
const LONGEST_ID = 100;
const NAME_PARTS = 3;

export function named<T extends { readonly name: string }>(name: string, all: readonly T[], file: string): T {
  const found =
    all.find((each) => each.name === name) ?? all.find((each) => folded(each.name) === folded(name));
  if (found) return found;
  const names = all.map((each) => each.name);
  const hint = `${didYouMean(name, names)}It has: ${names.join(', ').slice(0, 300)}.`;
  throw new SamewiseError('invalid-argument', `there is no column or property "${name}"`, hint, { file });
}

/** By its header, or else by its values: a row number, or failing that a code that no two rows share. */
function idAmong(
  columns: readonly Profile[],
  header: readonly string[],
  rows: readonly (readonly string[])[],
): Profile | undefined {
  const fitting = columns.filter(({ name }) => {
    const at = header.indexOf(name);
    const isId = (cell: string = ''): boolean =>
      cell !== '' && cell.length <= LONGEST_ID && !looksMissing(cell);
    return (
      header.lastIndexOf(name) === at &&
      rows.every((cells) => isId(cells[at])) &&
      new Set(rows.map((cells) => cells[at])).size === rows.length
    );
  });
  const isWhole = ({ name }: Profile): boolean =>
    rows.every((cells) => /^\d+$/.test(cells[header.indexOf(name)]!));
  const isOneWord = ({ name }: Profile): boolean =>
    rows.every((cells) => !cells[header.indexOf(name)]!.includes(' '));
  return (
    fitting.find(({ name }) => /^(@?id|uri|iri)$/i.test(name)) ??
    fitting.find(({ name }) => name === header[evidentIdColumn(header, rows) ?? -1]) ??
    fitting.find((column) => column.kind === 'serial' && isWhole(column)) ??
    fitting.find(({ kind }) => kind === 'serial') ??
    fitting.find((column) => column.kind !== 'date' && isWhole(column)) ??
    fitting.find((column) => ['code', 'text'].includes(column.kind) && isOneWord(column))
  );
}

/** Given names and surnames may have a column each. Any two of the most varied short columns may be those. */
function joinedNames(columns: readonly Profile[], collection: Collection, vocabulary: string): Profile[] {
  const parts = columns
    .filter(({ kind, filled }) => kind === 'word' && filled >= 0.5)
    .sort((one, other) => other.shares.givenName - one.shares.givenName || one.chance - other.chance)
    .slice(0, NAME_PARTS + 1);
  const isKnown = parts.length > 0 && parts[0]!.shares.givenName >= 0.15;
  return parts
    .slice(0, isKnown ? 1 : NAME_PARTS)
    .flatMap((given, at) => parts.slice(at + 1).map((family) => [given, family]))
    .map((pair) => {
      const name = pair.map((part) => part.name).join(' + ');
      const path = pathThrough(vocabulary + asIriPart(name.replace(' + ', '_')));
      return { ...profileOf({ name, path, parts: pair }, collection), kind: 'person' };
    });
}

export async function readInput(
  request: InputRequest,
  prefixes: Prefixes,
  options: LoadOptions,
): Promise<Input> {
  const { file, role, sheet } = request;
  if (file === STANDARD_INPUT)
    throw new SamewiseError(
      'file-unreadable',
      'match cannot read standard input',
      'Save it, and name the file.',
    );
  const stem =
    asIriPart(
      basename(file)
        .replace(/\..*/, '')
        .replace(/[^\p{L}\p{N}]+/gu, '-'),
    ) || 'table';
  const site = `http://example.org/${role === 'target' ? 'target/' : ''}${stem}`;
  const [base, vocabulary] = [`${site}/row/`, `${site}/column/`];
  const [store, rows]: [Store, (readonly string[])[]] = [new Store(), []];
  let header: string[] | undefined;
  // It is read again with its id, and gives its warnings then.
  await loadData({ file, sheet, id: false, base, vocabulary }, store, prefixes, {
    ...options,
    warn: () => undefined,
    onRow: ({ cells }, { kind }) => {
      if (kind === 'header') header = cells.map(visibleText);
      else if (kind === 'entity') rows.push(cells.map(visibleText));
    },
  });
  const collection = new Collection(store);
  if (collection.entities.length === 0)
    throw new SamewiseError(
      'data-syntax',
      'it holds nothing to match',
      'Give a table with a header and rows, or RDF with literals.',
      { file },
    );
  if (!header) return { entry: { file }, collection };

  const columns = unique(header.filter(Boolean)).map((name) =>
    profileOf({ name, path: pathThrough(vocabulary + asIriPart(name)) }, collection),
  );
  if (
    columns.some(
      ({ kind, name }) =>
        (kind === 'date' && DATE.prepare(name)) || (kind === 'serial' && /^\d+$/.test(name)),
    )
  )
    options.warn(
      `${file}: its first row looks like data, but is taken as the header; if there is none, add one`,
    );
  const id = request.id === undefined ? idAmong(columns, header, rows) : named(request.id, columns, file);
  const iris = id && rows.flatMap((cells) => iriIn(cells[header!.indexOf(id.name)] ?? '') ?? []);
  const [ofRows, ofColumns] = PREFIXES[role];
  return {
    entry: { file, sheet, id: id?.name ?? false, base: `${ofRows}:`, vocabulary: `${ofColumns}:` },
    collection,
    table: {
      columns: [
        ...columns,
        ...joinedNames(
          columns.filter((column) => column !== id),
          collection,
          vocabulary,
        ),
      ],
      id,
      prefixes: { [ofRows]: base, [ofColumns]: vocabulary },
      iris: iris?.length ? iris : undefined,
    },
  };
}
