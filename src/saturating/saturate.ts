/** `saturate`: the closure, with probabilities where there is uncertainty, and its contradictions. */
import type { Sources } from '../calls/call.js';
import { closure, type Selection } from '../engine/closure.js';
import { OutOfTime } from '../engine/meter.js';
import { type Contradictions, contradictionsIn } from '../engine/proofs/contradictions.js';
import { spentText } from '../engine/remote.js';
import { saturation } from '../engine/saturation.js';
import { warnOfHugeBlocks } from '../entities/blocks.js';
import { analysisOf, chase, obsoleteFacts } from '../existential/index.js';
import { Weigher } from '../probability/weigher.js';
import { isWordSearch } from '../rules/word-search.js';
import type { Workspace } from '../sources/workspace.js';
import type { Relation } from '../store/relation.js';
import type { Triple } from '../store/store.js';
import type { Dictionary, TermId } from '../terms/dictionary.js';
import { IntList } from '../terms/int-list.js';
import { blankText, literalText, tripleTermText } from '../terms/term-text.js';
import { PROBABILITY, REIFIES, XSD_DECIMAL } from '../terms/vocabulary.js';
import type { SaturateRequest } from './options.js';

export interface Batch {
  /** Subject, predicate and object, end to end. */
  readonly triples: Int32Array;
  /** One for each triple, where any may be below 1. */
  readonly probabilities?: readonly number[];
}

export interface TableRows {
  readonly predicate: TermId;
  readonly table: Relation;
  readonly rows: Int32Array;
}

/** What is known once the last fact is out. */
export interface Outcome extends Contradictions {
  gaps: string[];
  /** Facts that RDF cannot say. */
  leftOut: number;
  /** The facts of more than two places, which N-Triples cannot hold. */
  tuples: readonly TableRows[];
}

export const newOutcome = (): Outcome => ({
  gaps: [],
  leftOut: 0,
  tuples: [],
  contradictions: 0,
  proofs: [],
});

/** It uses the workspace up. When the time is up, the facts so far are true, and the outcome has a gap. */
export async function* saturated(
  sources: Sources,
  request: SaturateRequest,
  outcome: Outcome,
): AsyncGenerator<Batch> {
  try {
    yield* wholeClosure(sources, request, outcome);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    outcome.gaps = [spentText(sources.budget, 'seconds')];
  }
}

async function* wholeClosure(
  { workspace, budget, warn }: Sources,
  {
    onlyNew,
    generalised,
    threshold,
    maxBranches,
    chase: variant,
    inventedNodes = budget.inventedNodes,
    signal,
  }: SaturateRequest,
  outcome: Outcome,
): AsyncGenerator<Batch> {
  if (workspace.endpoints.length > 0) warn('saturate covers the local data only, and asks no endpoint');
  warnOfHugeBlocks(workspace, warn);
  const { program, runtime, store } = workspace;
  runtime.meter.start(budget.seconds, signal);
  const selection: Selection = { onlyNew, generalised, leftOut: 0 };
  const worklist = workspace.isBeyondDatalog
    ? chase(program.rules, runtime, workspace.isUncertain ? 'skolem' : variant)
    : saturation(program.rules, runtime);
  if (workspace.isBeyondDatalog) {
    runtime.inventions.allow(analysisOf(workspace).whole.fes ? Infinity : inventedNodes);
    // Only at the end is it known which nodes an equality has replaced.
    await worklist.run();
    selection.isHidden = obsoleteFacts(store);
  }
  if (workspace.isUncertain) {
    await worklist.run();
    const weigher = new Weigher(workspace, false, maxBranches);
    for await (const batch of closure(worklist, runtime, selection)) {
      const kept: Triple[] = [];
      const probabilities: number[] = [];
      for (const fact of triplesOf(batch)) {
        const probability = weigher.mayBeUncertain(fact[1])
          ? (await weigher.weigh([fact[0], fact[1], store.terms.canonical(fact[2])])).probability
          : 1;
        if (probability > 0 && probability >= threshold) probabilities[kept.push(fact) - 1] = probability;
      }
      yield { triples: Int32Array.from(kept.flat()), probabilities };
    }
  } else {
    for await (const triples of closure(worklist, runtime, selection)) yield { triples };
  }
  const unsearched = program.rules
    .filter(({ body }) => body.some((atom) => isWordSearch(atom, store.terms)))
    .map(({ name }) => `rule ${name} searches an endpoint for words, which saturate does not do`);
  const gaps = [...runtime.gaps, ...unsearched];
  const tuples = tuplesIn(workspace, selection);
  Object.assign(outcome, { gaps, tuples, leftOut: selection.leftOut }, contradictionsIn(workspace));
}

function tuplesIn({ store }: Workspace, { onlyNew, isHidden }: Selection): TableRows[] {
  const named = [...store.tables].filter(([predicate]) => store.terms.isIri(predicate));
  return named.map(([predicate, table]) => {
    const rows = new IntList();
    for (let row = 0; row < table.size; row++) {
      if (onlyNew && table.history.causeOf(row) < 0) continue;
      if (!isHidden?.([table.at(row, 0), predicate, ...table.tuple(row).subarray(1)])) rows.push(row);
    }
    return { predicate, table, rows: rows.view() };
  });
}

export function triplesOf(batch: Int32Array): Triple[] {
  return Array.from({ length: batch.length / 3 }, (_, row) => [
    batch[3 * row]!,
    batch[3 * row + 1]!,
    batch[3 * row + 2]!,
  ]);
}

/** Each uncertain fact is followed by its annotation, so the output can be read as input. */
export async function* withAnnotations(
  batches: AsyncIterable<Batch>,
  terms: Dictionary,
): AsyncGenerator<Int32Array> {
  let reifiers = 0;
  for await (const { triples, probabilities } of batches) {
    const annotated = (fact: Triple, position: number): readonly number[] => {
      if (probabilities![position] === 1) return fact;
      const reifier = terms.intern(blankText(`p${reifiers++}`));
      const quoted = terms.intern(
        tripleTermText(terms.text(fact[0]), terms.text(fact[1]), terms.text(fact[2])),
      );
      const value = terms.intern(
        literalText(probabilities![position]!.toFixed(15).replace(/(?<=\d)0+$/, ''), XSD_DECIMAL),
      );
      return [...fact, reifier, terms.iri(REIFIES), quoted, reifier, terms.iri(PROBABILITY), value];
    };
    yield probabilities ? Int32Array.from(triplesOf(triples).flatMap(annotated)) : triples;
  }
}
