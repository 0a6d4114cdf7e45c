// Usage: node comunica.js QUERY.rq DATA.nt  Writes the values of each solution, with tabs between them.
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { QueryEngine } from '@comunica/query-sparql';
import { Parser, Store } from 'n3';

const [query, data] = process.argv.slice(2).map((file) => readFileSync(file, 'utf8'));
const sources = [new Store(new Parser({ format: 'N-Triples' }).parse(data))];
const result = await new QueryEngine().query(query, { sources });
const { variables } = await result.metadata();
const rows = await (await result.execute()).toArray();
process.stdout.write(
  rows.map((row) => `${variables.map((name) => row.get(name).value).join('\t')}\n`).join(''),
);
