/**
 * MRE (Rousset and Ulliana): the rules of a bounded-level module. An atom outside the signature is unfolded with
 * the rules that conclude it, until only the signature is left. No rule unfolds an atom that came from itself.
 */
import { unique } from '../collections.js';
import { representative, shifted, unifiedAtoms } from '../existential/index.js';
import { components } from '../graph.js';
import { affectedBy, isAbout } from '../rules/dependencies.js';
import { homomorphism, type Mapping, matchAtom } from '../rules/homomorphism.js';
import {
  type Atom,
  innerAtoms,
  isVariable,
  type Rule,
  substitute,
  substituteInAtom,
  substituteInCondition,
} from '../rules/rule.js';
import { Producers } from '../rules/strata.js';
import type { TermId } from '../terms/dictionary.js';
import { count } from '../wording.js';

interface Open {
  readonly atom: Atom;
  /** The rules that it came from. */
  readonly origins: readonly Rule[];
}

/** The body of `rule` is the part that is settled. */
interface Unfolding {
  readonly rule: Rule;
  readonly open: readonly Open[];
}

export function moduleRules(
  all: readonly Rule[],
  properties: readonly TermId[],
  maxUnfoldings: number,
  show: (predicate: TermId) => string,
): { rules: Rule[]; gaps: string[] } {
  const gaps = new Set<string>();
  const conforms = ({ predicate }: Atom): boolean => isVariable(predicate) || properties.includes(predicate);
  // The module's data has only the signature, so a rule that needs anything else cannot fire on it.
  const derivable = affectedBy(
    [
      ...properties,
      ...all
        .filter(({ body }) => body.length === 0)
        .flatMap(({ head }) => head.map(({ predicate }) => predicate)),
    ],
    all,
  );
  const live = all
    .filter(({ body }) => body.every((atom) => isAbout(atom, derivable)))
    .flatMap((rule) => rule.head.map((atom): Rule => ({ ...rule, head: [atom] })));
  const producers = new Producers(live);
  const waiting = live
    .filter(({ head }) => conforms(head[0]!))
    .map((rule): Unfolding => ({
      rule: { ...rule, body: [] },
      open: rule.body.map((atom) => ({ atom, origins: [rule] })),
    }));
  const found: Rule[] = [];
  for (const [position, { rule, open }] of waiting.entries()) {
    if (waiting.length - live.length > maxUnfoldings) {
      gaps.add(
        `unfolding the rules was stopped after ${count(position, 'step')}; raise --max-unfoldings, or add properties`,
      );
      break;
    }
    const [next, ...rest] = open;
    if (rule.existentials || !innerAtoms(rule).every(conforms))
      gaps.add(
        `rule ${rule.name} invents nodes, or negates or aggregates outside the signature, and is left out`,
      );
    else if (!next) found.push(rule);
    else {
      if (conforms(next.atom))
        waiting.push({ rule: { ...rule, body: [...rule.body, next.atom] }, open: rest });
      // A variable predicate also matches what is derived outside the signature.
      const definitions = producers
        .of(next.atom)
        .map((each) => live[each]!)
        .filter(({ head }) => !conforms(next.atom) || !conforms(head[0]!));
      for (const definition of definitions) {
        if (!next.origins.includes(definition)) waiting.push(...unfolded(rule, next, rest, definition));
        else if (!conforms(next.atom))
          gaps.add(
            `the recursive rule ${definition.name} is outside the signature, so the module may be incomplete; add the property ${show(next.atom.predicate)}`,
          );
      }
    }
  }
  return { rules: withoutSubsumed(found), gaps: [...gaps] };
}

function unfolded(rule: Rule, { atom, origins }: Open, rest: readonly Open[], definition: Rule): Unfolding[] {
  const offset = rule.variables.length;
  const { head, body, conditions } = substitute(definition, shifted(offset));
  const partition = unifiedAtoms(new Map(), atom, head[0]!);
  if (!partition) return [];
  const replace = (arg: number): number => representative(partition, arg);
  const weights = [rule.weight, definition.weight].filter((weight) => weight !== undefined);
  const joined: Rule = {
    ...rule,
    name: unique([...rule.name.split(' + '), definition.name]).join(' + '),
    variables: [...rule.variables, ...definition.variables.map((name, index) => `${name}_${offset + index}`)],
    conditions: [...conditions, ...rule.conditions],
    existentials: rule.existentials ?? definition.existentials,
    weight: weights[0] && {
      ...weights[0],
      probability: weights.reduce((product, { probability }) => product * probability, 1),
    },
  };
  const open = [...body.map((each) => ({ atom: each, origins: [...origins, definition] })), ...rest];
  return [
    {
      rule: substitute(joined, replace),
      open: open.map((each) => ({ ...each, atom: substituteInAtom(each.atom, replace) })),
    },
  ];
}

function subsumes(general: Rule, specific: Rule): boolean {
  const start = matchAtom(general.head[0]!, specific.head[0]!, new Map());
  const texts = specific.conditions.map((condition) => JSON.stringify(condition));
  const hasConditions = (mapping: Mapping): boolean =>
    general.conditions.every((condition) =>
      texts.includes(JSON.stringify(substituteInCondition(condition, (arg) => mapping.get(arg) ?? arg))),
    );
  return (
    !general.weight &&
    start !== undefined &&
    homomorphism(general.body, specific.body, start, hasConditions) !== undefined
  );
}

function withoutSubsumed(rules: readonly Rule[]): Rule[] {
  let kept: Rule[] = [];
  for (const rule of rules) {
    const isTautology = rule.body.some((atom) => JSON.stringify(atom) === JSON.stringify(rule.head[0]));
    if (!isTautology && !kept.some((other) => subsumes(other, rule)))
      kept = [...kept.filter((other) => !subsumes(rule, other)), rule];
  }
  return kept;
}

/** The groups of rules that feed each other, though none feeds itself. */
export function indirectRecursions(rules: readonly Rule[]): Rule[][] {
  const producers = new Producers(rules);
  const cycles = components(rules.map(({ body }) => body.flatMap((atom) => producers.of(atom)))).filter(
    ({ length }) => length > 1,
  );
  return cycles.map((members) => members.map((position) => rules[position]!));
}
