import type { Call } from '../calls/call.js';
import { propagateFacts, type Propagation } from '../engine/fact-propagation.js';
import { partialInstances } from '../engine/partial-instances.js';
import { modelDeclarations, prefixDeclarations, RulePrinter } from '../rules/print.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { writeSnapshot } from '../sources/snapshot/snapshot.js';
import type { Knowledge, Workspace } from '../sources/workspace.js';

export interface Compiled extends Knowledge {
  readonly propagation: Propagation;
}

/** Saturates the workspace's own store, and so uses the workspace up. */
async function compiled({ workspace, allowance }: Call): Promise<Compiled> {
  const { store, rules, prefixes, program, runtime, endpoints } = workspace;
  await workspace.probe(allowance);
  runtime.meter.start(allowance.budget.seconds, allowance.cancellation);
  const propagation = await propagateFacts(program, runtime, endpoints);
  runtime.meter.liftDeadline();

  const read = new Set([
    ...workspace.predicatesInUse,
    ...propagation.residualRules.flatMap(({ body }) => body.map(({ predicate }) => predicate)),
  ]);
  for (const predicate of read) if (predicate >= 0) store.relation(predicate).indexEachColumn();
  return { store, rules, prefixes, propagation };
}

/** Without a file, no snapshot is written. */
export function compile(file: string | undefined, call: Call): Promise<Compiled> {
  if (file === undefined) return compiled(call);
  return writeWhole(file, async (write) => {
    const knowledge = await compiled(call);
    await writeSnapshot({ ...knowledge, inputs: call.inputs, endpoints: call.endpoints }, file, write);
    return knowledge;
  });
}

export function* ruleTexts(
  propagation: Propagation,
  { program, runtime, store, prefixes }: Workspace,
): Generator<string> {
  yield prefixDeclarations(prefixes) + modelDeclarations(propagation.residualRules, prefixes);
  for (const rule of partialInstances(propagation, program, runtime))
    yield `\n${new RulePrinter(store.terms, prefixes, rule.variables).rule(rule)}\n`;
}
