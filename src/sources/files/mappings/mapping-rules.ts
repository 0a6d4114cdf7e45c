/** Alignments and SSSOM files as rules. A mapping is one event, with its confidence as the probability. */
import { basename } from 'node:path';
import { type Arg, type Rule, triple } from '../../../rules/rule.js';
import type { Dictionary } from '../../../terms/dictionary.js';
import { factory } from '../../../terms/term-text.js';
import { DIFFERENT_FROM, OWL, RDF_TYPE, RDFS, SAME_AS, SKOS } from '../../../terms/vocabulary.js';
import { count } from '../../../wording.js';
import type { Mapping, MappingContext } from './mapping.js';

type Kind = 'class' | 'property';

const BOTH: readonly Kind[] = ['class', 'property'];
const [X, Y] = [~0, ~1];

/** These are stated as they stand. */
const IDENTITIES = new Set([SAME_AS, DIFFERENT_FROM]);

/** What a relation is between, and whether it puts the subject under the object, over it, or both. */
const RELATIONS: ReadonlyMap<string, readonly [kinds: readonly Kind[], order: '<' | '>' | '=']> = new Map([
  ['=', [BOTH, '=']],
  ['<', [BOTH, '<']],
  ['>', [BOTH, '>']],
  [`${SKOS}exactMatch`, [BOTH, '=']],
  [`${SKOS}broadMatch`, [BOTH, '<']],
  [`${SKOS}narrowMatch`, [BOTH, '>']],
  [`${OWL}equivalentClass`, [['class'], '=']],
  [`${OWL}equivalentProperty`, [['property'], '=']],
  [`${RDFS}subClassOf`, [['class'], '<']],
  [`${RDFS}subPropertyOf`, [['property'], '<']],
]);

export function mappingRules(
  mappings: readonly Mapping[],
  file: string,
  terms: Dictionary,
  { prefixes, warn }: MappingContext,
): Rule[] {
  const type = terms.iri(RDF_TYPE);
  const skipped = mappings.filter(({ relation }) => !IDENTITIES.has(relation) && !RELATIONS.has(relation));
  if (skipped.length > 0)
    warn(
      `${file}: ${count(skipped.length, 'mapping')} with a relation such as ${skipped[0]!.relation} gave no rule`,
    );
  return mappings.flatMap(({ subject, relation, object, confidence }, position) => {
    const [left, right] = [terms.iri(subject), terms.iri(object)];
    const [kinds = [], order = relation === DIFFERENT_FROM ? '≠' : '='] = RELATIONS.get(relation) ?? [];
    const name = `${basename(file)}: ${[subject, object].map((iri) => prefixes.show(factory.namedNode(iri))).join(` ${order} `)}`;
    const weight =
      confidence === undefined
        ? undefined
        : { probability: confidence, location: { file: `${file}, mapping ${position + 1}` } };
    const common = { name, weight, variables: ['x', 'y'], conditions: [] };
    if (IDENTITIES.has(relation))
      return [{ ...common, head: [triple(left, terms.iri(relation), right)], body: [] }];
    const inclusions: [Arg, Arg][] = [
      ...(order === '>' ? [] : [[left, right] as [Arg, Arg]]),
      ...(order === '<' ? [] : [[right, left] as [Arg, Arg]]),
    ];
    return kinds.flatMap((kind) =>
      inclusions.map((pair): Rule => {
        const [narrow, broad] = pair.map((term) =>
          kind === 'class' ? triple(X, type, term) : triple(X, term, Y),
        );
        return { ...common, head: [broad!], body: [narrow!] };
      }),
    );
  });
}
