/** `link --to`: the one data set that links are wanted into. */
import { SamewiseError } from '../errors.js';
import { isAbout } from '../rules/dependencies.js';
import { callsAny, innerAtoms, type Rule } from '../rules/rule.js';
import type { Endpoint } from '../sources/endpoints/endpoint.js';
import type { Workspace } from '../sources/workspace.js';
import { beginsWith, SITELINKS, siteOf } from '../terms/addresses.js';
import type { TermId } from '../terms/dictionary.js';
import { didYouMean } from '../wording.js';

export interface Target {
  /** As the user wrote it. */
  readonly name: string;
  /** How its IRIs begin, where the configuration tells. */
  readonly beginnings: readonly string[] | undefined;
  readonly endpoint?: Endpoint;
}

export type Membership = (entity: TermId) => boolean;

export function targetNamed(name: string, { endpoints, prefixes }: Workspace): Target {
  const endpoint =
    endpoints.find((each) => each.name === name) ?? endpoints.find(({ settings }) => settings.url === name);
  if (endpoint) {
    const { namespace } = endpoint.settings;
    const stated = endpoint.entities?.filter((beginning) => beginning !== SITELINKS);
    const isPreset =
      namespace !== undefined && (stated?.every((beginning) => namespace.startsWith(beginning)) ?? true);
    return { name, endpoint, beginnings: isPreset ? [namespace] : stated };
  }
  if (name.includes(':')) return { name, beginnings: [prefixes.expand(name).replace(/\*$/, '')] };
  const names = endpoints.map((each) => each.name);
  throw new SamewiseError(
    'invalid-argument',
    `there is no endpoint "${name}" to link to`,
    `${didYouMean(name, names)}Give ${names.length > 0 ? `${names.join(', ')} or ` : ''}how the target's IRIs begin, such as dbr: or http://dbpedia.org/resource/.`,
  );
}

/** The sites of the subjects that the endpoint has described, or failing that, of those that it has linked. */
function sitesAt({ name }: Endpoint, { store, program }: Workspace): Set<string> {
  const { sameAs, differentFrom } = program.identity;
  const [described, linked] = [new Set<string>(), new Set<string>()];
  for (const [predicate, relation] of store.properties) {
    const sites = predicate === sameAs || predicate === differentFrom ? linked : described;
    for (let row = relation.localRows; row < relation.size; row++) {
      const fact = [relation.at(row, 0), predicate, relation.at(row, 1)] as const;
      if (store.terms.isIri(fact[0]) && store.statedBy(fact) === name)
        sites.add(siteOf(store.terms.term(fact[0]).value));
    }
  }
  return described.size > 0 ? described : linked;
}

/** Whether an IRI is in the target, by its beginning alone. */
export const beginsIn = ({ beginnings = [] }: Target, iri: string): boolean =>
  beginnings.some((beginning) => beginsWith(iri, beginning));

/** Once the classes are explored, since an endpoint that states no `entities` is known by what it has given. */
export function membershipOf(target: Target, workspace: Workspace): Membership {
  const { terms } = workspace.store;
  const sites = target.beginnings ? undefined : sitesAt(target.endpoint!, workspace);
  return (entity) => {
    const iri = terms.term(entity).value;
    return terms.isIri(entity) && (sites ? sites.has(siteOf(iri)) : beginsIn(target, iri));
  };
}

/** Each is a test on each alias at the endpoint. */
const MOST_SITES_KEPT = 20;

/**
 * The beginnings of the aliases that must be fetched even if the endpoint says nothing else of them: the target's,
 * and any that the user's files could name. There is no such list if a rule or another endpoint could reach any alias.
 */
export function aliasesToKeep({ beginnings }: Target, workspace: Workspace): string[] | undefined {
  const { store, program, endpoints, addresses } = workspace;
  const { identity } = program;
  const links = new Set([identity.sameAs, identity.differentFrom]);
  const reachesAliases = (rule: Rule): boolean =>
    rule.conditions.some(({ expression }) => callsAny(expression, ['IRI', 'URI'])) ||
    (!identity.roleOf(rule) && [...rule.body, ...innerAtoms(rule)].some((atom) => isAbout(atom, links)));
  if (!beginnings || endpoints.length !== 1 || addresses || program.rules.some(reachesAliases))
    return undefined;
  const kept = new Set(beginnings.map((beginning) => beginning.split('*')[0]!));
  const keep = (term: TermId): unknown =>
    store.terms.isIri(term) && kept.add(siteOf(store.terms.term(term).value));
  for (let term = 0; term < workspace.own.terms; term++) keep(term);
  // Review decisions come after the user's files.
  for (const { cells, localRows } of [...links].map((link) => store.relation(link)))
    for (const term of cells.subarray(0, 2 * localRows)) if (!workspace.isLocal(term)) keep(term);
  return kept.size <= MOST_SITES_KEPT ? [...kept].sort() : undefined;
}
