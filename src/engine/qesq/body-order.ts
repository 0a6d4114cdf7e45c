/** Sideways information passing: which atom of a body comes next, and which go to an endpoint with it. */
import { type Arg, type Atom, isVariable, variablesOfAtom } from '../../rules/rule.js';
import { hasItsWords, isWordSearch } from '../../rules/word-search.js';
import type { Store } from '../../store/store.js';
import { beginsWith } from '../../terms/addresses.js';
import { cheapest } from '../join/join-order.js';
import { argsOf, knownColumns, patternOf } from '../join/query.js';
import type { Remote } from '../remote.js';
import { isClassifying } from '../selectivity.js';
import type { Definitions } from './definitions.js';
import { isSelective } from './external-subquery.js';

/** Costs on the scale of a local atom's, which is the number of rows that it gives for each binding. */
const COST = {
  derived: 20,
  remote: 100,
  /** An atom whose object alone is bound tends to have more matches than one whose subject is. */
  byObject: 1.5,
  /** A search has a bound on its hits, which a lookup by an object has not. */
  wordSearch: 120,
  unconnectedLocal: 1000,
  /** Of a known entity. It binds nothing, and each pair of an entity and a text that reaches it is a goal. */
  wordTest: 1e10,
  /** A constant object that is not a class: a download, but likely the smallest. */
  byConstant: 1e11,
  unboundDerived: 1e12,
  download: 1e13,
  impossible: Infinity,
};

/** Each atom that local data can match too doubles the subqueries of its group. */
const MOST_SHARED_ATOMS = 3;

export interface RemoteGroup {
  readonly atoms: readonly Atom[];
  /** Those of the atoms that local data can match as well. */
  readonly shared: readonly Atom[];
}

export class BodyOrder {
  constructor(
    private readonly definitions: Definitions,
    private readonly store: Store,
  ) {}

  next(waiting: readonly Atom[], bound: ReadonlySet<Arg>, keepsOrder: boolean = false): Atom {
    if (!keepsOrder) return waiting[cheapest(waiting, (atom) => this.costOf(atom, bound))]!;
    const possible = waiting.filter((atom) => this.costOf(atom, bound) < COST.impossible);
    return possible.find((atom) => argsOf(atom).some((arg) => bound.has(arg))) ?? possible[0] ?? waiting[0]!;
  }

  /**
   * The atoms that can go in one subquery with `first`. They can if no match could take some of them from one
   * endpoint and some from another.
   */
  groupWith(first: Atom, waiting: readonly Atom[], bound: ReadonlySet<Arg>): RemoteGroup {
    const { definitions } = this;
    const isShared = (atom: Atom): boolean => patternOf(atom, this.store).relation.localRows > 0;
    const isAnchored = (atom: Atom): boolean => argsOf(atom).some((arg) => bound.has(arg));
    const goesAlone = (atom: Atom): boolean =>
      isVariable(atom.predicate) || isWordSearch(atom, this.store.terms);
    const atoms = [first];
    const fits = (atom: Atom): boolean => {
      if (atoms.includes(atom) || definitions.isDerived(atom) || goesAlone(atom)) return false;
      // The local matches of a shared atom are joined before the request, which takes a bound variable.
      if (isShared(atom) && (!isAnchored(atom) || atoms.filter(isShared).length >= MOST_SHARED_ATOMS))
        return false;
      const isStar = atoms.every(({ args }) => args[0] === atom.args[0]);
      const joins = variablesOfAtom(atom).some(
        (variable) => !bound.has(variable) && atoms.flatMap(variablesOfAtom).includes(variable),
      );
      const extendsStar = atoms.some(({ args }) => args[0] === atom.args[0] && isVariable(args[0]!));
      const remotes = [...new Set([...atoms, atom].flatMap((each) => definitions.remotesOf(each)))];
      const hasOneHome = remotes.length === 1 || (isStar && describeOtherEntities(remotes));
      return (
        (joins || extendsStar) &&
        hasOneHome &&
        !joinsOnValue([...atoms, atom], bound) &&
        definitions.remotesOf(atom).length > 0
      );
    };
    if (!goesAlone(first) && (!isShared(first) || isAnchored(first))) {
      for (let atom = waiting.find(fits); atom; atom = waiting.find(fits)) atoms.push(atom);
    }
    return { atoms, shared: atoms.length > 1 ? atoms.filter(isShared) : [] };
  }

  private costOf(atom: Atom, bound: ReadonlySet<Arg>): number {
    const { definitions, store } = this;
    const args = argsOf(atom);
    const known = knownColumns(args, bound);
    if (isWordSearch(atom, store.terms)) {
      if (!hasItsWords(atom, bound)) return COST.impossible;
      return known.length === args.length ? COST.wordTest : COST.wordSearch;
    }
    const isDerived = definitions.isDerived(atom);
    if (!isDerived && definitions.remotesOf(atom).length === 0) {
      const isConnected = known.length === args.length || args.some((arg) => bound.has(arg));
      return patternOf(atom, store).relation.fanOut(known) + (isConnected ? 0 : COST.unconnectedLocal);
    }
    if (atom.predicate === definitions.identity?.member)
      return known.length === 0 ? COST.impossible : COST.derived / known.length;
    if (!isSelective(atom, bound, store.terms)) {
      const isClass = isVariable(atom.predicate) || isClassifying(store.terms.text(atom.predicate));
      if (known.length > 0 && !isClass) return COST.byConstant;
      return (isDerived ? COST.unboundDerived : COST.download) / (known.length + 1);
    }
    const cost =
      ((isDerived ? COST.derived : COST.remote) * (known[0] === 0 ? 1 : COST.byObject)) / known.length;
    return args.some((arg) => bound.has(arg)) || known.length === args.length
      ? cost
      : cost + COST.unconnectedLocal;
  }
}

/** A variable that is no subject may be a literal, and an endpoint would not join two spellings of one. */
function joinsOnValue(atoms: readonly Atom[], bound: ReadonlySet<Arg>): boolean {
  const isOpenValue = (arg: Arg): boolean =>
    isVariable(arg) && !bound.has(arg) && atoms.every(({ args }) => args[0] !== arg);
  const values = atoms.map(({ args }) => args[1]!).filter(isOpenValue);
  return new Set(values).size < values.length;
}

/** Whether some IRI that begins with the first text could begin with the second. Wildcards are taken to fit. */
function mayBeginAlike(longer: string, shorter: string): boolean {
  const hasHost = /^[^*]*\/\/[^*/]*\//.test(longer);
  return hasHost
    ? beginsWith(longer, shorter)
    : longer.startsWith(shorter.split('*')[0]!) || shorter.startsWith(longer.split('*')[0]!);
}

/** Whether no subject is described by two of the endpoints. */
function describeOtherEntities(remotes: readonly Remote[]): boolean {
  const overlap = (left: Remote, right: Remote): boolean =>
    (left.entities ?? ['']).some((one) =>
      (right.entities ?? ['']).some((other) => mayBeginAlike(one, other) || mayBeginAlike(other, one)),
    );
  return remotes.every((left, position) =>
    remotes.slice(0, position).every((right) => !overlap(left, right)),
  );
}
