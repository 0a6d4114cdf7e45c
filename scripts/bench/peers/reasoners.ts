/** Each peer gets its facts in a syntax that it reads, converted beforehand, and writes only what it derives. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from 'n3';
import { isInstalled } from '../../servers/process.js';
import type { Command } from '../measure.js';
import { type Fact, logicAtom, logicRule, rdfPatterns, type Workload } from '../workloads/workload.js';
import { npmPackage } from '../../install.js';
import { nemo, nemoProgram, nemoRows } from './nemo.js';

export interface Reasoner {
  readonly name: string;
  /** Nothing if the peer is not to be had. */
  command(workload: Workload): Command | undefined;
  /** Each as `predicate(subject,object)`. */
  answers(output: string, workload: Workload): string[];
}

export const NODE_WITH_LARGE_HEAP: Command = [process.execPath, '--max-old-space-size=16000'];

export const localName = (iri: string): string => iri.replace(/^.*[#/]/, '');
const concluded = ({ rules }: Workload): string[] => [...new Set(rules.map(({ head }) => head[1]))];
const n3Rules = ({ rules }: Workload): string =>
  rules.map(({ head, body }) => `{ ${rdfPatterns(body)} } => { ${rdfPatterns([head])} } .\n`).join('');
const logicAnswers = (output: string): string[] =>
  readFileSync(output, 'utf8').match(/\w+\(\w+,\w+\)/g) ?? [];

export function rdfAnswers(output: string): string[] {
  return new Parser()
    .parse(readFileSync(output, 'utf8'))
    .map(({ subject, predicate, object }) =>
      logicAtom([subject, predicate, object].map(({ value }) => localName(value)) as unknown as Fact),
    );
}

/** `read_term` with `assertz` loads facts several times as fast as `consult`. */
export function prologProgram({ predicates }: Workload, clauses: string, goal: string): string {
  return `:- encoding(utf8).
:- dynamic ${[...predicates].map((predicate) => `${predicate}/2`).join(', ')}.
:- set_prolog_flag(table_space, 16_000_000_000).
load(File) :- open(File, read, In, [encoding(utf8)]), repeat, read_term(In, Fact, [double_quotes(atom)]), ( Fact == end_of_file -> ! ; assertz(Fact), fail ).
${clauses}
main :- load('facts.pl'), ${goal}.
`;
}

export const swipl = (workload: Workload, program: string): Command | undefined =>
  isInstalled('swipl')
    ? ['swipl', '-O', '--stack-limit=16g', '-g', 'main', '-t', 'halt', workload.write('program.pl', program)]
    : undefined;

export const NEMO: Reasoner = {
  name: 'Nemo',
  command: (workload) => nemo(workload.write('program.rls', nemoProgram(workload)), concluded(workload)),
  answers: (_output, workload) =>
    concluded(workload).flatMap((predicate) =>
      nemoRows(workload.folder, predicate).map((row) => `${predicate}(${row.map(localName).join()})`),
    ),
};

export const REASONERS: readonly Reasoner[] = [
  {
    name: 'clingo',
    command(workload: Workload): Command | undefined {
      const program = `${workload.rules.map(logicRule).join('')}${concluded(workload)
        .map((predicate) => `#show ${predicate}/2.`)
        .join('')}`;
      return isInstalled('clingo')
        ? ['clingo', '-V0', 'facts.pl', workload.write('program.lp', program)]
        : undefined;
    },
    answers: logicAnswers,
  },
  {
    name: 'N3.js',
    command: (workload) => [
      ...NODE_WITH_LARGE_HEAP,
      join(import.meta.dirname, 'n3-reasoner.js'),
      workload.write('rules.n3', n3Rules(workload)),
      ...workload.dataFiles,
    ],
    answers: rdfAnswers,
  },
  {
    name: 'SWI-Prolog',
    command(workload: Workload): Command | undefined {
      const clauses = `:- table ${concluded(workload)
        .map((predicate) => `${predicate}/2`)
        .join(', ')}.\n${workload.rules.map(logicRule).join('')}`;
      const goals = concluded(workload).map(
        (predicate) => `forall(${predicate}(X, Y), format("${predicate}(~w,~w)~n", [X, Y]))`,
      );
      return swipl(workload, prologProgram(workload, clauses, goals.join(', ')));
    },
    answers: logicAnswers,
  },
  {
    name: 'eyereasoner',
    command(workload: Workload): Command | undefined {
      const folder = npmPackage('eyereasoner', '18');
      const options = ['--nope', '--quiet', '--pass-only-new', workload.write('rules.n3', n3Rules(workload))];
      return folder === undefined
        ? undefined
        : [
            ...NODE_WITH_LARGE_HEAP,
            join(folder, 'node_modules/.bin/eyereasoner'),
            ...options,
            ...workload.dataFiles.flatMap((file) => ['--turtle', file]),
          ];
    },
    answers: rdfAnswers,
  },
  NEMO,
];
