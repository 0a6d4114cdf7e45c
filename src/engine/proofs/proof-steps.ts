import type { Proof } from './proof.js';

/** Each step of a proof once, the conclusion first. */
export function stepsOf(proof: Proof): Proof[] {
  const steps = new Set([proof]);
  for (const step of steps) if ('premises' in step) for (const premise of step.premises) steps.add(premise);
  return [...steps];
}
