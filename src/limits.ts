import { SamewiseError } from './errors.js';
import { grouped } from './wording.js';

const MIB = 1024 * 1024;

/** Fixed limits, each well above what real input needs. `docs/files.md` lists them. */
export const LIMITS = {
  termBytes: 16 * MIB,
  /** Of brackets in a rule, and of triple terms. */
  nesting: 100,
  /** Triple patterns and conditions in one rule. */
  ruleSize: 500,
  /** A file that is read whole: rules, configuration, pairs, JSON-LD. */
  textFileBytes: 256 * MIB,
  /** The parts of a workbook that are read, unpacked. */
  workbookBytes: 1024 * MIB,
  workbookParts: 10_000,
  sheetRows: 1_048_576,
  /** Rows with data, times the table's width. */
  sheetCells: 25_000_000,
  responseBytes: 128 * MIB,
  /** New values computed by rules that feed on their own results. */
  inventedValues: 1_000_000,
  inventedBytes: 64 * MIB,
} as const;

export function limitExceeded(what: string, limit: number, unit: string, hint: string): SamewiseError {
  return new SamewiseError('limit-exceeded', `${what} exceeds the limit of ${grouped(limit)} ${unit}`, hint);
}
