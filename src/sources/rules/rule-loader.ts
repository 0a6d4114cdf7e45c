import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { asTemplate } from '../../engine/schema/specialisation.js';
import { SamewiseError } from '../../errors.js';
import { limitExceeded } from '../../limits.js';
import type { Measures } from '../../rules/functions/catalogue.js';
import { readModels } from '../../rules/models/model-annotations.js';
import { scoredRules } from '../../rules/models/scored-rules.js';
import type { Rule } from '../../rules/rule.js';
import { strayAnnotations } from '../../rules/syntax/annotations.js';
import type { ReadingContext, RuleDocument } from '../../rules/syntax/document.js';
import { checkReservedTerms } from '../../rules/syntax/reserved.js';
import { checkWordSearches } from '../../rules/word-search.js';
import type { Store } from '../../store/store.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { extensionOf } from '../files/data-formats.js';
import { isRuleSet, pathOfRuleSet } from './rule-sets.js';
import { DlgpFacts } from './dlgp-facts.js';
import { joinLines, linesOf, nameOf, strictly, type TextInput } from '../files/text/lines.js';
import type { Ontology } from '../../rules/owl/ontology.js';

export type RuleSyntax = 'srl' | 'n3' | 'rq' | 'dlgp' | 'owl' | 'mappings';

export interface RuleText {
  readonly text: string;
  /** Default: recognised from the text. */
  readonly syntax?: RuleSyntax;
  /** For messages, and for the names of rules that have no `@name`. */
  readonly name?: string;
}

/** A path, the name of a built-in rule set, or rules as text. */
export type RuleSource = string | RuleText;

/** The parsers of rules hold all their tokens at once. Ontologies and mappings are read as data is. */
const LONGEST_RULE_TEXT = 32 * 1024 * 1024;

function syntaxOf(file: string, text: string): RuleSyntax {
  const extension = extensionOf(file);
  if (extension === 'srl' || extension === 'n3' || extension === 'rq') return extension;
  if (/^[^#\n]*\bsubject_id\b|heterogeneity\/alignment/im.test(text.slice(0, 100_000))) return 'mappings';
  if (/\}\s*(=>|<=)/.test(text)) return 'n3';
  if (
    ['owl', 'rdf', 'xml', 'ttl', 'nt', 'nq', 'trig', 'jsonld'].includes(extension) ||
    text.startsWith('<?xml')
  )
    return 'owl';
  if (/[)!\]]\s*:-/.test(text) && !text.includes('{')) return 'dlgp';
  return /^\s*@prefix/m.test(text) ? 'n3' : 'srl';
}

/** Reads rule files, each once. The facts that they state go into the store. */
export class RuleLoader {
  rules: readonly Rule[] = [];
  readonly ontologies: Ontology[] = [];
  /** The user's files that were read, the imported ones too. */
  readonly files: string[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly prefixes: Prefixes,
    private readonly measures: Measures,
    private readonly warn: (message: string) => void,
    private readonly signal?: AbortSignal,
  ) {}

  async load(source: RuleSource): Promise<void> {
    if (typeof source !== 'string')
      return this.read(
        { file: source.name ?? `rules${this.seen.size || ''}`, text: source.text },
        source.syntax,
      );
    return isRuleSet(source)
      ? this.read({ file: pathOfRuleSet(source) }, 'srl', source)
      : this.read({ file: source });
  }

  private async read(input: TextInput, syntax?: RuleSyntax, ruleSet?: string): Promise<void> {
    const { store, prefixes, measures } = this;
    if (input.text === undefined && this.seen.has(resolve(input.file))) return;
    this.seen.add(resolve(input.file));
    if (input.text === undefined && !ruleSet) this.files.push(input.file);
    const file = ruleSet ?? nameOf(input);
    store.beginSource(file);
    if (/^dlg?p$/.test(extensionOf(input.file))) syntax ??= 'dlgp';
    const plainFacts = syntax === 'dlgp' ? new DlgpFacts(store, prefixes.configured) : undefined;
    const lines = linesOf(input, strictly(this.warn));
    const text = await joinLines(plainFacts?.without(lines, this.signal) ?? lines, nameOf(input));
    const context = {
      file,
      baseIri: pathToFileURL(input.file).href,
      blankScope: `r${store.timeline.epoch}_`,
      prefixes: prefixes.configured,
      terms: store.terms,
      measures,
      warn: this.warn,
    };
    syntax ??= syntaxOf(input.file, text);
    const document = await this.parse(text, syntax, context).catch((error: unknown) => {
      throw error instanceof SamewiseError ? error.at({ file }) : error;
    });
    const { facts, imports = [], queries = [], definitions = [] } = document;
    if (syntax !== 'owl' && syntax !== 'mappings') {
      for (const rule of document.rules) checkReservedTerms(rule, definitions, store.terms);
      for (const line of strayAnnotations(text, document.rules))
        this.warn(`${file}:${line}: this annotation has no effect; put it directly above a rule`);
    }
    const models = readModels(text, file, { ...context.prefixes, ...document.prefixes });
    const rules = scoredRules(document.rules, models, this.rules, store.terms);
    for (const rule of rules) checkWordSearches(rule, store.terms);
    for (const fact of facts) store.stateFact(fact);
    store.takeChanged();
    for (const [prefix, namespace] of Object.entries(document.prefixes)) prefixes.offer(prefix, namespace);
    if (rules.length + facts.length + imports.length + queries.length === 0 && !plainFacts?.count)
      this.warn(`${file} holds no rules`);
    this.rules = this.rules.concat(ruleSet ? rules.map((rule) => asTemplate(rule, store.terms)) : rules);
    this.rules = this.rules.concat(definitions);
    if (document.ontology) this.ontologies.push(document.ontology);
    for (const { iri, location } of imports) {
      if (!/^file:\/\/\/(?!.*%2f)/i.test(iri)) {
        throw new SamewiseError(
          'rule-unsupported',
          `IMPORTS <${iri}> is not a local file`,
          'Download it, and import it by a relative path.',
          location,
        );
      }
      const path = fileURLToPath(iri);
      await (ruleSet ? this.load(/([\w-]+)\.srl$/.exec(path)![1]!) : this.read({ file: relative('', path) }));
    }
  }

  private async parse(text: string, syntax: RuleSyntax, context: ReadingContext): Promise<RuleDocument> {
    if (syntax === 'owl')
      return (await import('./ontologies.js')).readOntology(text, context, this.prefixes, this.warn);
    if (syntax !== 'mappings' && text.length > LONGEST_RULE_TEXT)
      throw limitExceeded(
        'the rule file',
        LONGEST_RULE_TEXT,
        'characters',
        'Split it, or give its facts as data.',
      );
    if (syntax === 'dlgp') {
      this.prefixes.allowsBareNames = true;
      return (await import('../../rules/syntax/dlgp.js')).readDlgp(text, context);
    }
    if (syntax === 'n3') return (await import('../../rules/syntax/n3.js')).readN3(text, context);
    if (syntax !== 'mappings') return (await import('../../rules/syntax/srl.js')).readSrl(text, context);
    const [{ mappingsIn }, { mappingRules }] = await Promise.all([
      import('../files/mappings/mappings.js'),
      import('../files/mappings/mapping-rules.js'),
    ]);
    const mappingContext = { prefixes: this.prefixes, warn: this.warn };
    const mappings = await mappingsIn(text, context.file, mappingContext);
    const rules = mappingRules(mappings, context.file, context.terms, mappingContext);
    return { rules, facts: [], prefixes: {} };
  }
}
