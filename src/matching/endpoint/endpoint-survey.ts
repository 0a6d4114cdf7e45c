/** Finds the rules from a sample of lookups. It never lists or downloads what the endpoint holds. */
import { byText, groupBy, unique } from '../../collections.js';
import { SamewiseError } from '../../errors.js';
import { siteOf } from '../../terms/addresses.js';
import type { TermId } from '../../terms/dictionary.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { count, grouped } from '../../wording.js';
import { TYPINGS } from '../../terms/vocabulary.js';
import { alignedAcross } from '../aligning/alignment.js';
import { type Class, classesIn, sharedClass } from '../profiling/classes.js';
import { attributeAt, type Collection } from '../profiling/collection.js';
import { Comparison, likelyAmong, measureFor } from '../aligning/comparison.js';
import { fieldFinding, unusedFindings } from '../findings.js';
import { AGREEMENT } from '../local/local-survey.js';
import { neighboursOf, type Pair } from '../aligning/neighbours.js';
import type { MatchRequest } from '../options.js';
import { type Profile, profileOf } from '../profiling/profile.js';
import type { Membership } from '../rules-text.js';
import { attributeNamed, givenPairs, type Own, shown, type Survey } from '../survey.js';
import type { Acquaintance } from './acquaintance.js';
import type { EndpointKey } from './keys.js';
import type { Lookups } from './lookups.js';
import { FIRST_SAMPLE, Proposals } from './proposals.js';
import { Descriptions, type Hits, hitsBy, merged, worthDescribing } from './sample.js';

/** The sample grows until this many of its entities have a hit. Most may have no counterpart. */
const ENOUGH_HITS = 35;

interface Trial {
  readonly key: EndpointKey;
  readonly hits: Hits;
}

/** A word search finds most of what a second label property would, so that must then find something of its own. */
function worthKeeping(trials: readonly Trial[]): Trial[] {
  const found = trials.filter(({ hits }) => hits.size > 0);
  const searched = found.find(({ key }) => key.isSearch)?.hits;
  const isNew = ({ hits }: Trial): boolean =>
    [...hits.keys()].some((entity) => !searched?.has(entity) && !found[0]!.hits.has(entity));
  return found.filter((trial, at) => !searched || at === 0 || trial.key.isSearch || isNew(trial));
}

export class EndpointSurvey {
  private looked: number = 0;

  constructor(
    private readonly own: Own,
    private readonly known: Acquaintance,
    private readonly lookups: Lookups,
    private readonly request: MatchRequest,
    private readonly prefixes: Prefixes,
  ) {}

  async run(): Promise<Survey> {
    const { own, known, lookups, request, prefixes } = this;
    const proposals = new Proposals(own, known, lookups, request, prefixes);
    const trials = await this.sampled([
      ...(await proposals.nameKeys()),
      ...(await proposals.identifierKeys()),
    ]);
    const hits = merged(trials.map((trial) => trial.hits));
    const descriptions = new Descriptions(lookups);
    const chosen = worthDescribing(hits);
    let far = await descriptions.of(unique([...chosen.values()].flat()));
    const pairs = this.ranked(chosen, far);
    let fields = this.aligned(far, pairs);
    const isOpen = (profile: Profile): boolean =>
      ['word', 'text', 'person', 'category'].includes(profile.kind) &&
      !fields.some((field) => field.own.includes(profile));
    if (pairs.length > 0 && own.telling.some(isOpen))
      fields = this.aligned((far = await descriptions.furthered(known.labels[0] ?? TYPINGS[0]!)), pairs);
    const useful = worthKeeping(trials);
    if (!fields.some(({ own: [column] }) => trials.some(({ key }) => key.column === column)))
      fields = [...this.nameField((useful[0] ?? trials[0]!).key.column, far, pairs), ...fields];
    const good = likelyAmong(pairs, fields, AGREEMENT.good);
    const type = await this.classOf(good, far, fields);
    const name = lookups.endpoint.name;
    const keys = [
      ...(useful.length > 0 ? useful : trials).map(({ key }) => key),
      ...(await proposals.dayKeys(fields, good)),
    ];
    const sites = unique(descriptions.subjects.map((iri) => siteOf(iri).replace(/\/\/.*/, '$&/'))).sort(
      byText,
    );
    const isOpenEnded = known.settings.preset === undefined && !known.settings.entities && sites.length > 0;
    return {
      keys,
      fields,
      joined: [],
      ownClasses: own.type ? [own.type] : [],
      farClasses: type ? [type] : [],
      target: {
        to: name,
        languages: known.languages,
        endpoints: { [name]: isOpenEnded ? { ...known.settings, entities: sites } : known.settings },
      },
      findings: [
        `Of ${grouped(this.looked)} that were looked up at ${known.settings.url ?? name}, ${count(hits.size, 'has', 'have')} a hit.`,
        ...(type && request.class === undefined
          ? [`The good hits are of the class ${shown(type.iri, prefixes)}.`]
          : []),
        ...(good.length > 0 ? fields.map((field) => fieldFinding(field, good, 'hit')) : []),
        ...(good.length > 0
          ? unusedFindings(own.profiles, fields, 'nothing further in the target agrees')
          : []),
        ...(known.searchFailure === undefined
          ? []
          : ['The endpoint has no word search, so a name that it spells otherwise may be missed.']),
      ],
    };
  }

