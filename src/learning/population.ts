/** All the pairs that a model could be asked about, and a random few of them. */
import { NOT_OWN, sideOf } from '../clustering/evidence.js';
import { byText, entryOf, groupBy } from '../collections.js';
import { type Model, pathsOf } from '../rules/models/model.js';
import type { Store } from '../store/store.js';
import type { TermId } from '../terms/dictionary.js';
import { sum } from './mixture/sample.js';

export type EntityPair = readonly [TermId, TermId];

interface Side {
  /** In the order of their values, so that the same pairs are drawn whatever the order of the rows. */
  readonly entities: readonly TermId[];
  readonly size: number;
}

const RANDOM_PAIRS = 30_000;
/** An endpoint shows only the entities that were looked up. It is taken to hold this many for each. */
const UNSEEN = 10;
const MARKS = 997;
const GOLDEN_RATIO = 0x9e3779b1;

/** Park and Miller's generator. */
function seeded(): (below: number) => number {
  let state = 1;
  return (below) => (state = (state * 48_271) % 2_147_483_647) % below;
}

const pairsBetween = (one: number, other: number, isWithin: boolean): number =>
  isWithin ? (one * (one - 1)) / 2 : one * other;

/** For each entity, a number that stands for its values in the model's fields, or 0 if it has none. */
function digestsOf({ fields }: Model, store: Store): Float64Array {
  const digests = new Float64Array(store.terms.size);
  for (const [first] of pathsOf(fields)) {
    const relation = store.relation(store.terms.iri(first!.property));
    const column = Number(first!.isInverse);
    const hashAt = (row: number): number => store.terms.hashOf(relation.at(row, 1 - column)) >>> 0;
    // A field is known by its values, so that neither its place nor its name has a say.
    let mark = 0;
    for (let row = 0; row < relation.size; row++) mark = (mark + hashAt(row)) % MARKS;
    for (let row = 0; row < relation.size; row++)
      digests[relation.at(row, column)]! += 1 + hashAt(row) * (2 * mark + 1);
  }
  return digests;
}

/** For each entity, a number from 0 to 1 that is as good as random, and depends only on its values. */
export function lotsOf(model: Model, entities: readonly TermId[], store: Store): number[] {
  const digests = digestsOf(model, store);
  return entities.map((entity) => (Math.imul(digests[entity]! % 2 ** 32, GOLDEN_RATIO) >>> 0) / 2 ** 32);
}

export class Population {
  private readonly sideNames = new Map<TermId, string>();
  /** The data sets between which, or within which, there are candidates. */
  private readonly blocks = new Map<string, [Side, Side]>();
  private readonly sides = new Map<string, Side>();

  /** `ranks` has the user's own entities, and `found` the others that are candidates. */
  constructor(model: Model, ranks: ReadonlyMap<TermId, number>, found: Int32Array, store: Store) {
    const digests = digestsOf(model, store);
    const members = new Set(ranks.keys());
    const isMember = new Uint8Array(store.terms.size);
    for (const id of found) isMember[id] = 1;
    isMember.forEach((is, id) => is && members.add(id));
    for (const id of members) {
      const iri = store.terms.term(id).value;
      this.sideNames.set(id, sideOf({ iri, rank: ranks.get(id) ?? NOT_OWN, isWanted: true }));
    }
    for (const [name, own] of groupBy(members, (id) => this.sideOf(id))) {
      const entities = own
        .filter((id) => digests[id]! > 0)
        .sort((one, other) => digests[one]! - digests[other]!);
      this.sides.set(name, { entities, size: entities.length * (ranks.has(own[0]!) ? 1 : UNSEEN) });
    }
  }

  sideOf(entity: TermId): string {
    return this.sideNames.get(entity)!;
  }

  /** The candidate with its data sets in order. From now on, all pairs between those two belong to the population. */
  admit(x: TermId, y: TermId): EntityPair {
    const pair: EntityPair = this.sideOf(x) <= this.sideOf(y) ? [x, y] : [y, x];
    const [one, other] = [this.sideOf(pair[0]), this.sideOf(pair[1])];
    entryOf(this.blocks, `${one} ${other}`, (): [Side, Side] => [
      this.sides.get(one)!,
      this.sides.get(other)!,
    ]);
    return pair;
  }

  get pairs(): number {
    return sum(
      [...this.blocks.values()].map(([one, other]) => pairsBetween(one.size, other.size, one === other)),
    );
  }

  get records(): [left: number, right: number] {
    const sizeAt = (end: 0 | 1): number => sum([...this.blocks.values()].map((block) => block[end].size));
    return [sizeAt(0), sizeAt(1)];
  }

  /** Where only the candidates of some entities are known, each pair holds one of those. */
  *randomPairs(chosen?: ReadonlySet<TermId>): Generator<EntityPair> {
    const [random, all] = [seeded(), this.pairs];
    for (const name of [...this.blocks.keys()].sort(byText)) {
      const [one, other] = this.blocks.get(name)!;
      const wanted = (RANDOM_PAIRS * pairsBetween(one.size, other.size, one === other)) / all;
      const [lefts, rights] = [one.entities.filter((id) => chosen?.has(id) ?? true), other.entities];
      if (lefts.length === 0) continue;
      const takesAll =
        !chosen &&
        this.blocks.size === 1 &&
        pairsBetween(lefts.length, rights.length, one === other) <= wanted;
      for (let drawn = 0; drawn < (takesAll ? lefts.length * rights.length : wanted); drawn++) {
        const [left, right] = takesAll
          ? [Math.floor(drawn / rights.length), drawn % rights.length]
          : [random(lefts.length), random(rights.length)];
        if (one !== other || (takesAll ? left < right : lefts[left] !== rights[right]))
          yield [lefts[left]!, rights[right]!];
      }
    }
  }
}
