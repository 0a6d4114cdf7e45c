/** An entity at a glance. */
import { groupBy, unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { excerpt } from '../wording.js';
import type { Catalogue } from './catalogue.js';
import { namedItems } from './vocabulary.js';

export interface Preview {
  readonly iri: string;
  readonly name: string;
  /** What the rules read comes first. */
  readonly fields: readonly {
    readonly name: string;
    readonly values: readonly string[];
    readonly more: number;
  }[];
  readonly gaps: readonly string[];
}

const [MOST_FIELDS, MOST_VALUES, LONGEST_VALUE] = [30, 4, 300];

export async function previewOf(id: string, catalogue: Catalogue, allowance: Allowance): Promise<Preview> {
  const { records, workspace } = catalogue;
  const languages = ['', ...workspace.store.terms.languages];
  const iri = workspace.prefixes.expand(id);
  const { items, gaps } = await records.describe(iri, allowance);
  const fields = [...groupBy(items, ({ fact }) => fact.predicate.value)]
    .slice(0, MOST_FIELDS)
    .map(([property, facts]) => {
      const all = facts.map(({ fact }) => fact.object).filter(({ termType }) => termType !== 'BlankNode');
      const understood = all.filter(
        (term) => term.termType !== 'Literal' || languages.includes(term.language),
      );
      const terms = understood.length > 0 ? understood : all;
      return { property, terms: terms.slice(0, MOST_VALUES), more: Math.max(0, terms.length - MOST_VALUES) };
    })
    .filter(({ terms }) => terms.length > 0);
  const entities = fields.flatMap(({ terms }) => terms.filter(({ termType }) => termType === 'NamedNode'));
  const [[name], labels, properties] = await Promise.all([
    records.names([iri], allowance),
    records.labels(unique(entities.map(({ value }) => value)), allowance),
    namedItems(
      fields.map(({ property }) => property),
      catalogue,
      allowance,
    ),
  ]);
  return {
    iri,
    name: name!,
    fields: fields.map(({ terms, more }, position) => ({
      name: properties[position]!.name,
      values: unique(
        terms.map((term) =>
          excerpt(
            term.termType === 'Literal'
              ? term.value.replace(/(?<=^\d{4}-\d\d-\d\d)T00:00:00Z$/, '')
              : (labels.byEntity.get(term.value) ?? workspace.prefixes.show(term)),
            LONGEST_VALUE,
          ),
        ),
      ),
      more,
    })),
    gaps,
  };
}
