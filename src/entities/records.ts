/** What people recognise an entity by: its name, and all that the sources say of it. */
import type * as RDF from '@rdfjs/types';
import { byText, entryOf, unique } from '../collections.js';
import type { StatedFact } from '../engine/proofs/proof.js';
import {
  type Allowance,
  describes,
  type ExternalSubquery,
  type FactText,
  type SubqueryPattern,
} from '../engine/remote.js';
import { folded } from '../rules/measures/folding.js';
import type { Endpoint } from '../sources/endpoints/endpoint.js';
import type { Workspace } from '../sources/workspace.js';
import { articleAt } from '../terms/addresses.js';
import { canonicalText } from '../terms/canonical.js';
import type { TermId } from '../terms/dictionary.js';
import {
  iriOf,
  iriText,
  isIri,
  isLiteral,
  literalParts,
  literalText,
  type TermText,
  toQuad,
  toTerm,
} from '../terms/term-text.js';
import { LABEL, SKOS } from '../terms/vocabulary.js';

export interface Named {
  readonly iri: string;
  readonly name: string;
}

/** `gaps` say why some may be missing. */
export interface Found<T> {
  readonly items: readonly T[];
  readonly gaps: readonly string[];
}

export interface ByEntity<T> extends Pick<Found<T>, 'gaps'> {
  readonly byEntity: ReadonlyMap<string, T>;
}

interface IndexedName {
  readonly entity: TermId;
  readonly name: TermId;
  readonly text: string;
}

