/**
 * What the rules expect of a row. A rule that concludes `?x owl:sameAs ?y` reads the row as `?x`, and the candidate
 * as `?y`.
 */
import { entryOf, unique } from '../collections.js';
import type { Field, Path } from '../rules/models/model.js';
import { type Arg, type Atom, isVariable, type Rule } from '../rules/rule.js';
import { modelOf, modelsOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import { iriText, type TermText } from '../terms/term-text.js';
import { TYPINGS } from '../terms/vocabulary.js';

export interface Side {
  readonly properties: readonly TermText[];
  readonly classes: readonly (readonly [typing: TermText, type: TermText])[];
}

export interface RowShape {
  readonly own: Side;
  readonly far: Side;
  /** The row's properties and the candidate's that are compared with each other, in both directions. */
  readonly counterparts: ReadonlyMap<TermText, readonly TermText[]>;
  /** Where a model compares names: the row's property for them, and the candidate's. */
  readonly name?: { readonly own: TermText; readonly far: readonly TermText[] };
  /** Whether each link is a model's score of one pair, and no rule speaks against it. */
  readonly isScored: boolean;
}

const TEXT_MEASURES = /Cosine|Jaccard|jaroWinkler|levenshtein/;

const firstSteps = (paths: readonly Path[]): TermText[] =>
  paths.flatMap(([step]) => (step!.isInverse ? [] : iriText(step!.property)));

const soleSteps = (paths: readonly Path[]): TermText[] =>
  firstSteps(paths.filter(({ length }) => length === 1));

/** A column may have any header, so how it is compared tells more than what it is called. */
function nameAmong(
  fields: readonly Field[],
  searched: readonly TermText[],
  labels: readonly TermText[],
): RowShape['name'] {
  const compared = fields.flatMap(({ left, right, measure }) =>
    soleSteps(left).map((own) => ({ own, far: soleSteps(right), measure })),
  );
  const [nearest] = searched;
  return (
    compared.find(({ own, measure }) => measure === 'personName' && labels.includes(own)) ??
    compared.find(({ own }) => own === nearest) ??
    // A whole name may only find the candidates, whose given names and surnames are then compared.
    (nearest ? { own: nearest, far: searched.slice(1, 2) } : undefined) ??
    compared.find(({ measure }) => measure === 'personName') ??
    compared.find(({ own }) => labels.includes(own)) ??
    compared.find(({ measure }) => TEXT_MEASURES.test(measure))
  );
}

export function shapeOf(
  { rules, program, store: { terms } }: Workspace,
  labels: readonly TermText[],
): RowShape {
  const { identity } = program;
  const concluding = (predicate: Arg): Rule[] =>
    rules.filter((rule) => rule.head[0]?.predicate === predicate && !identity.roleOf(rule));
  const about = ({ head, body }: Rule, end: 0 | 1): Atom[] =>
    body.filter(
      ({ predicate, args }) => !isVariable(predicate) && args.length === 2 && args[0] === head[0]!.args[end],
    );
  const linking = concluding(identity.sameAs);
  const judging = [...linking, ...concluding(identity.differentFrom)];
  const fields = modelsOf(rules).flatMap((model) => model.fields);
  const sideAt = (end: 0 | 1): Side => {
    const direct = judging.flatMap((rule) => about(rule, end));
    const keyRules = unique(direct.map(({ predicate }) => predicate))
      .filter((predicate) => !TYPINGS.includes(terms.term(predicate).value))
      .flatMap(concluding);
    const atoms = [...direct, ...keyRules.flatMap((rule) => about(rule, 0))];
    const statesClass = ({ predicate, args }: Atom): boolean =>
      !isVariable(args[1]!) && TYPINGS.includes(terms.term(predicate).value);
    return {
      properties: unique([
        ...fields.flatMap(({ left, right }) => firstSteps(end === 0 ? left : right)),
        ...atoms.filter((atom) => !statesClass(atom)).map(({ predicate }) => terms.text(predicate)),
      ]),
      classes: atoms
        .filter(statesClass)
        .map(({ predicate, args }) => [terms.text(predicate), terms.text(args[1]!)] as const),
    };
  };
  const counterparts = new Map<TermText, TermText[]>();
  const pair = (one: TermText, other: TermText): void => {
    if (one === other || counterparts.get(one)?.includes(other)) return;
    entryOf(counterparts, one, () => []).push(other);
    entryOf(counterparts, other, () => []).push(one);
  };
  for (const { left, right } of fields)
    for (const own of soleSteps(left)) for (const far of firstSteps(right)) pair(own, far);
  for (const rule of linking.filter((each) => !modelOf(each)))
    for (const own of about(rule, 0))
      for (const far of about(rule, 1))
        if (isVariable(own.args[1]!) && own.args[1] === far.args[1])
          pair(terms.text(own.predicate), terms.text(far.predicate));
  const searched = fields.length > 0 ? [...program.searched].map((property) => terms.text(property)) : [];
  return {
    own: sideAt(0),
    far: sideAt(1),
    counterparts,
    name: nameAmong(fields, searched, labels),
    isScored: judging.length > 0 && judging.every(modelOf),
  };
}
