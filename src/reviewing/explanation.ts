/** An answer and its entities, as the workbench shows them. */
import type { Proof } from '../engine/proofs/proof.js';
import { SamewiseError } from '../errors.js';
import type { TracedSubquery } from '../library/api.js';
import type { EntityRecord, Explanation, ProofGraph, Step } from '../web/protocol.js';
import { excerpt } from '../wording.js';
import type { Desk } from '../server/workers/worker-state.js';

const MOST_STEPS = 300;
const MOST_FACTS = 200;
const MOST_PATTERNS = 20;
const LONGEST_VALUE = 400;

function stepsOf(proof: Proof, { setup: { workspace } }: Desk): Step[] {
  const positions = new Map([[proof, 0]]);
  const positionOf = (premise: Proof): number =>
    positions.get(premise) ?? positions.set(premise, positions.size).size - 1;
  const steps: Step[] = [];
  for (const step of positions.keys()) {
    if (steps.length === MOST_STEPS) break;
    const common = { fact: workspace.prefixes.showTriple(step.fact), probability: step.probability };
    steps.push(
      'source' in step
        ? {
            ...common,
            source: step.source,
            isImported: workspace.endpoints.some(({ name }) => name === step.source),
            notes: [],
            premises: [],
          }
        : {
            ...common,
            rule: step.rule,
            isImported: false,
            notes: step.notes ?? [],
            premises: step.premises.map(positionOf),
          },
    );
  }
  return steps;
}

/** An IRI, a prefixed name, or a name that only one entity has. */
async function iriFor(text: string, desk: Desk): Promise<string> {
  try {
    return desk.setup.workspace.prefixes.expand(text);
  } catch (error) {
    const { items, gaps } = await desk.spending((allowance) => desk.records.search(text, 10, allowance));
    const exact = items.filter(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    const found = exact.length > 0 ? exact : items;
    if (found.length === 1) return found[0]!.iri;
    if (found.length === 0 && /^\S+:\S+$/.test(text)) throw error;
    const hint =
      found.length > 0
        ? `Choose one, such as ${found.map(({ iri }) => desk.entity(iri).short).join(' or ')}.`
        : (gaps[0] ?? 'Give its IRI. An endpoint is searched by exact name only.');
    throw new SamewiseError(
      'invalid-term',
      `${found.length > 0 ? 'several entities are' : 'no entity is'} called "${excerpt(text)}"`,
      hint,
    );
  }
}

/** It starts from empty tables, so that each subquery shows, even one that the cache answers. */
export async function explain(desk: Desk, question: { left: string; right: string }): Promise<Explanation> {
  const [left, right] = [await iriFor(question.left, desk), await iriFor(question.right, desk)];
  const subqueries: TracedSubquery[] = [];
  const answer = await desk.fresh().ask(`<${left}>`, `<${right}>`, {
    onSubquery: (sent) => subqueries.push({ ...sent, patterns: sent.patterns.slice(0, MOST_PATTERNS) }),
  });
  const proofs = (['same', 'different'] as const).flatMap((goal): ProofGraph[] => {
    const proof = answer.proofs[goal];
    return (
      answer.branches?.[goal]?.map((branch) => ({
        goal,
        probability: branch.probability,
        steps: stepsOf(branch.proof, desk),
      })) ?? (proof ? [{ goal, steps: stepsOf(proof, desk) }] : [])
    );
  });
  const { verdict, probability, complete, warnings, nearMisses, stats } = answer;
  return {
    left: desk.entity(left),
    right: desk.entity(right),
    verdict,
    probability,
    complete,
    warnings,
    proofs,
    nearMisses,
    subqueries,
    importedFacts: stats.importedFacts,
    decision: desk.setup.decisions.on(left, right),
  };
}

export function recordOf(desk: Desk, text: string): Promise<EntityRecord> {
  const { prefixes } = desk.setup.workspace;
  const iri = prefixes.expand(text);
  return desk.spending(async (allowance) => {
    const [{ items, gaps }, [name]] = await Promise.all([
      desk.records.describe(iri, allowance),
      desk.records.names([iri], allowance),
    ]);
    const facts = items.slice(0, MOST_FACTS).map(({ fact: { predicate, object }, source }) => ({
      property: prefixes.show(predicate),
      value: excerpt(object.termType === 'Literal' ? object.value : prefixes.show(object), LONGEST_VALUE),
      source,
    }));
    return { ...desk.entity(iri, name), facts, more: items.length - facts.length, warnings: gaps };
  });
}
