import { Addresses, isAddressOf } from '../engine/addresses.js';
import { type Propagation, rulesAfter } from '../engine/fact-propagation.js';
import { ImportByQuery, type SentSubquery } from '../engine/import-by-query.js';
import { Program } from '../engine/program/program.js';
import { traceDerivedForms } from '../engine/proofs/derived-forms.js';
import { Qesq } from '../engine/qesq/qesq.js';
import type { Allowance, FactText } from '../engine/remote.js';
import { Runtime } from '../engine/runtime.js';
import { NearestTables } from '../engine/similarity/nearest.js';
import { innerAtoms, type Rule } from '../rules/rule.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import type { Prefixes } from '../terms/prefixes.js';
import type { Endpoint } from './endpoints/endpoint.js';
import type { Measures } from '../rules/functions/catalogue.js';
import { isUncertainRule } from '../rules/uncertainty.js';
import { hasUncertainFacts, stateCertainly } from '../store/annotations.js';
import { specialised } from '../engine/schema/specialisation.js';
import { isBeyondDatalog } from '../rules/existential-rules.js';

/** The user's data and rules, as read from their files or from a snapshot. */
export interface Knowledge {
  readonly store: Store;
  readonly rules: readonly Rule[];
  readonly prefixes: Prefixes;
  readonly propagation?: Propagation;
  readonly measures?: Measures;
  /** Default: true. Only `ask` and `link` bring them. */
  readonly hasIdentityRules?: boolean;
  /** As in an external subquery. A fresh workspace does not inherit it. */
  readonly keptAliases?: readonly string[];
}

/** What every capability works on: the knowledge, its endpoints, and the goal tables so far. */
export class Workspace implements Knowledge {
  readonly store: Store;
  readonly rules: readonly Rule[];
  readonly prefixes: Prefixes;
  readonly propagation: Propagation | undefined;
  readonly runtime: Runtime;
  readonly program: Program;
  readonly isUncertain: boolean;
  readonly isBeyondDatalog: boolean;
  readonly hasIdentityRules: boolean;
  /** Where a rule reads them, as those of `web` do. */
  readonly addresses: Addresses | undefined;
  readonly keptAliases: readonly string[] | undefined;
  private readonly queried = new Set<TermId>();
  private qesq: Qesq | undefined;

  /** `own` counts the terms and sources of the user's data and rules. */
  constructor(
    knowledge: Knowledge,
    readonly endpoints: readonly Endpoint[],
    readonly own: { readonly terms: number; readonly sources: number } = {
      terms: knowledge.store.terms.size,
      sources: knowledge.store.sources.length,
    },
  ) {
    ({
      store: this.store,
      rules: this.rules,
      prefixes: this.prefixes,
      propagation: this.propagation,
      keptAliases: this.keptAliases,
    } = knowledge);
    this.runtime = new Runtime(this.store, knowledge.measures);
    this.program = new Program(this.rules, this.store);
    traceDerivedForms(this.program, this.runtime);
    this.isUncertain = this.rules.some(isUncertainRule) || hasUncertainFacts(this.store);
    this.isBeyondDatalog = this.rules.some(isBeyondDatalog);
    this.hasIdentityRules = knowledge.hasIdentityRules ?? true;
    this.runtime.omissions.push(...this.program.omissions);
    const readsAddresses = this.program.rules.some((rule) =>
      [...rule.body, ...innerAtoms(rule)].some(({ predicate }) => isAddressOf(predicate, this.store.terms)),
    );
    this.addresses = readsAddresses ? new Addresses(this.store, own.terms) : undefined;
    this.store.sealLocalFacts();
  }

  /** A workspace with the same local facts, and nothing that has been imported or derived since. */
  fresh(changes: Partial<Knowledge> = {}): Workspace {
    const { rules, prefixes, propagation, hasIdentityRules, runtime } = this;
    const knowledge = {
      rules,
      prefixes,
      propagation,
      hasIdentityRules,
      measures: runtime.measures,
      ...changes,
    };
    return new Workspace(
      { ...knowledge, store: changes.store ?? this.store.rewound() },
      this.endpoints,
      this.own,
    );
  }

