import { unique } from '../collections.js';
import type { Allowance } from '../engine/remote.js';
import type { Workspace } from '../sources/workspace.js';
import { usualAddresses } from '../terms/addresses.js';
import type { TermId } from '../terms/dictionary.js';

/** Those of the IRIs that are known to occur in no source. */
export async function occurringNowhere(
  iris: Iterable<TermId>,
  workspace: Workspace,
  allowance: Allowance,
): Promise<Set<TermId>> {
  const { terms } = workspace.store;
  const spellingsOf = (iri: TermId): TermId[] => [
    iri,
    ...(workspace.addresses ? usualAddresses(terms.term(iri).value).map((other) => terms.iri(other)) : []),
  ];
  const asked = unique(iris);
  let unseen = unique(asked.flatMap(spellingsOf)).filter((iri) => !workspace.isLocal(iri));
  for (const endpoint of workspace.endpoints) {
    const mentioned = await endpoint.mentions(
      unseen.map((iri) => terms.text(iri)),
      allowance,
    );
    unseen = unseen.filter((_, position) => mentioned[position] === false);
  }
  const nowhere = new Set(unseen);
  return new Set(asked.filter((iri) => spellingsOf(iri).every((each) => nowhere.has(each))));
}
