/** An answer and its entities, as the workbench shows them. */
import { ask, type AskRequest } from '../asking/index.js';
import { type Call, calling } from '../calls/call.js';
import type { TracedSubquery } from '../calls/trace.js';
import type { Proof } from '../engine/proofs/proof.js';
import type { Records } from '../entities/records.js';
import { SamewiseError } from '../errors.js';
import type { Workspace } from '../sources/workspace.js';
import { factory } from '../terms/term-text.js';
import type { Entity, EntityRecord, Explanation, ProofGraph, Step } from '../web/protocol.js';
import { excerpt } from '../wording.js';
import type { Decisions } from './decisions.js';

const MOST_STEPS = 300;
const MOST_FACTS = 200;
const MOST_PATTERNS = 20;
const LONGEST_VALUE = 400;

export function entityView(
  iri: string,
  records: Records,
  name: string | undefined = records.localName(iri),
): Entity {
  return { iri, short: records.workspace.prefixes.show(factory.namedNode(iri)), name };
}

function stepsOf(proof: Proof, workspace: Workspace): Step[] {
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
async function iriFor(text: string, records: Records, { workspace, allowance }: Call): Promise<string> {
  try {
    return workspace.prefixes.expand(text);
  } catch (error) {
    const { items, gaps } = await records.search(text, 10, allowance);
    const exact = items.filter(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    const found = exact.length > 0 ? exact : items;
    if (found.length === 1) return found[0]!.iri;
    if (found.length === 0 && /^\S+:\S+$/.test(text)) throw error;
    const hint =
      found.length > 0
        ? `Choose one, such as ${found.map(({ iri }) => entityView(iri, records).short).join(' or ')}.`
        : (gaps[0] ?? 'Give its IRI. An endpoint is searched by exact name only.');
    throw new SamewiseError(
      'invalid-term',
      `${found.length > 0 ? 'several entities are' : 'no entity is'} called "${excerpt(text)}"`,
      hint,
    );
  }
}

/** It starts from empty tables, so that each subquery shows, even one that the cache answers. */
export async function explain(
  question: { left: string; right: string },
  request: AskRequest,
  decisions: Decisions,
  records: Records,
  call: Call,
): Promise<Explanation> {
  const [left, right] = [
    await iriFor(question.left, records, call),
    await iriFor(question.right, records, call),
  ];
  const subqueries: TracedSubquery[] = [];
  const onSubquery = (sent: TracedSubquery): unknown =>
    subqueries.push({ ...sent, patterns: sent.patterns.slice(0, MOST_PATTERNS) });
  const workspace = call.workspace.fresh();
  const { answers } = await calling({ ...call, workspace }, { onSubquery }, (traced) =>
    ask([[`<${left}>`, `<${right}>`]], request, traced),
  );
  const answer = answers[0]!;
  const proofs = (['same', 'different'] as const).flatMap((goal): ProofGraph[] => {
    const proof = answer.proofs[goal];
    return (
      answer.branches?.[goal]?.map((branch) => ({
        goal,
        probability: branch.probability,
        steps: stepsOf(branch.proof, workspace),
      })) ?? (proof ? [{ goal, steps: stepsOf(proof, workspace) }] : [])
    );
  });
  const { verdict, probability, complete, warnings, nearMisses, stats } = answer;
  return {
    left: entityView(left, records),
    right: entityView(right, records),
    verdict,
    probability,
    complete,
    warnings,
    proofs,
    nearMisses,
    subqueries,
    importedFacts: stats.importedFacts,
    decision: decisions.on(left, right),
  };
}

export async function recordOf(
  text: string,
  records: Records,
  { workspace: { prefixes }, allowance }: Call,
): Promise<EntityRecord> {
  const iri = prefixes.expand(text);
  const [{ items, gaps }, [name]] = await Promise.all([
    records.describe(iri, allowance),
    records.names([iri], allowance),
  ]);
  const facts = items.slice(0, MOST_FACTS).map(({ fact: { predicate, object }, source }) => ({
    property: prefixes.show(predicate),
    value: excerpt(object.termType === 'Literal' ? object.value : prefixes.show(object), LONGEST_VALUE),
    source,
  }));
  return { ...entityView(iri, records, name), facts, more: items.length - facts.length, warnings: gaps };
}
