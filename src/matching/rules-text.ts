/** What `match` found, as an ordinary rule file. */
import type { Model } from '../rules/models/model.js';
import { modelText } from '../rules/models/print-model.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory, iriText } from '../terms/term-text.js';
import { RDF_TYPE } from '../terms/vocabulary.js';
import { excerpt } from '../wording.js';
import type { Attribute } from './profiling/collection.js';

/** The namespace of what the rules derive on the way. */
export const KEYS = { key: 'http://example.org/key/' };

/** A way to find candidates: the patterns that lead from the user's `?x` to the target's `?y`. */
export interface Key {
  readonly name: string;
  /** Completes "Candidates have …". */
  readonly purpose: string;
  readonly patterns: string;
  /** Derives what the patterns look up. */
  readonly lookedUp?: { readonly property: string; readonly purpose: string; readonly patterns: string };
}

export interface Membership {
  readonly typing: string;
  readonly iri: string;
}

export interface RulePlan {
  readonly keys: readonly Key[];
  readonly ownClasses: readonly Membership[];
  readonly farClasses: readonly Membership[];
}

export const written = (iri: string, prefixes: Prefixes): string => prefixes.write(factory.namedNode(iri));

export const pathText = ({ path }: Attribute, prefixes: Prefixes): string =>
  path.map(({ property }) => written(property, prefixes)).join('/');

/** For a rule's name or a derived property. */
export const slugOf = (...names: string[]): string =>
  names
    .map(
      (name) =>
        name
          .replace(/^\w*:/, '')
          .toLowerCase()
          .match(/[a-z\d]+/g)
          ?.slice(0, 4)
          .join('-') ?? 'column',
    )
    .join('-');

/** Users' headers stand in the comments, where a line break would begin a rule. */
const comment = (text: string): string =>
  `${excerpt(text, 600).replace(/(.{1,108})(?: |$)/g, (_, line: string) => `# ${line.replace(/^[#%@\s]+/, '')}\n`)}`;

/** The prefixes that a text uses. */
export function prefixesIn(text: string, prefixes: Prefixes): Record<string, string> {
  const used = new Set(Array.from(text.matchAll(/(?<=[\s|/^(])([\w.-]*):(?!\/\/)/g), ([, prefix]) => prefix));
  return Object.fromEntries(Object.entries(prefixes.known).filter(([prefix]) => used.has(prefix)));
}

export function rulesText(
  plan: RulePlan,
  model: Model,
  findings: readonly string[],
  prefixes: Prefixes,
): string {
  const typed = (variable: string, classes: readonly Membership[]): string[] =>
    classes.map(
      ({ typing, iri }) =>
        `${variable} ${typing === RDF_TYPE ? 'a' : written(typing, prefixes)} ${written(iri, prefixes)} .`,
    );
  const where = (...lines: string[]): string =>
    `WHERE {\n${lines
      .flatMap((each) => each.split('\n'))
      .map((line) => `  ${line}\n`)
      .join('')}}\n`;
  const own = typed('?x', plan.ownClasses);
  const derived = new Map(
    plan.keys.flatMap(({ lookedUp }) => (lookedUp ? [[lookedUp.property, lookedUp]] : [])),
  );
  const names = plan.keys.map(({ name }, at, all) =>
    all.findIndex((other) => other.name === name) < at ? `${name}-${at + 1}` : name,
  );
  const body = [
    comment(
      'Each field adds its weight to the odds of a pair: +10 multiplies them by 1,024. An empty cell weighs nothing.',
    ) + modelText(model, prefixes),
    ...Array.from(
      derived.values(),
      ({ property, purpose, patterns }) =>
        `${comment(purpose)}# @name ${property}\nRULE { ?x key:${property} ?key }\n${where(...own, patterns)}`,
    ),
    ...plan.keys.map(
      ({ purpose, patterns, lookedUp }, at) =>
        `${comment(`Candidates have ${purpose}.`)}# @name ${names[at]}\n# @scoredBy ${model.name}\nRULE { ?x owl:sameAs ?y }\n` +
        where(...(lookedUp ? [] : own), patterns, ...typed('?y', plan.farClasses)),
    ),
  ].join('\n');
  const declarations = Object.entries(prefixesIn(body, prefixes))
    .sort()
    .map(([prefix, namespace]) => `PREFIX ${prefix}: ${iriText(namespace)}\n`);
  return [findings.map(comment).join(''), declarations.join(''), body].filter(Boolean).join('\n');
}
