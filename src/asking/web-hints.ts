/** What a person should know about the addresses in a question, where the verdict alone would mislead. */
import { unique } from '../collections.js';
import { REDIRECTS } from '../engine/addresses.js';
import { stepsOf } from '../engine/proofs/proof-steps.js';
import type { IdentityClasses } from '../engine/qesq/identity-classes.js';
import type { Workspace } from '../sources/workspace.js';
import { preferredAddress } from '../terms/addresses.js';
import type { TermId } from '../terms/dictionary.js';
import type { Judgement } from './judges.js';
import type { PairQuestion } from './pair-question.js';

export function webHints(
  { left, right }: PairQuestion,
  { verdict, proofs }: Judgement,
  classes: IdentityClasses,
  workspace: Workspace,
): string[] {
  const { store, prefixes, addresses } = workspace;
  const show = (term: TermId): string => prefixes.show(store.terms.term(term));
  if (addresses && proofs.same) {
    return stepsOf(proofs.same)
      .filter(({ fact }) => fact.predicate.value === REDIRECTS)
      .map(
        ({ fact }) =>
          `this rests on the redirect from ${prefixes.show(fact.subject)}, which says less than owl:sameAs`,
      );
  }
  if (verdict !== 'unknown') return [];
  const members = unique(
    [left, right].flatMap((entity) =>
      classes.classNumber(entity) < 0
        ? [entity, addresses?.entityAt(entity) ?? entity]
        : classes.membersOf(entity),
    ),
  ).filter((member) => store.terms.isIri(member));
  if (!addresses) {
    return members.flatMap((member) => {
      const iri = store.terms.term(member).value;
      const preferred = preferredAddress(iri) ?? iri;
      // Endpoints hold many such spellings. Only one that the user wrote is likely to be the cause.
      const isTheUsers = member === left || member === right || workspace.isLocal(member);
      return preferred !== iri && isTheUsers
        ? `${show(member)} is another spelling of <${preferred}>; add the rule set "web" (-r web) to make them one`
        : [];
    });
  }
  return members.flatMap((member) =>
    addresses
      .redirectsOf(member)
      .filter(
        (target) =>
          classes.classNumber(member) < 0 || classes.classNumber(target) !== classes.classNumber(member),
      )
      .map(
        (target) =>
          `${show(member)} redirects to ${show(target)}, but is no form of its name, and may be a member or a part of it; the redirect was not followed`,
      ),
  );
}
