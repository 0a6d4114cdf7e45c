/** Diagnoses a set-up: which source serves each predicate, and why a rule finds nothing. */
import type { Call } from '../calls/call.js';
import { unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { hugeBlocks } from '../entities/blocks.js';
import type { Rule } from '../rules/rule.js';
import { isRuleSet } from '../sources/rules/rule-sets.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { type TermText, toTerm } from '../terms/term-text.js';
import { SW } from '../terms/vocabulary.js';
import { nearest } from '../wording.js';
import { Diagnosis, type Holdings } from './diagnosis.js';
import { EndpointHolder, type Holder, localHolder } from './holders.js';
import type { Check, RuleCheck } from './report.js';

/** An ontology can give thousands of rules, and each would cost requests. */
const MOST_OTHER_RULES = 50;

const ruleSetOf = ({ location }: Rule): string | undefined =>
  location?.file !== undefined && isRuleSet(location.file) ? location.file : undefined;

const localName = (iri: TermText): string => iri.slice(0, -1).replace(/^.*[#/:]/, '');

function nearMiss(predicate: TermText, vocabulary: readonly TermText[]): TermText | undefined {
  const name = nearest(localName(predicate), vocabulary.map(localName));
  const namesakes = vocabulary.filter((known) => localName(known) === name);
  return nearest(predicate, namesakes) ?? namesakes[0];
}

export const check = ({ workspace, allowance }: Call): Promise<Check> =>
  new Checker(workspace.fresh(), allowance).check();

class Checker implements Holdings {
  private readonly holders = new Map<TermId, Holder[]>();
  private readonly failures = new Map<string, string>();
  private remoteVocabulary: TermText[] | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly allowance: Allowance,
  ) {}

  async check(): Promise<Check> {
    const { workspace } = this;
    const { store, endpoints, program } = workspace;
    const own = workspace.rules.filter((rule) => !ruleSetOf(rule));
    const read = new Set(own.flatMap(({ body }) => body.map(({ predicate }) => predicate)));
    // With no rule to sample for, this still shows whether each endpoint answers.
    read.add(program.identity.sameAs);
    for (const predicate of workspace.predicatesInUse) {
      if (read.has(predicate) && !store.terms.term(predicate).value.startsWith(SW))
        this.holders.set(predicate, await this.sample(predicate));
    }
    const { sameAs, differentFrom } = program.identity;
    const links = ({ head }: Rule): boolean =>
      head.some(({ predicate }) => [sameAs, differentFrom].includes(predicate));
    const others = own.filter((rule) => !links(rule));
    const tried = [...own.filter(links), ...(others.length <= MOST_OTHER_RULES ? others : [])];
    const diagnoses = new Map(tried.map((rule) => [rule, new Diagnosis(rule, this, workspace)]));
    for (const diagnosis of diagnoses.values()) await diagnosis.run();
    const someMayMatch = [...diagnoses].some(
      ([{ head }, { mayMatch }]) => mayMatch && head.some(({ predicate }) => predicate === sameAs),
    );
    const blocks = hugeBlocks(workspace);
    const rules: RuleCheck[] = [];
    for (const rule of workspace.rules) {
      const { joins = [], faults = [], misses = [], doubts = [] } = diagnoses.get(rule) ?? {};
      const ruleSet = ruleSetOf(rule);
      const { predicates, problems } = ruleSet
        ? { predicates: [], problems: [] }
        : await this.sourcesOf(rule);
      rules.push({
        rule: rule.name,
        predicates,
        // Beside a rule that works, one that finds nothing for no visible cause may just not be needed.
        problems: unique([
          ...problems,
          ...faults,
          ...(someMayMatch ? [] : misses),
          ...(blocks.has(rule) ? [blocks.get(rule)!] : []),
        ]),
        joins,
        doubts: unique([...(someMayMatch ? misses : []), ...doubts]),
        ...(ruleSet && { ruleSet }),
      });
    }
    return {
      localFacts: [...store.properties.values()].reduce((sum, { localRows }) => sum + localRows, 0),
      endpoints: endpoints.map(({ name }) => ({ name, failure: this.failures.get(name) })),
      rules,
    };
  }

  holdersOf(predicate: TermId): readonly Holder[] {
    return this.holders.get(predicate) ?? [];
  }

  isDerived(predicate: TermId): boolean {
    return this.workspace.rules.some(({ head }) => head.some((atom) => atom.predicate === predicate));
  }

  private async sample(predicate: TermId): Promise<Holder[]> {
    const { store, endpoints } = this.workspace;
    const text = store.terms.text(predicate);
    const found = [localHolder(store, predicate)];
    for (const endpoint of endpoints.filter(({ name }) => !this.failures.has(name))) {
      const values = await endpoint.sample(text, this.allowance);
      if (typeof values === 'string') this.failures.set(endpoint.name, values);
      else found.push(new EndpointHolder(endpoint, text, values, store.terms.languages, this.allowance));
    }
    return found.filter(({ sample }) => sample.length > 0);
  }

  private async sourcesOf({ body }: Rule): Promise<Pick<RuleCheck, 'predicates' | 'problems'>> {
    const { terms } = this.workspace.store;
    const problems: string[] = [];
    const predicates: RuleCheck['predicates'][number][] = [];
    for (const predicate of unique(body.map((atom) => atom.predicate))) {
      const holders = this.holders.get(predicate);
      if (!holders) continue;
      const text = terms.text(predicate);
      const sources = [
        ...holders.map(({ source }) => source),
        ...(this.isDerived(predicate) ? ['rules'] : []),
      ];
      predicates.push({ predicate: terms.term(predicate).value, sources });
      if (sources.length === 0 && this.failures.size === 0) problems.push(await this.nowhere(text));
      for (const { source } of holders.filter(({ endpoint }) => endpoint?.serves(text) === false))
        problems.push(`${source} has ${this.show(text)}, but its "predicates" leave that out`);
    }
    return { predicates, problems };
  }

  /** A slip is likelier within one vocabulary, and in the user's own names, than across them. */
  private async nowhere(predicate: TermText): Promise<string> {
    const { store, endpoints } = this.workspace;
    const local = [...store.properties]
      .filter(([, { size }]) => size > 0)
      .map(([known]) => store.terms.text(known));
    const namespace = predicate.slice(0, -1 - localName(predicate).length);
    const akin = (known: TermText): boolean => known === `${namespace}${localName(known)}>`;
    let suggestion = nearMiss(predicate, local.filter(akin));
    if (!suggestion) {
      this.remoteVocabulary ??= (
        await Promise.all(endpoints.map((endpoint) => endpoint.sample(undefined, this.allowance)))
      ).flatMap((sample) => (typeof sample === 'string' ? [] : sample));
      const remote = this.remoteVocabulary;
      suggestion =
        nearMiss(predicate, remote.filter(akin)) ?? nearMiss(predicate, local) ?? nearMiss(predicate, remote);
    }
    return `${this.show(predicate)} occurs in no source${suggestion ? `; did you mean ${this.show(suggestion)}?` : ''}`;
  }

  private show(text: TermText): string {
    return this.workspace.prefixes.show(toTerm(text));
  }
}
