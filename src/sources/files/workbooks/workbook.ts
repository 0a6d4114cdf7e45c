/** The rows of one sheet of a workbook. */
import { SamewiseError } from '../../../errors.js';
import { didYouMean, excerpt } from '../../../wording.js';
import type { Row } from '../tables/row.js';
import { fileError } from '../text/file-errors.js';
import { Archive } from './archive.js';
import { odsReader } from './ods.js';
import { SheetRows } from './sheet-rows.js';
import type { SheetName, SheetReader } from './sheet.js';
import { xlsxReader } from './xlsx.js';

export interface WorkbookOptions {
  /** A name, or a number from 1. Default: the first visible sheet with data. */
  readonly sheet?: string | number;
  readonly warn: (message: string) => void;
  readonly signal?: AbortSignal;
}

type Choice = (sheet: SheetName) => boolean;

const ODF_MANIFEST = 'META-INF/manifest.xml';

const folded = (name: string): string => name.trim().normalize('NFC').toLowerCase();
const listed = (sheets: Iterable<SheetName>): string =>
  excerpt([...sheets].map(({ name, isHidden }) => `"${name}"${isHidden ? ' (hidden)' : ''}`).join(', '), 400);

async function isEncrypted(archive: Archive): Promise<boolean> {
  let isFound = false;
  if (archive.has(ODF_MANIFEST))
    await archive.read(ODF_MANIFEST, { open: (name): boolean => (isFound ||= name === 'encryption-data') });
  return isFound;
}

async function readerOf(archive: Archive): Promise<SheetReader> {
  if (archive.has('_rels/.rels')) return xlsxReader(archive);
  if (await isEncrypted(archive))
    throw new SamewiseError(
      'file-format',
      'it is protected by a password',
      'Open it, and save a copy without the password.',
    );
  if (archive.has('content.xml')) return odsReader(archive);
  throw new SamewiseError(
    'file-format',
    'it is a zip archive, but not an .xlsx or .ods workbook',
    'Unpack it, or save the sheet as .xlsx, .ods or CSV.',
  );
}

/** In the order to try them: a sheet may be named "2024". */
function choicesFor(sheet: string | number | undefined): Choice[] {
  if (sheet === undefined) return [({ isHidden }): boolean => !isHidden];
  const wanted = folded(String(sheet));
  const byName: Choice = ({ name }) => folded(name) === wanted;
  const byNumber: Choice = ({ number }) => String(number) === wanted;
  return typeof sheet === 'number' ? [byNumber, byName] : /^\d+$/.test(sheet) ? [byName, byNumber] : [byName];
}

async function* rowsOfSheet(
  read: SheetReader,
  file: string,
  options: WorkbookOptions,
): AsyncGenerator<Row[]> {
  const { sheet: stated, warn, signal } = options;
  const sheets = new Map<number, SheetName>();
  const others = new Set<SheetName>();
  const rows = new SheetRows();
  let chosen: SheetName | undefined;
  for (const fits of choicesFor(stated)) {
    const isWanted: Choice = (sheet) => sheet === chosen || (!others.has(sheet) && fits(sheet));
    for await (const [sheet, stored] of read(isWanted)) {
      signal?.throwIfAborted();
      sheets.set(sheet.number, sheet);
      if (!isWanted(sheet)) continue;
      const isCandidate =
        stated !== undefined ||
        stored.some(({ cells }) => cells.some(({ value }) => value.text || value.doubt));
      if (!chosen && isCandidate) chosen = sheet;
      if (sheet === chosen) yield* rows.add(stored);
      else if (isCandidate) others.add(sheet);
    }
    if (chosen) break;
  }
  const all = `The sheets are ${listed(sheets.values())}.`;
  if (!chosen && stated !== undefined) {
    const names = [...sheets.values()].map(({ name }) => name);
    throw new SamewiseError(
      'invalid-config',
      `there is no sheet ${JSON.stringify(stated)}`,
      didYouMean(String(stated), names) + all,
    );
  }
  if (!chosen) return warn(`${file} has no visible sheet with data. ${all}`);
  yield* rows.add([], true);
  if (rows.isEmpty) warn(`${file}: the sheet ${listed([chosen])} is empty`);
  if (others.size > 0)
    warn(
      `${file}: read the sheet ${listed([chosen])}, and not ${listed(others)}; choose with "sheet" or --sheet`,
    );
  for (const warning of rows.warnings(file)) warn(warning);
}

export async function* rowsOfWorkbook(file: string, options: WorkbookOptions): AsyncGenerator<Row[]> {
  let archive: Archive | undefined;
  try {
    archive = await Archive.open(file);
    yield* rowsOfSheet(await readerOf(archive), file, options);
  } catch (error) {
    throw error === options.signal?.reason ? error : fileError(error, 'read', file);
  } finally {
    archive?.close();
  }
}
