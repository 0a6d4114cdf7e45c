/** A rule carries a model as its last condition, on the two entities of its head. */
import { unique } from '../../collections.js';
import { locating } from '../../errors.js';
import type { Dictionary } from '../../terms/dictionary.js';
import { iriText } from '../../terms/term-text.js';
import { DIFFERENT_FROM } from '../../terms/vocabulary.js';
import { didYouMean, excerpt } from '../../wording.js';
import { type Rule, SCORED, triple } from '../rule.js';
import { modelsOf } from '../uncertainty.js';
import { type Model, pathsOf } from './model.js';
import { invalidModel } from './read-fields.js';

/** The rules of one file, each with the model that it names. `earlier` are the rules of other files. */
export function scoredRules(
  rules: readonly Rule[],
  models: readonly Model[],
  earlier: readonly Rule[],
  terms: Dictionary,
): Rule[] {
  const scored = rules.map(({ scoredBy, ...rule }) =>
    scoredBy ? locating(scoredBy.location, () => carrying(rule, named(scoredBy.name, models), terms)) : rule,
  );
  for (const model of models) {
    const { name, location } = model;
    if (named(name, [...modelsOf(earlier), ...models]) !== model)
      throw invalidModel(`two models are named ${name}`, 'Rename one.').at(location!);
    if (!modelsOf(scored).includes(model))
      throw invalidModel(
        `no rule is scored by the model ${name}`,
        `Write # @scoredBy ${name} above each rule that finds candidates for it.`,
      ).at(location!);
  }
  return scored;
}

function named(name: string, models: readonly Model[]): Model {
  const model = models.find((each) => each.name === name);
  if (model) return model;
  const names = models.map((each) => each.name);
  throw invalidModel(
    `this file declares no model "${excerpt(name)}"`,
    `${didYouMean(name, names)}A model begins with # @model and its name, on a line of its own.`,
  );
}

function carrying(rule: Rule, model: Model, terms: Dictionary): Rule {
  const { head, variables, conditions } = rule;
  const isAboutPair = head.length === 1 && head[0]!.args.length === 2;
  if (!isAboutPair || rule.existentials || rule.alternatives || rule.isConstraint || rule.equates)
    throw invalidModel(
      'a model scores a rule that concludes one fact about two entities of its body',
      'Let the head be ?x owl:sameAs ?y.',
    );
  if (head[0]!.predicate === terms.find(iriText(DIFFERENT_FROM)))
    throw invalidModel(
      'a model gives the probability of sameness, not of owl:differentFrom',
      'Give the levels that speak against a pair negative weights.',
    );
  const properties = unique(pathsOf(model.fields).flatMap((path) => path.map(({ property }) => property)));
  const body = properties.map((iri) => triple(~variables.length, terms.iri(iri), ~(variables.length + 1)));
  const expression = { name: SCORED, args: head[0]!.args, model, pattern: { body, conditions: [] } };
  return {
    ...rule,
    variables: [...variables, '_holder', '_value'],
    conditions: [...conditions, { expression }],
  };
}