  /** A fresh workspace that has these facts too. Their subjects do not become the user's own entities. */
  withFacts(source: string, facts: readonly FactText[]): Workspace {
    const store = this.store.rewound();
    const { terms } = store;
    store.beginSource(source);
    for (const [subject, predicate, object] of facts)
      stateCertainly(store, [terms.intern(subject), terms.intern(predicate), terms.intern(object)]);
    const added = new Set(facts.map(([, predicate]) => terms.intern(predicate)));
    if ([...this.program.searched].some((property) => added.has(property)))
      for (const rule of this.rules) new NearestTables(store).extend(rule);
    store.takeChanged();
    const isVoid = facts.some(([, predicate]) =>
      this.propagation?.closedPredicates.includes(terms.intern(predicate)),
    );
    return this.fresh({ store, propagation: isVoid ? undefined : this.propagation });
  }

  /** This workspace, unless its schema rules have to be made for more predicates than it knows. */
  async forQuery(predicates: readonly TermId[]): Promise<Workspace> {
    const isNew = predicates.some((predicate) => !this.store.properties.has(predicate));
    if (isNew && this.endpoints.length > 0 && this.rules.some(({ isTemplate }) => isTemplate)) {
      const store = this.store.rewound();
      for (const predicate of predicates) store.relation(predicate);
      const rules = await specialised(this.rules, new Runtime(store, this.runtime.measures), true);
      return this.fresh({ store, rules, propagation: undefined }).forQuery(predicates);
    }
    for (const predicate of predicates) this.queried.add(predicate);
    return this;
  }

  isLocal(term: TermId): boolean {
    return term < this.own.terms;
  }

  /** The properties that the rules, the identity rules or a query read. */
  get predicatesInUse(): TermId[] {
    const { sameAs, differentFrom } = this.program.identity;
    const read = this.program.rules.flatMap((rule) =>
      [...rule.body, ...innerAtoms(rule)].map(({ predicate }) => predicate),
    );
    return [...new Set([...read, ...this.queried, sameAs, differentFrom])].filter(
      (predicate) =>
        predicate >= 0 &&
        this.store.terms.isIri(predicate) &&
        !this.store.tables.has(predicate) &&
        predicate !== this.addresses?.predicate,
    );
  }

  /** For each endpoint, why it could not be probed. It is then taken to serve every predicate. */
  probe(
    allowance: Allowance,
    predicates: readonly TermId[] = this.predicatesInUse,
  ): Promise<(string | undefined)[]> {
    const texts = predicates.map((predicate) => this.store.terms.text(predicate));
    return Promise.all(this.endpoints.map((endpoint) => endpoint.probe(texts, allowance)));
  }

  private unsearched(): string[] {
    const served = [...this.program.searched].filter((property) =>
      this.endpoints.some((endpoint) => endpoint.serves(this.store.terms.text(property))),
    );
    return served.map(
      (property) =>
        `sw:nearest searches only local values, and an endpoint may have more of ${this.prefixes.show(this.store.terms.term(property))}; load them as data, or use sw:nameHasWords`,
    );
  }

  /** Starts one call's import-by-query, on the tables that earlier calls have filled. */
  async inquire(allowance: Allowance, onSubquery?: (sent: SentSubquery) => void): Promise<ImportByQuery> {
    const { program, runtime, endpoints } = this;
    await this.probe(allowance);
    if (!this.qesq) {
      runtime.omissions.push(...this.unsearched());
      const { hasIdentityRules, addresses, keptAliases } = this;
      const rules = rulesAfter(this.propagation, program, runtime, endpoints);
      const options = {
        hasIdentityRules,
        addresses,
        keptAliases,
        isExhaustive: hasIdentityRules && this.isUncertain,
      };
      this.qesq = new Qesq(
        hasIdentityRules ? program.underIdentity(rules) : rules,
        program.identity,
        runtime,
        endpoints,
        options,
      );
    }
    return new ImportByQuery(this.qesq, allowance, onSubquery);
  }
}
