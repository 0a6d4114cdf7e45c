/** Tries the joins of one rule, and says what keeps them from holding. */
import { groupBy } from '../collections.js';
import { type Atom, isCall, type Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type { TermText } from '../terms/term-text.js';
import { count, grouped } from '../wording.js';
import { type Candidates, tryTogether } from './candidates.js';
import { unmatchedConstant } from './constants.js';
import { EndpointHolder, type Holder, LOCAL, OBJECT, spread, SUBJECT } from './holders.js';
import { type Join, joinsOf, type Side } from './joins.js';
import { EXAMPLES, Phrases } from './phrases.js';
import type { Cause, JoinCheck } from './report.js';
import { partsOf } from './spellings.js';
import { type NearMisses, Trial, type ValuePair } from './trial.js';
import { isUnknown, precisionOf, shapeClash, type ValueSample } from './value-shapes.js';

/** Where the facts of the predicates are. */
export interface Holdings {
  holdersOf(predicate: TermId): readonly Holder[];
  isDerived(predicate: TermId): boolean;
}

const sideBySide = (left: readonly TermText[], right: readonly TermText[]): ValuePair[] => {
  const length = Math.min(EXAMPLES, left.length, right.length);
  return spread(left, length).map((value, position) => [value, spread(right, length)[position]!]);
};

/** The cause that the shapes of two values suggest, given that they clash. */
const causeOfClash = (pair: ValuePair): Cause =>
  pair.some((value) => partsOf(value).datatype) ? 'datatype' : 'language';

export class Diagnosis {
  readonly joins: JoinCheck[] = [];
  /** What has a cause in the set-up. */
  readonly faults: string[] = [];
  /** Why the rule is sure to match nothing, where the data may just have nothing to match. */
  readonly misses: string[] = [];
  readonly doubts: string[] = [];
  private readonly say: Phrases;

  constructor(
    private readonly rule: Rule,
    private readonly holdings: Holdings,
    private readonly workspace: Workspace,
  ) {
    this.say = new Phrases(rule, workspace);
  }

  get mayMatch(): boolean {
    return this.faults.length + this.misses.length === 0 && this.joins.some(({ met }) => met > 0);
  }

  async run(): Promise<void> {
    const { holdersOf } = this;
    const atoms = this.rule.body.filter((atom) => holdersOf(atom).length > 0);
    for (const atom of atoms.filter(({ predicate }) => !this.holdings.isDerived(predicate)))
      this.faults.push(
        ...(await unmatchedConstant(atom, holdersOf(atom), this.workspace.store.terms, this.say)),
      );
    const joins = joinsOf(this.rule, atoms).map((join) => ({ join, trials: this.trialsOf(join) }));
    const trials = joins.flatMap((each) => each.trials);
    for (const trial of trials) await trial.run();
    const groups = groupBy(
      trials.filter(({ left, right }) => left.column === OBJECT && right.column === OBJECT),
      ({ left, right, holder }) => [left.atom.args[SUBJECT], right.atom.args[SUBJECT], holder.source].join(),
    );
    const together: Candidates[] = [];
    for (const group of groups.values()) {
      const candidates = await tryTogether(group);
      if (candidates) together.push(candidates);
    }
    for (const { join, trials: own } of joins) {
      if (own.length > 0) this.judge(own, together);
      else this.compareShapes(join);
      if (join.by === 'order') this.noteVagueDates(join);
    }
    const isExplained = this.faults.length + this.misses.length > 0;
    if (!isExplained && together.every(({ agreeing }) => agreeing === 0))
      for (const candidates of together) this.noteDisagreement(candidates);
  }

  private readonly holdersOf = ({ predicate }: Atom): readonly Holder[] => this.holdings.holdersOf(predicate);

  private isDerived(...sides: readonly Side[]): boolean {
    return sides.some(({ atom }) => this.holdings.isDerived(atom.predicate));
  }

  /** From each side that the local data has, to each source of the other side. */
  private trialsOf({ sides: [one, other], by }: Join): Trial[] {
    const sourcesOf = ({ atom }: Side): string[] => this.holdersOf(atom).map(({ source }) => source);
    const isOneRecord = one.column === SUBJECT && other.column === SUBJECT;
    if (by === 'order' || (isOneRecord && sourcesOf(one).some((source) => sourcesOf(other).includes(source))))
      return [];
    const directions = [[one, other] as const, [other, one] as const].filter(
      ([left, right]) => sourcesOf(left).includes(LOCAL) && right.others.length === 0,
    );
    // Where the local data could be either side, the user's is the one whose subject it describes best.
    const [direction] = directions.sort(
      ([left], [right]) => this.foreignAtoms(left) - this.foreignAtoms(right),
    );
    if (!direction) return [];
    const [left, right] = direction;
    const meetsItself = left.atom.predicate === right.atom.predicate;
    return this.holdersOf(right.atom)
      .filter(({ endpoint }) =>
        endpoint ? endpoint.serves(this.workspace.store.terms.text(right.atom.predicate)) : !meetsItself,
      )
      .map((holder) => new Trial(left, right, by, holder, this.workspace));
  }

  private foreignAtoms({ atom }: Side): number {
    return this.rule.body.filter(
      (each) =>
        each.args[SUBJECT] === atom.args[SUBJECT] &&
        !this.holdersOf(each).some(({ source }) => source === LOCAL),
    ).length;
  }

  private judge(trials: readonly Trial[], together: readonly Candidates[]): void {
    const { left, right } = trials[0]!;
    const mayHold = this.isDerived(left, right) || trials.some(({ met }) => met.length > 0);
    // The user's own labels are beside the point where the endpoint's are the ones that meet.
    const meetsRemotely = trials.some(({ holder, met }) => holder.endpoint && met.length > 0);
    for (const trial of trials.filter(({ holder }) => holder.endpoint || !meetsRemotely)) {
      const { holder, tried, met } = trial;
      const paired = together.flatMap(({ failures }) => failures.get(trial) ?? []);
      const strangers = sideBySide(trial.values, [...trial.seen.keys()]);
      const pairs = paired.length > 0 ? paired : strangers;
      const finding =
        trial.outsideEntities() ?? trial.nearMisses() ?? (mayHold ? undefined : this.clashOf(trial, pairs));
      const examples = (finding?.pairs ?? (mayHold ? [] : pairs)).slice(0, EXAMPLES);
      const [from, to, source] = [this.say.label(left), this.say.label(right), holder.source];
      const causes = finding?.causes ?? [];
      this.joins.push({ left: from, right: to, source, tried, met: met.length, causes, examples });
      const outcome = `${met.length > 0 ? `only ${grouped(met.length)}` : 'none'} of ${count(tried, 'value')} of ${from} met ${to} in ${source}`;
      if (finding) this.faults.push(this.explain(trial, outcome, finding));
      else if (mayHold) continue;
      else if (trial.owners.size === 0)
        (isCall(left.expression) ? this.faults : this.doubts).push(`${from} gives no value to look up`);
      else if (holder instanceof EndpointHolder && holder.failure && !trial.isExhaustive)
        this.doubts.push(`${to} in ${source} could not be tried in full: ${holder.failure}`);
      else (trial.isExhaustive ? this.misses : this.doubts).push(outcome + this.say.quote(examples));
    }
  }

  /** A cause that no value confirms, but that keeps any value from meeting. */
  private clashOf(trial: Trial, pairs: readonly ValuePair[]): NearMisses | undefined {
    if (pairs.length === 0) return undefined;
    if (trial.spellings.coarser) return { causes: ['precision'], pairs };
    return this.shapesOf(trial) ? { causes: [causeOfClash(pairs[0]!)], pairs } : undefined;
  }

  private shapesOf({ left, right, holder, values, seen, by }: Trial): string | undefined {
    return shapeClash(
      { place: `${this.say.label(left)} in ${LOCAL}`, values },
      { place: `${this.say.label(right)} in ${holder.source}`, values: [...seen.keys()] },
      by !== 'term',
      this.workspace.prefixes,
    );
  }

  private explain(trial: Trial, outcome: string, { causes, pairs }: NearMisses): string {
    const remedy = this.say.remedy(causes, trial.left.expression, pairs);
    if (causes.includes('entities')) {
      return `${trial.holder.source} has ${this.say.label(trial.right)} for ${this.say.show(pairs[0]![1])}, which lies outside its "entities", so it is not asked; ${remedy}`;
    }
    const shapes = causes.includes('precision') ? undefined : this.shapesOf(trial);
    const cause = `likely cause: ${causes.join(', ')}${shapes ? ` (${shapes})` : ''}`;
    return `${outcome}${this.say.quote(pairs)}; ${cause}; ${remedy}`;
  }

  /** For what cannot be tried: an inequality, or a join with no local side. */
  private compareShapes({ sides, by }: Join): void {
    if (
      this.isDerived(...sides) ||
      sides.some(({ column, expression }) => column === SUBJECT || isCall(expression))
    )
      return;
    const [lefts, rights] = [this.samplesOf(sides[0]), this.samplesOf(sides[1])];
    const clashes = lefts.flatMap((left) =>
      rights.map((right) => ({
        left,
        right,
        clash: shapeClash(left, right, by !== 'term', this.workspace.prefixes),
      })),
    );
    if (clashes.some(({ clash }) => clash === undefined)) return;
    for (const { left, right, clash } of clashes) {
      const pairs = sideBySide(
        left.values,
        right.values.filter((value) => !isUnknown(value)),
      );
      const areDates = pairs[0]!.every((value) => partsOf(value).datatype && precisionOf(value));
      const cause = areDates ? 'precision' : causeOfClash(pairs[0]!);
      const remedy = this.say.remedy([cause], sides[0].expression, pairs);
      this.faults.push(`${clash}, so they never ${by === 'term' ? 'join' : 'compare'}; ${remedy}`);
    }
  }

  private noteVagueDates({ sides }: Join): void {
    const { differentFrom } = this.workspace.program.identity;
    if (!this.rule.head.some(({ predicate }) => predicate === differentFrom)) return;
    const compared = sides.filter(({ column, expression }) => column === OBJECT && !isCall(expression));
    for (const { place, values } of compared.flatMap((side) => this.samplesOf(side))) {
      const vague = values.filter((value) => isUnknown(value) || partsOf(value).lexical.endsWith('-01-01'));
      if (vague.length * 2 <= values.length) continue;
      this.doubts.push(
        `${grouped(vague.length)} of ${count(values.length, 'sampled value')} of ${place} are 1 January or unknown; a padded year tells only years apart, and an unknown value nothing`,
      );
    }
  }

  private noteDisagreement({ anchor, tried, failures, isExhaustive }: Candidates): void {
    const [trial, pairs] = [...failures][0] ?? [];
    const difference = trial
      ? `${this.say.label(trial.left)} and ${this.say.label(trial.right)} differ${this.say.quote(pairs!)}`
      : 'the other values are missing';
    (isExhaustive ? this.misses : this.doubts).push(
      `the joins never hold for the same entity: in ${count(tried, 'pair')} where ${this.say.label(anchor.left)} meets ${this.say.label(anchor.right)} in ${anchor.holder.source}, ${difference}`,
    );
  }

  private samplesOf(side: Side): ValueSample[] {
    return this.holdersOf(side.atom).map(({ source, sample }) => ({
      place: `${this.say.label(side)} in ${source}`,
      values: sample,
    }));
  }
}
