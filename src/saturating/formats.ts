/** The closure as quads, and as text. */
import type * as RDF from '@rdfjs/types';
import type { Sources } from '../calls/call.js';
import { writeAll } from '../calls/writing.js';
import { factJson } from '../engine/proofs/proof-json.js';
import { proofLines } from '../engine/proofs/proof-text.js';
import { SamewiseError } from '../errors.js';
import { inconsistency } from '../existential/index.js';
import { DlgpPrinter } from '../rules/print-dlgp.js';
import { triple } from '../rules/rule.js';
import { asNTriples } from '../sources/files/writers/n-triples.js';
import type { Write } from '../sources/files/writers/whole-file.js';
import type { Workspace } from '../sources/workspace.js';
import type { Dictionary } from '../terms/dictionary.js';
import { count } from '../wording.js';
import type { SaturateRequest } from './options.js';
import { type Batch, newOutcome, type Outcome, saturated, triplesOf, withAnnotations } from './saturate.js';

function jsonLines({ triples, probabilities }: Batch, terms: Dictionary): string[] {
  return triplesOf(triples).map(
    (fact, position) =>
      `${JSON.stringify({ ...factJson(terms.quad(fact)), probability: probabilities?.[position] })}\n`,
  );
}

/** One statement, because a variable in DLGP stands for one node only within its statement. */
async function dlgpText(
  batches: AsyncIterable<Batch>,
  outcome: Outcome,
  { store, prefixes }: Workspace,
): Promise<string[]> {
  const printer = new DlgpPrinter(store.terms, prefixes);
  const atoms: string[][] = [];
  for await (const { triples } of batches)
    atoms.push(triplesOf(triples).map((fact) => printer.atom(triple(...fact))));
  for (const { predicate, table, rows } of outcome.tuples)
    atoms.push(Array.from(rows, (row) => printer.atom({ predicate, args: [...table.tuple(row)] })));
  const all = atoms.flat();
  return [
    printer.declarations,
    ...all.map((atom, position) => `${atom}${position < all.length - 1 ? ',' : '.'}\n`),
  ];
}

export async function* closureQuads(sources: Sources, request: SaturateRequest): AsyncGenerator<RDF.Quad> {
  const { terms } = sources.workspace.store;
  const outcome = newOutcome();
  for await (const batch of withAnnotations(saturated(sources, request, outcome), terms))
    yield* triplesOf(batch).map((fact) => terms.quad(fact));
  if (outcome.gaps.length > 0)
    throw new SamewiseError(
      'limit-exceeded',
      outcome.gaps.join('; '),
      'The facts so far are true, but are not all.',
    );
}

const countOf = (tuples: Outcome['tuples']): number => tuples.reduce((sum, { rows }) => sum + rows.length, 0);

export interface Written extends Outcome {
  readonly facts: number;
}

export async function writeClosure(
  sources: Sources,
  request: SaturateRequest,
  format: 'nt' | 'dlgp' | 'json',
  write: Write,
): Promise<Written> {
  const { terms } = sources.workspace.store;
  const outcome = newOutcome();
  let facts = 0;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of saturated(sources, request, outcome)) {
      facts += batch.triples.length / 3;
      yield batch;
    }
  }
  if (format === 'json') for await (const batch of batches()) await writeAll(jsonLines(batch, terms), write);
  else if (format === 'dlgp') await writeAll(await dlgpText(batches(), outcome, sources.workspace), write);
  else for await (const chunk of asNTriples(withAnnotations(batches(), terms), terms)) await write(chunk);
  return format === 'dlgp'
    ? { ...outcome, facts: facts + countOf(outcome.tuples), tuples: [] }
    : { ...outcome, facts };
}

/** It throws if a contradiction violates a constraint. */
export function outcomeLines({ contradictions, proofs, tuples }: Outcome, workspace: Workspace): string[] {
  if (contradictions > 0 && workspace.rules.some(({ isConstraint }) => isConstraint))
    throw inconsistency(workspace);
  const shown = proofs.length < contradictions ? `, of which the first ${proofs.length} are` : '';
  return [
    ...(contradictions > 0 ? [`inconsistent: ${count(contradictions, 'contradiction')}${shown}:`] : []),
    ...proofs.flatMap((proof) => proofLines(proof, workspace.prefixes)).map((line) => `  ${line}`),
    ...(countOf(tuples) > 0
      ? [`Left out ${count(countOf(tuples), 'fact')} of more than two places; --format dlgp keeps them.`]
      : []),
  ];
}

export function writtenLines(facts: number, leftOut: number, onlyNew: boolean | undefined): string[] {
  return [
    `Wrote ${count(facts, onlyNew ? 'derived fact' : 'fact')}.`,
    ...(leftOut > 0
      ? [`Left out ${count(leftOut, 'fact')} that RDF cannot say; --generalised keeps them.`]
      : []),
  ];
}
