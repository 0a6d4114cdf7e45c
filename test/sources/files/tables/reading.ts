import { MAPPING, read } from '../../../support/documents.js';

/** The facts and warnings of tables, each a text or a data entry. */
export async function tables(...sources) {
  const warnings: string[] = [];
  const data = sources.map((source, position) => ({
    base: MAPPING.base,
    vocabulary: MAPPING.vocabulary,
    name: `t${position + 1}.csv`,
    ...(typeof source === 'string' ? { text: source } : source),
  }));
  return { facts: await read(data, { onWarning: (message) => warnings.push(message) }), warnings };
}

/** What one column makes of its cells: the object of each row, or nothing. */
export async function column(cells: string[], mapping = {}, table = {}) {
  const text = `id\tv\n${cells.map((cell, row) => `${row}\t${cell}\n`).join('')}`;
  const { facts, warnings } = await tables({ text, columns: { v: mapping }, ...table });
  const values = cells.map((_, row) => facts.find((fact) => fact.startsWith(`:${row} `))?.split(' :v ')[1]);
  return { values, warnings };
}
