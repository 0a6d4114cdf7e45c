import { isBeyondDatalog } from '../rules/existential-rules.js';
import { DlgpPrinter } from '../rules/print-dlgp.js';
import { modelDeclarations, prefixDeclarations, RulePrinter } from '../rules/print.js';
import type { Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';

export function rulesText(rules: readonly Rule[], { store, prefixes }: Workspace): string {
  const atoms = rules.flatMap(({ head, body }) => [...head, ...body]);
  if (
    !prefixes.allowsBareNames &&
    !rules.some((rule) => isBeyondDatalog(rule) || rule.alternatives) &&
    atoms.every(({ args }) => args.length === 2)
  ) {
    return (
      prefixDeclarations(prefixes) +
      modelDeclarations(rules, prefixes) +
      rules.map((rule) => `\n${new RulePrinter(store.terms, prefixes, rule.variables).rule(rule)}\n`).join('')
    );
  }
  const printer = new DlgpPrinter(store.terms, prefixes);
  // DLGP has no conditions, so such a rule stays in SRL, as a comment.
  const text = (rule: Rule): string =>
    rule.conditions.length > 0 && !rule.equates
      ? new RulePrinter(store.terms, prefixes, rule.variables).rule(rule).replace(/^/gm, '% ')
      : printer.rule(rule);
  // With two marks, a model is commented out like its rules.
  const models = modelDeclarations(rules, prefixes).replace(/^#/gm, '% #');
  return `${printer.declarations}${models}\n${rules.map((rule) => `${text(rule)}\n`).join('')}`;
}
