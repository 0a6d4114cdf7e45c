import { entryOf } from '../../collections.js';
import { Readings } from '../../rules/as-stated.js';
import { affectedBy, isAbout, predicateOf } from '../../rules/dependencies.js';
import { carefulOfDifferences } from '../../rules/differences.js';
import { innerAtoms, isVariable, type Rule } from '../../rules/rule.js';
import { stratify } from '../../rules/strata.js';
import type { Store } from '../../store/store.js';
import type { Cause } from '../../store/timeline.js';
import type { Dictionary, TermId } from '../../terms/dictionary.js';
import { NearestTables } from '../similarity/nearest.js';
import { BOOKKEEPING, causeOfRule, type EngineRule, positionOfRule } from './engine-rule.js';
import { IdentityRules } from './identity-rules.js';
import { foldFamilies } from './rule-families.js';
import { skolemised } from './skolemisation.js';
import { count } from '../../wording.js';

/** The user's rules, made ready to run on one store. */
export class Program {
  /** What runs. */
  readonly rules: readonly EngineRule[];
  /** One for each of the user's rules, in order. */
  readonly unfolded: readonly EngineRule[];
  readonly identity: IdentityRules;
  /** The properties in whose stated local values `sw:nearest` searches. */
  readonly searched: ReadonlySet<TermId>;
  private readonly terms: Dictionary;
  private readonly byCause: ReadonlyMap<Cause, EngineRule>;

  constructor(
    readonly written: readonly Rule[],
    store: Store,
  ) {
    store.timeline.begin(BOOKKEEPING);
    this.identity = new IdentityRules(store.terms, written);
    this.terms = store.terms;
    const nearest = new NearestTables(store);
    this.searched = nearest.properties;
    const runnable = written.map((rule) =>
      rule.isTemplate || rule.alternatives
        ? { ...rule, head: [], body: [], conditions: [] }
        : nearest.runnable(rule),
    );
    const atoms = written.flatMap(({ head, body, alternatives = [] }) =>
      [head, body, ...alternatives].flat(),
    );
    for (const { predicate, args } of atoms) if (args.length > 2) store.table(predicate, args.length);
    const strata = stratify(runnable);
    this.unfolded = carefulOfDifferences(runnable, store.terms).map((rule, position) => {
      const [cause, stratum] = [causeOfRule(position), strata[position]!];
      return skolemised({ ...rule, ...new Readings(rule).conjunction, cause, stratum }, store.terms);
    });
    this.rules = markInventors(
      foldFamilies(this.unfolded, store).filter(({ head }) => head.length > 0),
      this.identity,
    );
    this.byCause = new Map([...this.unfolded, ...this.rules].map((rule) => [rule.cause, rule]));
    // Proofs rely on the age of each row, so the table of all triples must be there before anything is derived.
    if (this.rules.some(({ body }) => body.some(({ predicate }) => isVariable(predicate)))) store.triples();
    store.takeChanged();
  }

  /** Why these rules may give less than all that the user wrote. */
  get omissions(): string[] {
    const kinds = [
      ['disjunctive rule', this.written.filter(({ alternatives }) => alternatives)],
      ['untranslatable axiom', this.written.filter(({ leftOut }) => leftOut === 'needed')],
    ] as const;
    const skipped = kinds.flatMap(([kind, rules]) =>
      rules.length > 0 ? `reasoning skipped ${count(rules.length, kind)}, such as ${rules[0]!.name}` : [],
    );
    const underived = [...this.searched].flatMap((property) => {
      const rule = this.unfolded.find(({ head }) => head.some(({ predicate }) => predicate === property));
      return rule
        ? `sw:nearest searches only the stated values of ${this.terms.text(property)}, not those from rule ${rule.name}`
        : [];
    });
    return [...skipped, ...underived];
  }

  ruleOf(cause: Cause): EngineRule {
    return this.byCause.get(cause)!;
  }

  /** The user's rule that a match is of. For a family, that depends on the match. */
  writtenRule({ cause, member }: EngineRule, frame: Int32Array): Rule {
    return this.written[member === undefined ? positionOfRule(cause) : frame[~member]!]!;
  }

  /** The rules with the strata that they have once the identity rules hold too. */
  underIdentity(rules: readonly EngineRule[]): readonly EngineRule[] {
    if (rules.every((rule) => innerAtoms(rule).length === 0)) return rules;
    const strata = stratify(
      [...this.unfolded, ...this.identity.asRules()].map((rule) => ({ ...rule, runsOnce: false })),
    );
    const byCause = new Map(this.unfolded.map(({ cause }, position) => [cause, strata[position]!]));
    return rules.map((rule) => ({ ...rule, stratum: byCause.get(rule.cause) }));
  }
}

function markInventors(rules: readonly EngineRule[], { sameAs, differentFrom }: IdentityRules): EngineRule[] {
  const affected = new Map<string, Set<number>>();
  return rules.map((rule) => {
    if (rule.conditions.every(({ target }) => target === undefined)) return rule;
    const concluded = rule.head.map(predicateOf);
    const fed = entryOf(affected, concluded.join(), () => {
      const direct = affectedBy(concluded, rules);
      return direct.has(sameAs) ? affectedBy([...direct, differentFrom], rules) : direct;
    });
    return { ...rule, invents: rule.body.some((atom) => isAbout(atom, fed)) };
  });
}
