import { RulePrinter } from '../rules/print.js';
import { type Expression, isCall, type Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { type TermText, toTerm } from '../terms/term-text.js';
import { excerpt } from '../wording.js';
import { SUBJECT } from './holders.js';
import type { Side } from './joins.js';
import { remedyFor } from './remedies.js';
import type { Cause } from './report.js';
import type { ValuePair } from './trial.js';

export const EXAMPLES = 3;

/** Names the parts of one rule, and its values, as the user writes them. */
export class Phrases {
  private readonly printer: RulePrinter;

  constructor(
    rule: Rule,
    private readonly workspace: Workspace,
  ) {
    this.printer = new RulePrinter(workspace.store.terms, workspace.prefixes, rule.variables);
  }

  remedy(causes: readonly Cause[], left: Expression, pairs: readonly ValuePair[]): string {
    const { store, prefixes } = this.workspace;
    return remedyFor(causes, {
      value: this.printer.expression(left),
      pairs,
      languages: store.terms.languages,
      prefixes,
    });
  }

  label({ atom, column, expression }: Side): string {
    const name = `${column === SUBJECT ? 'the subject of ' : ''}${this.show(this.workspace.store.terms.text(atom.predicate))}`;
    return isCall(expression) ? `${this.printer.expression(expression)} from ${name}` : name;
  }

  quote(pairs: readonly ValuePair[]): string {
    const shown = pairs.slice(0, EXAMPLES).map((pair) => pair.map(this.show).join(' / '));
    return shown.length > 0 ? `, as in ${shown.join(', ')}` : '';
  }

  readonly show = (value: TermText): string => {
    const text = this.workspace.prefixes.show(toTerm(value));
    return text.length > 100 ? excerpt(text, 100) : text;
  };
}
