import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import type { Row } from '../../../../src/sources/files/tables/row.js';
import { rowsOfWorkbook } from '../../../../src/sources/files/workbooks/workbook.js';
import { type Sheet, writeWorkbook } from '../../../../src/sources/files/writers/workbook.js';
import { folder } from '../../../support/folder.js';

export function zip(parts: Record<string, string>, compress = true) {
  const archive = new ZipFile();
  for (const [path, text] of Object.entries(parts)) archive.addBuffer(Buffer.from(text), path, { compress });
  archive.end();
  return buffer(archive.outputStream);
}

const relations = (...targets: string[][]) =>
  `<Relationships>${targets
    .map(
      ([type, target], at) =>
        `<Relationship Id="r${at}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`,
    )
    .join('')}</Relationships>`;

/** Strict OOXML. A cell's style is the position of its format: a code, or the number of a built-in one. */
export function xlsxParts(
  rows: string,
  { after = '', book = '', strings = '', formats = [] as (string | number)[] } = {},
) {
  const codes = formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>`);
  const styles = formats.map((code, at) => `<xf numFmtId="${typeof code === 'number' ? code : 164 + at}"/>`);
  return {
    '_rels/.rels': relations(['officeDocument', '/xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': relations(
      ['worksheet', 'a.xml'],
      ['sharedStrings', 's.xml'],
      ['styles', 'f.xml'],
    ),
    'xl/workbook.xml': `<workbook>${book}<sheets><sheet name="A" rel:id="r0"/></sheets></workbook>`,
    'xl/a.xml': `<x:worksheet><x:sheetData>${rows}</x:sheetData>${after}</x:worksheet>`,
    'xl/s.xml': `<sst>${strings}</sst>`,
    'xl/f.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  };
}

export const xlsx = (...args: Parameters<typeof xlsxParts>) => zip(xlsxParts(...args));

export const ods = (tables: string, styles = '') =>
  zip({
    'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document-content>`,
  });

export async function written(...sheets: Sheet[]) {
  const chunks: Buffer[] = [];
  await writeWorkbook(sheets, async (data) => void chunks.push(Buffer.from(data)));
  return Buffer.concat(chunks);
}

export async function readSheet(bytes: Buffer | Promise<Buffer>, sheet?: string | number) {
  const [rows, warnings] = [[] as Row[], [] as string[]];
  const file = folder()('book', await bytes);
  for await (const batch of rowsOfWorkbook(file, { sheet, warn: (message) => warnings.push(message) }))
    rows.push(...batch);
  return { rows, cells: rows.map(({ cells }) => cells), warnings };
}
