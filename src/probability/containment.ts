/** A rule whose body contains another's is not independent of it: where both fire, only the specific one counts. */
import { entryOf } from '../collections.js';
import { SIMILAR } from '../rules/functions/similarity.js';
import { homomorphism, type Mapping, matchAtom } from '../rules/homomorphism.js';
import { asWritten, type Condition, isCall, type Rule, substituteInCondition } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';

export class Containment {
  private readonly known = new Map<Rule, Map<Rule, boolean>>();

  constructor(private readonly terms: Dictionary) {}

  isMoreSpecific(specific: Rule, general: Rule): boolean {
    const ofSpecific = entryOf(this.known, specific, () => new Map<Rule, boolean>());
    return entryOf(
      ofSpecific,
      general,
      () => this.firesWhenever(general, specific) && !this.firesWhenever(specific, general),
    );
  }

  private firesWhenever(general: Rule, specific: Rule): boolean {
    const meetsConditions = (mapping: Mapping): boolean => {
      const extended = new Map(mapping);
      return general.conditions.every((condition) => {
        const mapped = substituteInCondition(condition, (arg) => extended.get(arg) ?? arg);
        const match = specific.conditions.find((other) => this.implies(other, mapped));
        if (match?.target !== undefined) extended.set(condition.target!, match.target);
        return match !== undefined;
      });
    };
    return specific.head.some((conclusion) =>
      general.head.some((head) => {
        const start = matchAtom(head, conclusion, new Map());
        return start && homomorphism(general.body, specific.body, start, meetsConditions);
      }),
    );
  }

  /** It is the same condition, or the same comparison with a higher bound. */
  private implies(one: Condition, other: Condition): boolean {
    if ((one.target === undefined) !== (other.target === undefined)) return false;
    const [strong, weak] = [asWritten(one.expression), asWritten(other.expression)];
    if (JSON.stringify(strong) === JSON.stringify(weak)) return true;
    if (
      !isCall(strong) ||
      !isCall(weak) ||
      strong.name !== weak.name ||
      ![SIMILAR, '>=', '>'].includes(strong.name)
    )
      return false;
    const [high, low] = [strong, weak].map(({ args: [, bound] }) =>
      typeof bound === 'number' && bound >= 0 ? Number(this.terms.term(bound).value) : NaN,
    );
    return JSON.stringify(strong.args[0]) === JSON.stringify(weak.args[0]) && high! >= low!;
  }
}