  private async sampled(keys: readonly EndpointKey[]): Promise<Trial[]> {
    const {
      own: { collection, input },
      lookups,
      known,
    } = this;
    if (keys.length === 0) {
      const [problem, hint] =
        known.labels.length === 0
          ? [
              `no property of ${lookups.endpoint.name} seems to hold names`,
              'Name one, as in --column Name=ex:label.',
            ]
          : [
              'no column holds names or identifiers that could be looked up',
              'Name one, as in --column Title=rdfs:label.',
            ];
      throw new SamewiseError('invalid-argument', problem, hint, { file: input.entry.file });
    }
    const trials = keys.map((key): Trial => ({ key, hits: new Map() }));
    const { entities } = collection;
    do {
      const some = entities.slice(this.looked, this.looked + Math.max(FIRST_SAMPLE, this.looked));
      await Promise.all(
        trials.map(async ({ key, hits }) => {
          for (const entry of await hitsBy(key, some, collection, lookups)) hits.set(...entry);
        }),
      );
      this.looked += some.length;
      this.request.onProgress?.(this.looked, entities.length);
    } while (
      this.looked < entities.length &&
      lookups.gaps.size === 0 &&
      merged(trials.map(({ hits }) => hits)).size < ENOUGH_HITS
    );
    return trials;
  }

  /** Each entity with the hit that has most in common with it, and those with one hit alone first. */
  private ranked(hits: Hits, far: Collection): Pair[] {
    const { collection, telling } = this.own;
    const idOf = (hit: string): TermId => far.store.terms.intern(hit);
    const looked = collection.only([...hits.keys()]);
    const { all } = neighboursOf({ collection: looked, attributes: telling }, { collection: far });
    const given = this.request.class === undefined ? undefined : this.prefixes.expand(this.request.class);
    const members = classesIn(far)
      .filter(({ iri }) => iri === given)
      .flatMap((type) => [...type.members]);
    const pairs = [...hits]
      .flatMap(([own, found]) => found.map((hit): Pair => ({ own, far: idOf(hit) })))
      .filter((pair) => far.has(pair.far) && (given === undefined || members.includes(pair.far)));
    const rankOf = ({ own, far: hit }: Pair): number => {
      const rank = all.findIndex((other) => other.own === own && other.far === hit);
      return rank < 0 ? all.length : rank;
    };
    return [
      ...groupBy(
        pairs.sort((one, other) => rankOf(one) - rankOf(other)),
        ({ own }) => own,
      ).values(),
    ].map(([best]) => best!);
  }

  private aligned(far: Collection, pairs: readonly Pair[]): Comparison[] {
    const { own, request, prefixes } = this;
    const profiles = far
      .pathsFrom(
        pairs.map((pair) => pair.far),
        prefixes,
      )
      .map((path) => profileOf(path, far));
    const given = givenPairs(own, request, (name) => attributeNamed(name, far, prefixes));
    return alignedAcross(
      own.profiles,
      { profiles, isTable: false },
      given,
      { own: own.collection, far },
      pairs,
    );
  }

  /** Too few hits show no agreement, but the name that found them is still compared. */
  private nameField(column: Profile, far: Collection, pairs: readonly Pair[]): Comparison[] {
    const labels = this.known.labels.map((label) => ({
      ...column,
      parts: undefined,
      ...attributeAt([label], this.prefixes),
    }));
    const sides = { own: this.own.collection, far };
    return labels.length > 0
      ? [new Comparison([column], labels, measureFor(column, column)!, sides).triedOn(pairs)]
      : [];
  }

  private async classOf(
    good: readonly Pair[],
    far: Collection,
    fields: readonly Comparison[],
  ): Promise<Class | Membership | undefined> {
    if (this.request.class === undefined)
      return sharedClass(
        good.map((pair) => pair.far),
        far,
        fields.some(({ measure }) => measure === 'personName'),
      );
    const iri = this.prefixes.expand(this.request.class);
    return (
      classesIn(far).find((each) => each.iri === iri) ?? {
        iri,
        typing: (await this.lookups.served(TYPINGS)).at(-1) ?? TYPINGS[0]!,
      }
    );
  }
}
