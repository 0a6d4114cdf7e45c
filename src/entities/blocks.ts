/**
 * A block is the entities that share one value of a rule's key, and the work grows with its square. A sample of the
 * entities shows cheaply whether a block may be huge, and only then are they all counted.
 */
import { entryOf } from '../collections.js';
import { Join } from '../engine/join/join.js';
import type { Pattern } from '../engine/join/query.js';
import { OutOfTime } from '../engine/meter.js';
import { Runtime } from '../engine/runtime.js';
import { similarityLookups } from '../engine/similarity/similarity-join.js';
import { Readings } from '../rules/as-stated.js';
import { keyedBy, type KeySide } from '../rules/blocking-keys.js';
import { NEAREST } from '../rules/functions/similarity.js';
import { type Arg, type Atom, callsAny, isVariable, type Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { Relation, type Sink } from '../store/relation.js';
import type { TermId } from '../terms/dictionary.js';
import { SW } from '../terms/vocabulary.js';
import { count, excerpt, grouped } from '../wording.js';

const HUGE_PAIRS = 250_000;
/** One side of a huge block has at least this many entities. */
const LONG_SIDE = Math.sqrt(HUGE_PAIRS);
const SAMPLING_BITS = 4;
/** Half of what the sample is expected to hold of such a side. */
const SUSPICIOUS = LONG_SIDE / 2 ** SAMPLING_BITS / 2;
const GOLDEN_RATIO = 0x9e3779b1;
/** A warning is not worth a longer wait. */
const MOST_SECONDS = 10;

const isSampled = (term: TermId): boolean => Math.imul(term, GOLDEN_RATIO) >>> (32 - SAMPLING_BITS) === 0;

/** The entities with each value of the key, whose parts are joined by commas. */
type Blocks = Map<string, TermId[]>;

interface Block {
  readonly key: string;
  readonly entities: number;
  readonly pairs: number;
}

function blockOf(key: string, ones: readonly TermId[], others: readonly TermId[]): Block {
  const entities = new Set([...ones, ...others]).size;
  const inBoth = ones.length + others.length - entities;
  return { key, entities, pairs: ones.length * others.length - (inBoth * (inBoth + 1)) / 2 };
}

/** Counts in the local data, and in what rules derive for an entity from its own facts. */
class BlockCounter {
  private readonly runtime: Runtime;
  private sampled: Relation | undefined;
  private readonly rare = new Map<TermId, boolean>();
  private readonly derived = new Map<string, Relation>();
  private readonly bucketBits: number;

  constructor(private readonly workspace: Workspace) {
    const { store, runtime, own } = workspace;
    this.runtime = new Runtime(store, runtime.measures);
    this.bucketBits = Math.ceil(Math.log2(own.terms / 8));
    this.runtime.meter.start(MOST_SECONDS);
  }

  /** The largest first. */
  hugeBlocks(rule: Rule, head: Atom): Block[] {
    const { terms } = this.workspace.store;
    const isPlain = ({ predicate }: Atom): boolean =>
      !isVariable(predicate) && !terms.text(predicate).startsWith(SW, 1);
    const keyed = rule.body.every(isPlain) ? keyedBy(rule, head) : undefined;
    // An index of similar values narrows the block.
    if (!keyed || similarityLookups(keyed.between, this.runtime.evaluator).length > 0) return [];
    const [one, other] = keyed.sides;
    const isLookedUp =
      one.key.some((part) => other.key.includes(part)) ||
      similarityLookups(new Readings(rule).conjunction.conditions, this.runtime.evaluator).length > 0;
    const sides = isLookedUp ? keyed.sides : keyed.sides.map((side) => ({ ...side, key: [] }));
    const isSuspicious = (side: KeySide): boolean =>
      !this.hasRareKey(side) && this.countsOf(rule, side, true).some((size) => size >= SUSPICIOUS);
    if (!sides.some(isSuspicious)) return [];
    const [left, right] = sides.map((side) => this.countsOf(rule, side, false)) as [Int32Array, Int32Array];
    const mayBeHuge = (bucket: number): boolean => left[bucket]! * right[bucket]! >= HUGE_PAIRS;
    const [ones, others] = sides.map((side) => this.blocksOf(rule, side, mayBeHuge)) as [Blocks, Blocks];
    return [...ones]
      .filter(([key, { length }]) => length * (others.get(key)?.length ?? 0) >= HUGE_PAIRS)
      .map(([key, entities]) => blockOf(key, entities, others.get(key)!))
      .filter(({ pairs }) => pairs >= HUGE_PAIRS)
      .sort((one, other) => other.pairs - one.pairs);
  }

  private get sample(): Relation {
    if (this.sampled) return this.sampled;
    const { store, own } = this.workspace;
    this.sampled = new Relation(1);
    for (let term = 0; term < own.terms; term++)
      if (isSampled(term) && !store.terms.isLiteral(term)) this.sampled.insert(Int32Array.of(term));
    return this.sampled;
  }

  /** Whether one property of the entity is part of the key, and alone keeps the blocks small. That takes no join. */
  private hasRareKey({ entity, key, body }: KeySide): boolean {
    return body.some(
      ({ predicate, args }) =>
        args.length === 2 &&
        args[0] === entity &&
        key.includes(args[1]!) &&
        entryOf(this.rare, predicate, () => this.hasRareValues(this.factsOf(predicate, true))),
    );
  }

  private hasRareValues(facts: Relation): boolean {
    const counts = new Int32Array(2 ** this.bucketBits);
    for (let row = 0; row < facts.size; row++)
      if (isSampled(facts.at(row, 0)) && ++counts[this.bucketOf(facts.tuple(row))]! >= SUSPICIOUS)
        return false;
    return true;
  }

  /** Of a row of an entity and its key. */
  private bucketOf(row: Int32Array): number {
    let hash = 0;
    for (let part = 1; part < row.length; part++) hash = Math.imul(hash + row[part]!, GOLDEN_RATIO);
    return hash >>> (32 - this.bucketBits);
  }

  /** By bucket, which costs a small part of telling the keys apart. No block is longer than its bucket's count. */
  private countsOf(rule: Rule, side: KeySide, isSample: boolean): Int32Array {
    const counts = new Int32Array(2 ** this.bucketBits);
    this.matchSide(rule, side, { insert: (row) => counts[this.bucketOf(row)]!++ }, isSample);
    return counts;
  }

  private blocksOf(rule: Rule, side: KeySide, mayBeHuge: (bucket: number) => boolean): Blocks {
    const rows = new Relation(1 + side.key.length);
    this.matchSide(rule, side, { insert: (row) => mayBeHuge(this.bucketOf(row)) && rows.insert(row) }, false);
    const blocks: Blocks = new Map();
    for (let row = 0; row < rows.size; row++)
      entryOf(blocks, rows.tuple(row).subarray(1).join(), () => []).push(rows.at(row, 0));
    return blocks;
  }

  /** Gives rows of an entity and its key. */
  private matchSide(
    rule: Rule,
    { entity, key, body, conditions }: KeySide,
    sink: Sink,
    isSample: boolean,
  ): void {
    const parts = key.map((expression, position) => ({
      expression,
      target: ~(rule.variables.length + position),
    }));
    const targets = parts.map(({ target }) => target);
    const variables = [...rule.variables, ...targets.map(String)];
    const side = { ...rule, variables, body, conditions: [...conditions, ...parts] };
    this.match(side, [entity, ...targets], sink, isSample);
  }

  /** The first of `args` is the entity. */
  private match(
    { body, conditions, variables }: Rule,
    args: readonly Arg[],
    sink: Sink,
    isSample: boolean,
  ): void {
    const patterns = body.map((atom): Pattern => ({
      relation:
        atom.args[0] === args[0]
          ? this.factsOf(atom.predicate, isSample)
          : this.workspace.store.relation(atom.predicate),
      args: atom.args,
    }));
    if (isSample) patterns.push({ relation: this.sample, args: [args[0]!] });
    const query = { variableCount: variables.length, patterns, conditions, conclusions: [{ sink, args }] };
    new Join(query, this.runtime).run(patterns.map(({ relation }) => relation.size));
  }

  /** A rule that reads its own conclusions sees only the stated ones, so a count is never too high by that. */
  private factsOf(predicate: TermId, isSample: boolean): Relation {
    const { store, rules, program } = this.workspace;
    const stated = store.relation(predicate);
    if (stated.arity !== 2 || predicate === program.identity.sameAs) return stated;
    const name = `${predicate} ${isSample}`;
    if (this.derived.has(name)) return this.derived.get(name)!;
    this.derived.set(name, stated);
    const definitions = rules
      .filter(isCountable)
      .flatMap((rule) =>
        rule.head.filter((head) => head.predicate === predicate).map((head) => ({ rule, head })),
      )
      .filter(({ rule, head }) => rule.body.every(({ args }) => args[0] === head.args[0]));
    if (definitions.length === 0) return stated;
    const facts = new Relation(2);
    for (let row = 0; row < stated.size; row++) facts.insert(stated.tuple(row));
    for (const { rule, head } of definitions) this.match(rule, head.args, facts, isSample);
    this.derived.set(name, facts);
    return facts;
  }
}

const isCountable = ({ body, isTemplate, existentials, alternatives }: Rule): boolean =>
  body.length > 0 &&
  !(isTemplate || existentials || alternatives) &&
  body.every(({ predicate }) => !isVariable(predicate));

function blockText([largest, ...others]: readonly Block[], { store, prefixes }: Workspace): string {
  const { key, entities, pairs } = largest!;
  const cost = `${grouped(pairs)} pairs to compare`;
  if (key === '')
    return `there is no key to look up, so ${grouped(entities)} entities make ${cost}. Have both sides share a variable, whose value another rule may compute, or add a similarity test`;
  const values = key.split(',').map((term) => excerpt(prefixes.show(store.terms.term(Number(term))), 100));
  const more = others.reduce((sum, block) => sum + block.pairs, 0);
  const rest = more > 0 ? `, and ${count(others.length, 'more value')} ${grouped(more)}` : '';
  return `${grouped(entities)} entities share ${values.join(' with ')}, which makes ${cost}${rest}. Add a property to the key, or leave the value out with a FILTER or under "missing"`;
}

/** For each sameAs rule whose key makes a huge block: the value, its pairs, and a remedy. */
export function hugeBlocks(workspace: Workspace): Map<Rule, string> {
  const found = new Map<Rule, string>();
  if (workspace.own.terms < LONG_SIDE) return found;
  let counter: BlockCounter | undefined;
  try {
    for (const rule of workspace.rules) {
      const head = rule.head.find(({ predicate }) => predicate === workspace.program.identity.sameAs);
      const hasBestFew = rule.conditions.some(({ expression }) => callsAny(expression, [NEAREST]));
      if (!head || !isCountable(rule) || hasBestFew) continue;
      const blocks = (counter ??= new BlockCounter(workspace)).hugeBlocks(rule, head);
      const place = [rule.location?.file, rule.location?.line].filter(Boolean).join(':');
      if (blocks.length > 0)
        found.set(rule, `${place && `${place}: `}in rule ${rule.name}, ${blockText(blocks, workspace)}`);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return found;
}

export function warnOfHugeBlocks(workspace: Workspace, warn: (message: string) => void): void {
  for (const warning of hugeBlocks(workspace).values()) warn(warning);
}