const NAMING = /[#/:]((pref|alt)?label|(full_?)?name|title)>$/i;
const COMMON_LABELS = [LABEL, `${SKOS}prefLabel`, 'http://xmlns.com/foaf/0.1/name'].map(iriText);

const lookup = (pattern: SubqueryPattern, variableCount: number): ExternalSubquery => ({
  patterns: [pattern],
  keyCount: 1,
  variableCount,
  isDownload: false,
});

export const lastPartOf = (iri: string): string =>
  /[^/#:]+(?=[/#]*$)/.exec(iri)?.[0].replaceAll('_', ' ') ?? iri;

export class Records {
  readonly labelProperties: readonly TermText[];
  private index: IndexedName[] | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly configured: readonly string[] | undefined,
  ) {
    const { store, prefixes, predicatesInUse } = workspace;
    const known = [...predicatesInUse, ...store.properties.keys()].map((predicate) =>
      store.terms.text(predicate),
    );
    this.labelProperties =
      configured?.map((label) => iriText(prefixes.expand(label))) ??
      unique([...known.filter((text) => NAMING.test(text)), ...COMMON_LABELS]);
  }

  /** By the local data alone. */
  localName(iri: string): string | undefined {
    const { store } = this.workspace;
    const { terms } = store;
    const names = this.labelProperties.flatMap((property) =>
      store.objectsOf(terms.find(iriText(iri)), terms.find(property)),
    );
    return this.preferred(names.map((name) => terms.text(name)));
  }

  /** Where the local data has no name, the endpoints are asked. */
  async labels(iris: readonly string[], allowance: Allowance): Promise<ByEntity<string>> {
    const nameless = iris.filter((iri) => this.localName(iri) === undefined);
    const { byEntity, gaps } = await this.fetchedObjects(
      nameless,
      (endpoint) => this.labelsAt(endpoint),
      allowance,
    );
    const named = iris.map(
      (iri) => [iri, this.localName(iri) ?? this.preferred(byEntity.get(iri) ?? [])] as const,
    );
    return {
      byEntity: new Map(named.filter((entry): entry is [string, string] => entry[1] !== undefined)),
      gaps,
    };
  }

  /** Where no source has a name, the IRI gives one. */
  async names(iris: readonly string[], allowance: Allowance): Promise<string[]> {
    const { byEntity } = await this.labels(iris, allowance);
    return iris.map((iri) => byEntity.get(iri) ?? lastPartOf(iri));
  }

  /** The known values of a property. Texts are in the user's languages, where there are such. */
  async objects(
    iris: readonly string[],
    property: TermText,
    allowance: Allowance,
  ): Promise<ByEntity<TermText[]>> {
    const { store } = this.workspace;
    const { terms } = store;
    const fetched = await this.fetchedObjects(
      iris,
      (endpoint) => (endpoint.serves(property) ? [property] : []),
      allowance,
    );
    const objects = iris.map((iri) => {
      const local = store
        .objectsOf(terms.iri(iri), terms.intern(property))
        .map((object) => terms.text(object));
      const all = [...local, ...(fetched.byEntity.get(iri) ?? [])].map((text) =>
        canonicalText(text, terms.languages),
      );
      const known = all.filter(
        (text) => isLiteral(text) || (isIri(text) && !text.includes('/.well-known/genid/')),
      );
      const understood = known.filter((text) => isIri(text) || !literalParts(text).language);
      return [iri, unique(understood.length > 0 ? understood : known)] as const;
    });
    return { byEntity: new Map(objects), gaps: fetched.gaps };
  }

  /** The values of a property, for people to read: an entity by its name. */
  async values(
    iris: readonly string[],
    property: TermText,
    allowance: Allowance,
  ): Promise<ByEntity<string[]>> {
    const fetched = await this.objects(iris, property, allowance);
    const objects = iris.map((iri) => fetched.byEntity.get(iri)!);
    const labels = await this.labels(unique(objects.flat().filter(isIri).map(iriOf)), allowance);
    const shown = (text: TermText): string =>
      isIri(text)
        ? (labels.byEntity.get(iriOf(text)) ??
          articleAt(iriOf(text))?.title.replaceAll('_', ' ') ??
          iriOf(text))
        : literalParts(text).lexical;
    const entries = iris.map(
      (iri, position) => [iri, unique(objects[position]!.map(shown)).sort(byText)] as const,
    );
    return {
      byEntity: new Map(entries.filter(([, { length }]) => length > 0)),
      gaps: [...fetched.gaps, ...labels.gaps],
    };
  }

  /** Local names that hold each word of the text, and exact ones at the endpoints. The shortest come first. */
  async search(text: string, limit: number, allowance: Allowance): Promise<Found<Named>> {
    const { terms } = this.workspace.store;
    const words = folded(text).split(' ').filter(Boolean);
    if (words.length === 0) return { items: [], gaps: [] };
    const local = this.indexed()
      .filter((entry) => words.every((word) => entry.text.includes(word)))
      .sort((one, other) => one.text.length - other.text.length)
      .slice(0, 2 * limit)
      .map(({ entity, name }) => [terms.text(entity), terms.text(name)] as const);
    const key = canonicalText(literalText(text.trim()), terms.languages);
    const { items, gaps } = await this.fetched(allowance, (endpoint) =>
      this.labelsAt(endpoint).map((property) => [lookup([1, property, 0], 2), [key]]),
    );
    const all = [...local, ...items.map(([[subject, , name]]) => [subject, name] as const)]
      .filter(([entity]) => isIri(entity))
      .map(([entity, name]): Named => ({ iri: iriOf(entity), name: literalParts(name).lexical }))
      .sort((one, other) => one.name.length - other.name.length);
    return {
      items: all
        .filter(({ iri }, position) => all.findIndex((other) => other.iri === iri) === position)
        .slice(0, limit),
      gaps,
    };
  }

  /** Names come first, and then what the rules read. */
  async describe(iri: string, allowance: Allowance): Promise<Found<StatedFact>> {
    const { store, predicatesInUse } = this.workspace;
    const subject = store.terms.iri(iri);
    const local = [...store.properties.keys()].flatMap((predicate) =>
      store.objectsOf(subject, predicate).flatMap((object): StatedFact[] => {
        const source = store.statedBy([subject, predicate, object]);
        return source === undefined
          ? []
          : [{ fact: store.terms.quad(store.asWritten([subject, predicate, object])), source }];
      }),
    );
    const { items, gaps } = await this.fetched(allowance, (endpoint) =>
      describes(endpoint, iri) ? [[lookup([0, 1, 2], 3), [iriText(iri)]]] : [],
    );
    const remote = items.map(([fact, source]): StatedFact => ({
      fact: toQuad(...(fact.map(toTerm) as [RDF.Term, RDF.Term, RDF.Term])),
      source,
    }));
    const read = new Set(predicatesInUse.map((predicate) => store.terms.text(predicate)));
    const rank = ({ fact }: StatedFact): number => {
      const predicate = iriText(fact.predicate.value);
      return (read.has(predicate) ? 0 : 2) + (this.labelProperties.includes(predicate) ? 0 : 1);
    };
    const sorted = [...local, ...remote].sort(
      (one, other) => rank(one) - rank(other) || byText(one.fact.predicate.value, other.fact.predicate.value),
    );
    return { items: sorted, gaps };
  }

  private labelsAt(endpoint: Endpoint): TermText[] {
    const stated = this.configured ? undefined : endpoint.settings.labels?.map(iriText);
    return (stated ?? this.labelProperties).filter((property) => endpoint.serves(property));
  }

  private preferred(names: readonly TermText[]): string | undefined {
    const { languages } = this.workspace.store.terms;
    const literals = names
      .filter(isLiteral)
      .map(literalParts)
      .filter(({ lexical }) => lexical.trim() !== '');
    return (literals.find(({ language }) => ['', ...languages].includes(language)) ?? literals[0])?.lexical;
  }

  private async fetchedObjects(
    iris: readonly string[],
    propertiesAt: (endpoint: Endpoint) => TermText[],
    allowance: Allowance,
  ): Promise<ByEntity<TermText[]>> {
    const byEntity = new Map<string, TermText[]>();
    if (iris.length === 0) return { byEntity, gaps: [] };
    const { items, gaps } = await this.fetched(allowance, (endpoint) =>
      propertiesAt(endpoint).map((property) => [
        lookup([0, property, 1], 2),
        iris.filter((iri) => describes(endpoint, iri)).map(iriText),
      ]),
    );
    for (const [[subject, , object]] of items) entryOf(byEntity, iriOf(subject), () => []).push(object);
    return { byEntity, gaps };
  }

  private async fetched(
    allowance: Allowance,
    lookupsAt: (endpoint: Endpoint) => [ExternalSubquery, TermText[]][],
  ): Promise<Found<readonly [FactText, source: string]>> {
    const ask = async (endpoint: Endpoint): Promise<Found<readonly [FactText, string]>> => {
      await endpoint.probe(this.labelProperties, allowance);
      const lookups = lookupsAt(endpoint).filter(([, keys]) => keys.length > 0);
      const answers = (
        await Promise.all(
          lookups.map(([subquery, keys]) =>
            endpoint.answer(
              subquery,
              keys.map((key) => [key]),
              allowance,
            ),
          ),
        )
      ).flat();
      return {
        items: answers.flatMap(({ facts }) => facts.map((fact) => [fact, endpoint.name] as const)),
        gaps: answers.flatMap(({ failure }) => (failure === undefined ? [] : `${endpoint.name}: ${failure}`)),
      };
    };
    const parts = await Promise.all(this.workspace.endpoints.map(ask));
    return { items: parts.flatMap(({ items }) => items), gaps: unique(parts.flatMap(({ gaps }) => gaps)) };
  }

  private indexed(): IndexedName[] {
    const { properties, terms } = this.workspace.store;
    return (this.index ??= this.labelProperties.flatMap((property) => {
      const relation = properties.get(terms.find(property));
      return Array.from(
        { length: relation?.size ?? 0 },
        (_, row) => [relation!.at(row, 0), relation!.at(row, 1)] as const,
      )
        .filter(([, name]) => terms.isLiteral(name))
        .map(([entity, name]) => ({ entity, name, text: folded(literalParts(terms.text(name)).lexical) }));
    }));
  }
}
