import type { Sources } from '../calls/call.js';
import { unique } from '../collections.js';
import { withModels } from '../rules/models/model-annotations.js';
import type { Model } from '../rules/models/model.js';
import { modelDeclarations, prefixDeclarations, RulePrinter } from '../rules/print.js';
import { type Call, type Condition, modelIn, type Rule } from '../rules/rule.js';
import { readText } from '../sources/files/text/lines.js';
import { isRuleSet } from '../sources/rules/rule-sets.js';
import type { Learned } from './fitting.js';

/** The rules with these models in the place of those that have their names. */
export function carryingAnew(rules: readonly Rule[], models: readonly Model[]): Rule[] {
  const anew = (condition: Condition): Condition => {
    const model = models.find(({ name }) => name === modelIn(condition)?.name);
    return model ? { expression: { ...(condition.expression as Call), model } } : condition;
  };
  return rules.map((rule) => ({ ...rule, conditions: rule.conditions.map(anew) }));
}

/** One rule file is kept as it is, but for its weights. Several are written anew, as one in SRL. */
export async function reweightedRules(
  { weights, threshold }: Learned,
  models: readonly Model[],
  { workspace, settings, warn }: Sources,
): Promise<string> {
  const { store, prefixes } = workspace;
  const own = carryingAnew(workspace.rules, models).filter(
    ({ location, generation }) => generation === undefined && !isRuleSet(location?.file ?? ''),
  );
  const fitted = ({ name, weight }: Rule): number | undefined =>
    weight && Object.hasOwn(weights, name) ? weights[name] : undefined;
  // A model states its own threshold.
  const heading =
    models.length > 0 ? '' : `# The weights are fitted. The threshold that goes with them is ${threshold}.\n`;
  const [source, ...others] = unique(settings.rules ?? []).filter(
    (each) => typeof each !== 'string' || !isRuleSet(each),
  );
  if (
    source !== undefined &&
    others.length === 0 &&
    unique(own.map(({ location }) => location?.file)).length === 1 &&
    own.every(({ location }) => location)
  ) {
    const lines = (
      await readText(typeof source === 'string' ? { file: source } : { file: '', text: source.text }, warn)
    ).split('\n');
    for (const rule of own.filter((each) => fitted(each) !== undefined)) {
      const position = rule.weight!.location.line! - 1;
      lines[position] = lines[position]!.replace(/(@probability:?\s*)\S+/, `$1${fitted(rule)}`);
    }
    const text = withModels(lines.join('\n'), models).replace(/^[#%] The weights are fitted.*\n/, '');
    return (/^\s*%.*@probability/m.test(text) ? heading.replace('#', '%') : heading) + text;
  }
  const texts = own.map((rule) => {
    const weight = rule.weight && { ...rule.weight, probability: fitted(rule) ?? rule.weight.probability };
    return `\n${new RulePrinter(store.terms, prefixes, rule.variables).rule({ ...rule, weight })}\n`;
  });
  return heading + prefixDeclarations(prefixes) + modelDeclarations(own, prefixes) + texts.join('');
}
