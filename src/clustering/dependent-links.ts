/** Where a rule concludes a link from another link, a decision on one pair bears on others. */
import type { PairDecisions } from '../calls/call.js';
import { stepsOf } from '../engine/proofs/proof-steps.js';
import type { Proof } from '../engine/proofs/proof.js';
import { affectedBy, isAbout } from '../rules/dependencies.js';
import { innerAtoms } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { SAME_AS } from '../terms/vocabulary.js';

export function linksRestOnLinks({ program }: Workspace): boolean {
  const { identity } = program;
  const links = new Set([identity.sameAs, identity.differentFrom]);
  const rules = program.rules
    .filter((rule) => !identity.roleOf(rule))
    .map((rule) => ({ ...rule, body: [...rule.body, ...innerAtoms(rule)] }));
  const affected = affectedBy(links, rules);
  return rules.some(
    ({ head, body }) =>
      head.some((atom) => isAbout(atom, links)) && body.some((atom) => isAbout(atom, affected)),
  );
}

export const restsOnRejection = (proof: Proof, decisions: PairDecisions): boolean =>
  stepsOf(proof).some(
    ({ fact: { subject, predicate, object } }) =>
      predicate.value === SAME_AS && decisions.on(subject.value, object.value) === 'reject',
  );
