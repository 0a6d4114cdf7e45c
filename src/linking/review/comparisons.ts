/** Two records, field against field: by a model's score, or by the values that a proof used. */
import { unique } from '../../collections.js';
import type { FieldScore } from '../../engine/models/scorer.js';
import { stepsOf } from '../../engine/proofs/proof-steps.js';
import type { Proof } from '../../engine/proofs/proof.js';
import { lastPartOf } from '../../entities/records.js';
import { folded } from '../../rules/measures/folding.js';
import { isFitted, type Model, type Path } from '../../rules/models/model.js';
import { modelOf, modelsOf } from '../../rules/uncertainty.js';
import type { Workspace } from '../../sources/workspace.js';
import type { TermId } from '../../terms/dictionary.js';
import { SAME_AS } from '../../terms/vocabulary.js';
import type { Cell, FieldComparison, RowCandidate } from '../../web/review-protocol.js';
import { excerpt } from '../../wording.js';
import { finderOf } from '../class-proofs.js';
import type { Findings } from '../findings.js';
import { groundsIn } from '../links.js';

const [MOST_CELLS, MOST_VALUES, LONGEST_VALUE] = [30, 5, 400];

export const shortened = (values: readonly string[]): string =>
  excerpt(unique(values).slice(0, MOST_VALUES).join(' | '), LONGEST_VALUE);

/** A column's name stands in its property with escapes. */
export function propertyName(iri: string): string {
  try {
    return decodeURIComponent(lastPartOf(iri));
  } catch {
    return lastPartOf(iri);
  }
}

function textOf(value: TermId, { store, prefixes }: Workspace): string {
  const term = store.terms.term(value);
  return term.termType === 'Literal' ? term.value : prefixes.show(term);
}

/** What the files state of an entity, and what the run has imported. */
export function knownCells(iri: string, workspace: Workspace): Cell[] {
  const { store, program } = workspace;
  const entity = store.terms.iri(iri);
  return [...store.properties.keys()]
    .filter((predicate) => predicate !== program.identity.sameAs && store.terms.isIri(predicate))
    .flatMap((predicate): Cell[] => {
      const values = store
        .objectsOf(entity, predicate)
        .filter((value) => store.statedBy([entity, predicate, value]) !== undefined)
        .map((value) => textOf(value, workspace));
      const column = propertyName(store.terms.term(predicate).value);
      return values.length > 0 ? [{ column, value: shortened(values) }] : [];
    })
    .slice(0, MOST_CELLS);
}

function valuesAlong(entity: TermId, paths: readonly Path[], workspace: Workspace): string[] {
  const { store } = workspace;
  const follow = (nodes: TermId[], { property, isInverse }: Path[number]): TermId[] => {
    const relation = store.properties.get(store.terms.iri(property));
    const [from, to] = isInverse ? [1, 0] : [0, 1];
    return nodes.flatMap(
      (node) => relation?.rowsWith([from], [node]).map((row) => relation.at(row, to)) ?? [],
    );
  };
  return paths.flatMap((path) => path.reduce(follow, [entity])).map((value) => textOf(value, workspace));
}

function scoredField(
  { field, agreement, level, weight }: FieldScore,
  ends: readonly [TermId, TermId],
  workspace: Workspace,
): FieldComparison {
  const [own, far] = ends.map((end) => valuesAlong(end, [...field.left, ...field.right], workspace)) as [
    string[],
    string[],
  ];
  const name = unique(field.left.map((path) => propertyName(path[0]!.property))).join(' or ');
  if (!agreement) {
    const [left, right] = [own, far].map((values) => (values.length > 0 ? shortened(values) : undefined));
    return { field: name, left, right, agreement: 'missing', weight };
  }
  const { one, other, similarity } = agreement;
  const [left, right] = own.includes(other.text) && !own.includes(one.text) ? [other, one] : [one, other];
  const { atLeast } = field.levels[level!]!;
  return {
    field: name,
    left: shortened([left.text]),
    right: shortened([right.text]),
    agreement: similarity >= 1 ? 'same' : atLeast > 0 ? 'similar' : 'different',
    level: atLeast >= 1 ? 'equal' : atLeast > 0 ? `at least ${atLeast} by ${field.measure}` : 'unlike',
    similarity,
    weight,
  };
}

/** Equal values stand side by side, and the others in the order of the rule. */
function provedFields(proof: Proof, row: string, { prefixes }: Workspace): FieldComparison[] {
  const stated = stepsOf(proof)
    .filter((step) => 'source' in step && step.fact.predicate.value !== SAME_AS)
    .map(({ fact: { subject, predicate, object } }) => ({
      isOwn: subject.value === row,
      field: propertyName(predicate.value),
      value: shortened([object.termType === 'Literal' ? object.value : prefixes.show(object)]),
    }));
  const [own, far] = [stated.filter(({ isOwn }) => isOwn), stated.filter(({ isOwn }) => !isOwn)];
  const take = (position: number): string | undefined =>
    position < 0 ? undefined : far.splice(position, 1)[0]?.value;
  const equal = own.map(({ value }) => take(far.findIndex((other) => folded(other.value) === folded(value))));
  const fields = own.map(({ field, value }, at): FieldComparison => {
    const right = equal[at] ?? take(0);
    const agreement = right === undefined ? 'missing' : right === value ? 'same' : 'similar';
    return { field, left: value, right, agreement };
  });
  return [
    ...fields,
    ...far.map(({ field, value }) => ({ field, right: value, agreement: 'missing' as const })),
  ];
}

/** A model compares any two entities whose fields are known. A proof exists only for a direct candidate. */
export async function compared(
  row: string,
  other: string,
  isDirect: boolean,
  findings: Findings,
): Promise<Pick<RowCandidate, 'rule' | 'prior' | 'fields'>> {
  const { workspace } = findings;
  const { store, program, runtime, rules } = workspace;
  const ends = [store.terms.iri(row), store.terms.iri(other)] as const;
  const weigher = isDirect ? findings.weigher() : undefined;
  const finder = weigher && finderOf(...ends, workspace, weigher);
  const proof =
    finder === undefined
      ? weigher?.branchesOf(await weigher.direct([ends[0], program.identity.sameAs, ends[1]]))[0]?.proof
      : undefined;
  const used = new Set(
    proof ? stepsOf(proof).flatMap((step) => ('rule' in step ? step.rule : [])) : [finder],
  );
  const model: Model | undefined =
    (finder ?? proof)
      ? rules
          .filter(({ name }) => used.has(name))
          .map(modelOf)
          .find(Boolean)
      : modelsOf(rules).find(isFitted);
  const rule = finder ?? (proof && groundsIn(proof, workspace));
  if (!model) return { rule, fields: proof ? provedFields(proof, row, workspace) : [] };
  const { prior, fields } = runtime.models.scorerOf(model).explain(...ends);
  return { rule, prior, fields: fields.map((field) => scoredField(field, ends, workspace)) };
}
