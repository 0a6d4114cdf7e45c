/** What queries are reconciled against. It is worked out once, and serves them all. */
import { unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import { localSubjects } from '../entities/own-entities.js';
import { Records } from '../entities/records.js';
import { beginsIn, type Target, targetNamed } from '../linking/index.js';
import type { Workspace } from '../sources/workspace.js';
import { iriOf, iriText, isIri, type TermText } from '../terms/term-text.js';
import { type RowShape, shapeOf } from './row-shape.js';

const VALUES_SAMPLED = 20;

export class Catalogue {
  readonly shape: RowShape;
  readonly records: Records;
  readonly target: Target | undefined;
  /** The properties that get the text of a query. */
  readonly naming: readonly TermText[];
  private readonly samples = new Map<TermText | undefined, Promise<TermText[]>>();

  /** Nothing is ever derived in the workspace. */
  constructor(
    readonly workspace: Workspace,
    { labels, to }: { readonly labels?: readonly string[]; readonly to?: string },
  ) {
    const { store, endpoints, predicatesInUse } = workspace;
    const usual = new Records(workspace, labels);
    this.shape = shapeOf(workspace, usual.labelProperties);
    this.target = to === undefined ? undefined : targetNamed(to, workspace);
    const name = labels ? undefined : this.shape.name;
    const read = predicatesInUse.map((predicate) => store.terms.text(predicate));
    this.naming = name ? [name.own] : usual.labelProperties.filter((property) => read.includes(property));
    const stated = endpoints.flatMap(({ settings }) => settings.labels?.map(iriText) ?? []);
    this.records = name
      ? new Records(workspace, unique([...stated, ...name.far, name.own, ...usual.labelProperties]))
      : usual;
  }

  /** Of an endpoint that states no `entities`, it is known only that they are not the user's. */
  mayOffer(iri: string): boolean {
    const { target, workspace } = this;
    if (!target) return true;
    return target.beginnings
      ? beginsIn(target, iri)
      : !localSubjects(workspace).has(workspace.store.terms.find(iriText(iri)));
  }

  /** Where the ids of the entities begin, as far as the configuration tells. */
  get namespaces(): string[] {
    const all = this.target?.beginnings ?? this.workspace.endpoints.flatMap(({ entities = [] }) => entities);
    return all.filter((beginning) => !beginning.includes('*'));
  }

  /** Some values of the property: the local ones, or else those of the endpoints. */
  async examplesOf(property: TermText, allowance: Allowance): Promise<TermText[]> {
    const { store } = this.workspace;
    const local = store.someObjects(store.terms.find(property), VALUES_SAMPLED);
    return local.length > 0
      ? local.map((value) => store.terms.text(value))
      : this.sampled(property, allowance);
  }

  /** Some values of the property at the endpoints, or without one some properties. A failure is not remembered. */
  sampled(property: TermText | undefined, allowance: Allowance): Promise<TermText[]> {
    const sample = async (): Promise<TermText[]> => {
      const parts = await Promise.all(
        this.workspace.endpoints
          .filter((endpoint) => property === undefined || endpoint.serves(property))
          .map((endpoint) => endpoint.sample(property, allowance)),
      );
      if (parts.some((part) => typeof part === 'string')) this.samples.delete(property);
      return unique(parts.flatMap((part) => (typeof part === 'string' ? [] : part)));
    };
    if (!this.samples.has(property)) this.samples.set(property, sample());
    return this.samples.get(property)!;
  }

  /** The entities that the sources give as the property's values, for any of these. */
  async related(
    iris: readonly string[],
    properties: readonly string[],
    allowance: Allowance,
  ): Promise<{ of: (iri: string) => string[]; gaps: string[] }> {
    const parts = await Promise.all(
      properties.map((property) => this.records.objects(iris, iriText(property), allowance)),
    );
    return {
      of: (iri) =>
        unique(parts.flatMap(({ byEntity }) => byEntity.get(iri) ?? []))
          .filter(isIri)
          .map(iriOf),
      gaps: parts.flatMap(({ gaps }) => gaps),
    };
  }
}
