/** Shapes of join that defeat a fixed order of atoms. */
import { Random } from '../../random.js';
import { rule, Workload } from './workload.js';

/** Two fifths of the edges join one hub, both ways, to every node. The rest are random. */
export function triangles(edges: number, seed: number): Workload {
  const random = new Random(seed);
  const nodes = edges / 5;
  const workload = new Workload(`triangles-${edges}`, [
    rule('?x triangle ?y', '?x edge ?y', '?y edge ?z', '?z edge ?x'),
  ]);
  for (let node = 1; node <= nodes; node++) {
    workload.add('data', 'hub', 'edge', `n${node}`);
    workload.add('data', `n${node}`, 'edge', 'hub');
  }
  while (workload.size < edges)
    workload.add('data', `n${random.between(1, nodes)}`, 'edge', `n${random.between(1, nodes)}`);
  return workload.close();
}

/** Andersen's analysis, of statements `y = &x`, `y = x`, `y = *x` and `*y = x`. */
export function pointsTo(variables: number, statements: number, seed: number): Workload {
  const random = new Random(seed);
  const workload = new Workload('points-to', [
    rule('?y pointsTo ?x', '?y addressOf ?x'),
    rule('?y pointsTo ?x', '?y assign ?z', '?z pointsTo ?x'),
    rule('?y pointsTo ?w', '?y load ?x', '?x pointsTo ?z', '?z pointsTo ?w'),
    rule('?z pointsTo ?w', '?y store ?x', '?y pointsTo ?z', '?x pointsTo ?w'),
  ]);
  const kinds = Object.entries({ addressOf: 10, assign: 15, load: 4, store: 4 }).flatMap(([kind, share]) =>
    Array<string>(share).fill(kind),
  );
  const variable = (): string => `v${random.between(1, variables)}`;
  while (workload.size < statements) workload.add('data', variable(), random.pick(kinds), variable());
  return workload.close();
}

/** A random tree of pairs, which a user's own two rules close into one class. */
export function equivalenceClass(size: number, seed: number): Workload {
  const random = new Random(seed);
  const workload = new Workload('equivalence', [
    rule('?x related ?y', '?x pair ?y'),
    rule('?y related ?x', '?x related ?y'),
    rule('?x related ?z', '?x related ?y', '?y related ?z'),
  ]);
  for (let member = 1; member < size; member++)
    workload.add('data', `m${member}`, 'pair', `m${random.between(0, member - 1)}`);
  return workload.close();
}

/** Each node's parent is a random earlier node. */
export function sameGeneration(nodes: number, seed: number): Workload {
  const random = new Random(seed);
  const workload = new Workload('generations', [
    rule('?x sameGeneration ?y', '?x parent ?p', '?y parent ?p'),
    rule('?x sameGeneration ?y', '?x parent ?a', '?a sameGeneration ?b', '?y parent ?b'),
  ]);
  for (let node = 1; node < nodes; node++)
    workload.add('data', `n${node}`, 'parent', `n${random.between(0, node - 1)}`);
  return workload.close();
}
