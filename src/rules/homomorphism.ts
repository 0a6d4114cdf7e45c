/** Homomorphisms between the small sets of atoms in rules and queries. Data goes through the join instead. */
import { type Arg, type Atom, isVariable } from './rule.js';

export type Mapping = ReadonlyMap<Arg, Arg>;

/** The mapping, extended so that `from` becomes `to`. The variables of `to` count as constants. */
export function matchArgs(from: readonly Arg[], to: ArrayLike<Arg>, mapping: Mapping): Mapping | undefined {
  if (from.length !== to.length) return undefined;
  let extended: Map<Arg, Arg> | undefined;
  for (let position = 0; position < from.length; position++) {
    const arg = from[position]!;
    const image = isVariable(arg) ? (extended ?? mapping).get(arg) : arg;
    if (image === undefined) (extended ??= new Map(mapping)).set(arg, to[position]!);
    else if (image !== to[position]) return undefined;
  }
  return extended ?? mapping;
}

export function matchAtom(from: Atom, to: Atom, mapping: Mapping): Mapping | undefined {
  if (!isVariable(from.predicate))
    return from.predicate === to.predicate ? matchArgs(from.args, to.args, mapping) : undefined;
  return matchArgs([from.predicate, ...from.args], [to.predicate, ...to.args], mapping);
}

/** A way to map each atom of `from` to one of `to` that extends `start`, and that is acceptable. */
export function homomorphism(
  from: readonly Atom[],
  to: readonly Atom[],
  start: Mapping = new Map(),
  accepts?: (mapping: Mapping) => boolean,
): Mapping | undefined {
  if (from.length === 0) return !accepts || accepts(start) ? start : undefined;
  // The atom with the fewest images goes first.
  let next: { atom: Atom; images: Mapping[] } | undefined;
  for (const atom of from) {
    const images: Mapping[] = [];
    for (const target of to) {
      const image = matchAtom(atom, target, start);
      if (image) images.push(image);
    }
    if (!next || images.length < next.images.length) next = { atom, images };
    if (images.length <= 1) break;
  }
  const rest = from.filter((atom) => atom !== next!.atom);
  for (const image of next!.images) {
    const found = homomorphism(rest, to, image, accepts);
    if (found) return found;
  }
  return undefined;
}
