/** Nemo, through its Python module. Nemo itself reads the data and writes the results. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pythonWith } from '../../install.js';
import { type Command, linesOf, peer } from '../measure.js';
import { type Fact, rdfTerm, type Workload, type WorkloadRule } from '../workloads/workload.js';

export function nemo(program: string, outputs: readonly string[]): Command | undefined {
  const python = pythonWith('nemo-python==0.10.1');
  return python === undefined ? undefined : [python, peer('nemo_closure.py'), program, ...outputs];
}

export const nemoExport = (predicate: string): string =>
  `@export ${predicate} :- csv { resource = "${predicate}.csv" } .\n`;

/** What the last run in the folder derived for a predicate. */
export function nemoRows(folder: string, predicate: string): string[][] {
  const file = join(folder, 'nemo', `${predicate}.csv`);
  return existsSync(file) ? linesOf(file).map((line) => line.split(',')) : [];
}

/** It reads the same N-Triples as samewise. */
export function nemoProgram({ dataFiles, predicates, rules }: Workload): string {
  const atom = ([subject, predicate, object]: Fact): string => `${predicate}(${subject}, ${object})`;
  const text = ({ head, body }: WorkloadRule): string => `${atom(head)} :- ${body.map(atom).join(', ')} .`;
  const read = new Set(rules.flatMap(({ body }) => body.map(([, predicate]) => predicate)));
  return [
    ...dataFiles.map((file) => `@import triple :- ntriples { resource = "${file}" } .`),
    ...[...predicates]
      .filter((predicate) => read.has(predicate))
      .map((predicate) => `${predicate}(?s, ?o) :- triple(?s, ${rdfTerm(predicate)}, ?o) .`),
    ...rules.map(text),
    // The stated ones are never written. Without their exports, Nemo 0.10.1 crashes on the same generation.
    ...[...new Set([...read, ...rules.map(({ head }) => head[1])])].map(nemoExport),
  ].join('\n');
}
