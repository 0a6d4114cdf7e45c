/** What is known of the user's data and the target, once they have been set side by side. */
import type { Stats } from '../calls/totals.js';
import { SamewiseError } from '../errors.js';
import type { SourceSettings } from '../sources/settings.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory } from '../terms/term-text.js';
import { count, didYouMean } from '../wording.js';
import { type Class, classesIn, mainClass, restricted } from './profiling/classes.js';
import { attributeAt, type Collection } from './profiling/collection.js';
import type { Comparison } from './aligning/comparison.js';
import { type Input, named } from './profiling/input.js';
import type { MatchRequest } from './options.js';
import { isEvidence, type Profile, profileOf } from './profiling/profile.js';
import type { RulePlan } from './rules-text.js';

export interface Survey extends RulePlan {
  readonly fields: readonly Comparison[];
  /** Columns that have to be joined from others. */
  readonly joined: readonly Profile[];
  readonly findings: readonly string[];
  /** What `link` is to be told of the target. */
  readonly target: Pick<SourceSettings, 'endpoints' | 'languages'> & { readonly to?: string };
  /** Lookups that failed, so that the rules may be poorer than they could be. */
  readonly gaps?: readonly string[];
  readonly stats?: Stats;
}

/** The user's side. */
export interface Own {
  readonly input: Input;
  readonly collection: Collection;
  readonly type: Class | undefined;
  /** Without those to ignore, and without an id that is mere numbering. */
  readonly profiles: readonly Profile[];
  /** Those whose words may find pairs. An id is borne out by the other columns, or not used. */
  readonly telling: readonly Profile[];
  readonly findings: readonly string[];
}

export const shown = (iri: string, prefixes: Prefixes): string => prefixes.show(factory.namedNode(iri));

export function classNamed(name: string, collection: Collection, prefixes: Prefixes, file: string): Class {
  const classes = classesIn(collection);
  const found = classes.find(({ iri }) => iri === prefixes.expand(name));
  if (found) return found;
  const names = classes
    .sort((one, other) => other.members.size - one.members.size)
    .map(({ iri }) => shown(iri, prefixes));
  const hint =
    names.length > 0
      ? `${didYouMean(name, names)}The commonest are ${names.slice(0, 5).join(', ')}.`
      : 'It states no classes, so leave the option out.';
  throw new SamewiseError('invalid-argument', `nothing has the class ${name}`, hint, { file });
}

/** A property, or several with / between them. */
export function attributeNamed(path: string, collection: Collection, prefixes: Prefixes): Profile {
  const steps = /^\w+:\/\//.test(path) ? [path] : (path.match(/<[^>]*>|[^/<]+/g) ?? []);
  return profileOf(
    attributeAt(
      steps.map((step) => prefixes.expand(step)),
      prefixes,
    ),
    collection,
  );
}

export function ownSide(input: Input, request: MatchRequest, prefixes: Prefixes): Own {
  const { table, entry } = input;
  const type =
    request.inputClass === undefined
      ? mainClass(input.collection)
      : classNamed(request.inputClass, input.collection, prefixes, entry.file);
  const collection = restricted(input.collection, type);
  const all =
    table?.columns ??
    collection.pathsFrom(collection.sample, prefixes).map((path) => profileOf(path, collection));
  const ignored = (request.ignore ?? []).map((name) => named(name, all, entry.file).name);
  const profiles = all.filter(
    (profile) => ![profile, ...(profile.parts ?? [])].some(({ name }) => ignored.includes(name)),
  );
  const size = collection.entities.length;
  const identity = table?.id
    ? `${table.id.name} identifies them`
    : 'no column identifies them, so they go by their order';
  return {
    input,
    collection,
    type,
    profiles: profiles.filter((profile) => profile !== table?.id || isEvidence(profile)),
    telling: profiles.filter((profile) => isEvidence(profile) && !profile.parts && profile !== table?.id),
    findings: [
      table
        ? `${entry.file} has ${count(size, 'row')}; ${identity}.`
        : `${entry.file} has ${count(size, 'entity', 'entities')}${type ? ` of the class ${shown(type.iri, prefixes)}` : ''}.`,
    ],
  };
}

/** The pairs of columns that `--column` gives. */
export function givenPairs(
  own: Own,
  request: MatchRequest,
  farNamed: (name: string) => Profile,
): [Profile, Profile][] {
  return Object.entries(request.columns ?? {}).map(([name, property]) => [
    named(name, own.input.table?.columns ?? own.profiles, own.input.entry.file),
    farNamed(property),
  ]);
}
