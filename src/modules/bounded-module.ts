import type * as RDF from '@rdfjs/types';
import { type Call, entityOf } from '../calls/call.js';
import type { Iri, Resolved } from '../calls/options.js';
import { type Completeness, type Totals, totalsOf } from '../calls/totals.js';
import { byText, unique } from '../collections.js';
import { occurringNowhere } from '../entities/typos.js';
import { SamewiseError } from '../errors.js';
import { takesPart } from '../existential/index.js';
import type { TermId } from '../terms/dictionary.js';
import { toText } from '../terms/term-text.js';
import { isRecursive, moduleData, restrictionRule } from './module-data.js';
import { indirectRecursions, moduleRules } from './module-rules.js';
import type { BOUNDED_OPTIONS } from './options.js';
import { rulesText } from './rules-text.js';

export interface BoundedModule extends Completeness, Totals {
  readonly facts: readonly RDF.Quad[];
  /** Their names. */
  readonly rules: readonly string[];
  /** The rules, as a file. */
  readonly text: string;
  readonly before: { readonly facts: number; readonly rules: number };
}

export const absenceWarning = (shown: string): string => `${shown} occurs in no source; is it a typo?`;

export async function boundedModule(
  request: Resolved<typeof BOUNDED_OPTIONS>,
  call: Call,
): Promise<BoundedModule> {
  const { workspace: base, allowance } = call;
  const { depth = 0, direction, labels = false, restrictions = false, maxUnfoldings } = request;
  const entitiesOf = (iris: readonly Iri[] = []): TermId[] => iris.map((iri) => entityOf(iri, base));
  const [roots, properties] = [entitiesOf(request.roots), entitiesOf(request.properties)];
  if (!(depth >= 1) || roots.length === 0 || properties.length === 0) {
    throw new SamewiseError(
      'invalid-argument',
      'a module needs a root, a property, and a depth of at least 1',
      'Give --root, --property and --depth.',
    );
  }
  const { terms } = base.store;
  const show = (term: TermId): string => base.prefixes.show(terms.term(term));
  const rules = base.rules.filter(takesPart);
  const nonRecursive = rules.filter((rule) => !isRecursive(rule));
  const edges = restrictions ? properties.map((property) => restrictionRule(property, terms)) : [];
  const workspace = await base
    .fresh({
      store: base.store.statedOnly(),
      rules: [...nonRecursive, ...edges],
      propagation: undefined,
      hasIdentityRules: false,
    })
    .forQuery(properties);
  const inquiry = await call.inquire(workspace);
  const data = await moduleData(
    { roots, properties, depth, direction, keepsLabels: labels, followsRestrictions: restrictions },
    inquiry,
  );
  const unfolding = moduleRules(rules, properties, maxUnfoldings, show);

  const used = new Set(data.facts.flat());
  const unused = properties.filter(
    (property) =>
      !used.has(property) && !workspace.endpoints.some((endpoint) => endpoint.serves(terms.text(property))),
  );
  const nowhere = await occurringNowhere(
    [...roots.filter((root) => !used.has(root)), ...unused],
    workspace,
    allowance,
  );
  const gaps = [...base.runtime.omissions, ...data.gaps, ...unfolding.gaps];
  const cycles = indirectRecursions(nonRecursive).map(
    (cycle) =>
      `the rules ${unique(cycle.map(({ name }) => name)).join(', ')} are recursive through each other, so their shortcuts count as single steps`,
  );
  const quads = data.facts.flatMap((fact) =>
    workspace.store.spellingsOf(fact).map((object) => terms.quad([fact[0], fact[1], object])),
  );
  return {
    facts: quads
      .map((quad): [string, RDF.Quad] => [toText(quad), quad])
      .sort(([one], [other]) => byText(one, other))
      .map(([, quad]) => quad),
    rules: unfolding.rules.map(({ name }) => name),
    text: rulesText(unfolding.rules, base),
    before: {
      facts: [...workspace.store.properties.values()].reduce((sum, { localRows }) => sum + localRows, 0),
      rules: rules.length,
    },
    complete: gaps.length === 0,
    warnings: [...gaps, ...unique(cycles), ...[...nowhere].map((term) => absenceWarning(show(term)))],
    ...totalsOf(inquiry),
  };
}
