import { propagateFacts, type Propagation } from '../engine/fact-propagation.js';
import type { Allowance } from '../engine/remote.js';
import type { Knowledge, Workspace } from '../sources/workspace.js';

export interface Compiled extends Knowledge {
  readonly propagation: Propagation;
}

/** Saturates the workspace's own store, and so uses the workspace up. */
export async function compiled(workspace: Workspace, allowance: Allowance): Promise<Compiled> {
  const { store, rules, prefixes, program, runtime, endpoints } = workspace;
  await workspace.probe(allowance);
  runtime.meter.start(Infinity, allowance.cancellation);
  const propagation = await propagateFacts(program, runtime, endpoints);

  const read = new Set([
    ...workspace.predicatesInUse,
    ...propagation.residualRules.flatMap(({ body }) => body.map(({ predicate }) => predicate)),
  ]);
  for (const predicate of read) if (predicate >= 0) store.relation(predicate).indexEachColumn();
  return { store, rules, prefixes, propagation };
}
