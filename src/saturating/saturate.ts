/** `saturate`: the closure, with probabilities where there is uncertainty, and its contradictions. */
import { closure, type Selection } from '../engine/closure.js';
import type { Proof } from '../engine/proofs/proof.js';
import { Prover } from '../engine/proofs/prover.js';
import { saturation } from '../engine/saturation.js';
import { Weigher } from '../probability/weigher.js';
import type { Workspace } from '../sources/workspace.js';
import type { Triple } from '../store/store.js';
import type { Dictionary } from '../terms/dictionary.js';
import { blankText, literalText, tripleTermText } from '../terms/term-text.js';
import { CONTRADICTION, PROBABILITY, REIFIES, XSD_DECIMAL } from '../terms/vocabulary.js';
import type { SaturateOptions } from '../library/api.js';
import { chase } from '../existential/chase.js';
import { obsoleteFacts } from '../existential/equality.js';
import { isWordSearch } from '../rules/word-search.js';
import type { Atom } from '../rules/rule.js';

export interface Batch {
  /** Subject, predicate and object, end to end. */
  readonly triples: Int32Array;
  /** One for each triple, where any may be below 1. */
  readonly probabilities?: readonly number[];
}

/** What is known once the last fact is out. */
export interface Outcome {
  gaps: string[];
  /** Facts that RDF cannot say. */
  leftOut: number;
  /** The facts of more than two places, which N-Triples cannot hold. */
  tuples: Atom[];
  contradictions: number;
  /** Of the first few contradictions. */
  proofs: Proof[];
}

export type Contradictions = Pick<Outcome, 'contradictions' | 'proofs'>;

const MOST_CONTRADICTIONS_PROVED = 5;

export const newOutcome = (): Outcome => ({
  gaps: [],
  leftOut: 0,
  tuples: [],
  contradictions: 0,
  proofs: [],
});

/** It uses the workspace up. */
export async function* saturated(
  workspace: Workspace,
  {
    onlyNew,
    generalised,
    threshold = 0,
    maxBranches,
    chase: variant,
    inventedNodes,
    signal,
  }: SaturateOptions,
  outcome: Outcome,
): AsyncGenerator<Batch> {
  const { program, runtime, store } = workspace;
  runtime.meter.start(Infinity, signal);
  const selection: Selection = { onlyNew, generalised, leftOut: 0 };
  const worklist = workspace.isBeyondDatalog
    ? chase(program.rules, runtime, workspace.isUncertain ? 'skolem' : variant)
    : saturation(program.rules, runtime);
  if (workspace.isBeyondDatalog) {
    runtime.inventions.allow(
      (await import('../existential/strategies.js')).analysisOf(workspace).whole.fes
        ? Infinity
        : inventedNodes!,
    );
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
  Object.assign(
    outcome,
    { gaps: [...runtime.gaps, ...unsearched], leftOut: selection.leftOut },
    contradictionsIn(workspace),
    {
      tuples: tuplesIn(workspace, selection),
    },
  );
}

function tuplesIn({ store }: Workspace, { onlyNew, isHidden }: Selection): Atom[] {
  return [...store.tables]
    .filter(([predicate]) => store.terms.isIri(predicate))
    .flatMap(([predicate, table]) =>
      Array.from({ length: table.size }, (_, row) => ({ predicate, args: [...table.tuple(row)] })).filter(
        ({ args }, row) =>
          !(onlyNew && table.history.causeOf(row) < 0) &&
          !isHidden?.([args[0]!, predicate, ...args.slice(1)]),
      ),
    );
}

export function contradictionsIn(workspace: Workspace): Contradictions {
  const predicate = workspace.store.terms.iri(CONTRADICTION);
  const found = workspace.store.relation(predicate);
  const prove = (_: unknown, row: number): Proof =>
    new Prover(workspace).prove([found.at(row, 0), predicate, found.at(row, 1)]);
  return {
    contradictions: found.size,
    proofs: Array.from({ length: Math.min(found.size, MOST_CONTRADICTIONS_PROVED) }, prove),
  };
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
