/** The Galen ontology in EL normal form, under the calculus of ELK (Kazakov, Krötzsch and Simančík, 2014). */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { OWL } from '../../../src/terms/vocabulary.js';
import { shared, workFolder } from '../../folders.js';
import { nemoExport } from '../peers/nemo.js';

const TABLES = ['conj', 'exists', 'isMainClass', 'isSubClass', 'subClassOf', 'subProp'];

/** What `saturate --new` writes: the facts of one or two places. */
export const GALEN_OUTPUTS: readonly string[] = ['init', 'sub', 'mainSubClass'];

/** The number of rows of `mainSubClass` that the source of the data gives. */
export const GALEN_SUBSUMPTIONS = 455_126;

/** `sub(C, D)` is C ⊑ D, and `link(E, R, C)` is E ⊑ ∃R.C. */
const CALCULUS = `init(C) :- isMainClass(C).
sub(C, C) :- init(C).
sub(C, <${OWL}Thing>) :- isMainClass(C).
sub(C, D1), sub(C, D2) :- sub(C, Y), conj(Y, D1, D2).
sub(C, Y) :- sub(C, D1), sub(C, D2), conj(Y, D1, D2), isSubClass(Y).
link(E, R, C) :- sub(E, Y), exists(Y, R, C).
sub(E, Y) :- link(E, R, C), sub(C, D), subProp(R, S), exists(Y, S, D), isSubClass(Y).
sub(C, E) :- sub(C, D), subClassOf(D, E).
sub(E, <${OWL}Nothing>) :- link(E, R, C), sub(C, <${OWL}Nothing>).
init(C) :- link(E, R, C).
mainSubClass(A, B) :- sub(A, B), isMainClass(A), isMainClass(B).
`;

/** The folder holds `facts.dlgp` and `rules.dlgp`, and `program.rls` with its tables for Nemo. */
export function galen(): string {
  const folder = workFolder('bench', 'galen');
  const facts = TABLES.flatMap((table) => {
    const file = shared('data/galen-el', `${table}.csv.gz`);
    copyFileSync(file, join(folder, `${table}.csv.gz`));
    const rows = gunzipSync(readFileSync(file)).toString().trim().split('\n');
    const term = (cell: string): string => (cell.startsWith('<') ? cell : `n${cell}`);
    return rows.map((row) => `${table}(${row.split(',').map(term).join(', ')}).\n`);
  });
  writeFileSync(join(folder, 'facts.dlgp'), facts.join(''));
  writeFileSync(join(folder, 'rules.dlgp'), CALCULUS);
  const imports = TABLES.map((table) => `@import ${table} :- csv { resource = "${table}.csv.gz" } .\n`);
  const rules = CALCULUS.replace(/\b[A-Z]\d?\b/g, '?$&');
  writeFileSync(
    join(folder, 'program.rls'),
    `${imports.join('')}${rules}${GALEN_OUTPUTS.map(nemoExport).join('')}`,
  );
  return folder;
}
