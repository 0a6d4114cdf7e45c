/** What the rules link an entity to, and how surely. */
import { ask, type AskRequest } from '../asking/index.js';
import type { Call } from '../calls/call.js';
import { unique } from '../collections.js';
import { withoutAliases } from '../entities/aliases.js';
import { localSubjects } from '../entities/own-entities.js';
import type { Found } from '../entities/records.js';
import { decidingIdentity } from '../existential/index.js';
import { membershipOf } from '../linking/index.js';
import { Weigher } from '../probability/weigher.js';
import { triple } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { Catalogue } from './catalogue.js';

export interface Linked {
  readonly iri: string;
  readonly probability: number;
  readonly verdict: 'same' | 'doubtful' | 'different';
  /** Whether a source says more of it than what it is the same as. */
  readonly isDescribed: boolean;
}

const oddsOf = (probability: number): number => probability / Math.max(1 - probability, Number.EPSILON);

function isDescribed(iri: string, { store, program, addresses }: Workspace): boolean {
  return [...store.properties.keys()].some(
    (predicate) =>
      predicate !== program.identity.sameAs &&
      predicate !== addresses?.predicate &&
      store.objectsOf(store.terms.iri(iri), predicate).length > 0,
  );
}

/** Through every link and difference, as `ask` judges a pair. */
export async function provedLinks(
  subject: string,
  request: AskRequest,
  catalogue: Catalogue,
  call: Call,
): Promise<Found<Linked>> {
  const workspace = await decidingIdentity(call);
  const { terms } = workspace.store;
  const inquiry = await call.inquire(workspace);
  const question = inquiry.openQuestion();
  inquiry.qesq.explore(question.goal, terms.iri(subject));
  await inquiry.solve([question]);
  const gaps = inquiry.gaps()(question);
  const isWanted = catalogue.target && membershipOf(catalogue.target, workspace);
  const members = inquiry.qesq.classes.membersOf(terms.iri(subject));
  const others = withoutAliases(members, localSubjects(catalogue.workspace), isWanted, workspace)
    .filter((member) => terms.isIri(member) && (isWanted?.(member) ?? true))
    .map((member) => terms.iriOf(member))
    .filter((iri) => iri !== subject);
  const { answers } = await ask(
    others.map((iri) => [`<${subject}>`, `<${iri}>`]),
    request,
    call,
  );
  return {
    items: answers.map(({ right: { value: iri }, verdict, probability = 1 }) => ({
      iri,
      probability,
      verdict: verdict === 'same' ? verdict : verdict === 'unknown' ? 'doubtful' : 'different',
      isDescribed: isDescribed(iri, workspace),
    })),
    gaps: unique([...gaps, ...answers.flatMap(({ complete, warnings }) => (complete ? [] : warnings))]),
  };
}

/**
 * A model's score of each candidate on its own. Scores are not independent, so a way through the user's other rows
 * would count one likeness twice.
 */
export async function scoredLinks(
  subject: string,
  { threshold, maxBranches, oneToOne }: AskRequest,
  call: Call,
): Promise<Found<Linked>> {
  const workspace = call.workspace.fresh({ hasIdentityRules: false });
  const { store, program } = workspace;
  const [entity, { sameAs }] = [store.terms.iri(subject), program.identity];
  const inquiry = await call.inquire(workspace);
  const question = inquiry.openQuestion();
  inquiry.qesq.ask(question.goal, triple(entity, sameAs, ~0));
  await inquiry.solve([question]);
  const weigher = new Weigher(workspace, false, maxBranches);
  const scores = new Map<string, number>();
  for (const other of store.objectsOf(entity, sameAs))
    if (other !== entity && store.terms.isIri(other))
      scores.set(store.terms.iriOf(other), (await weigher.weigh([entity, sameAs, other])).probability);
  // Where a row has one counterpart at most, its candidates exclude each other, and share the odds.
  const allOdds = [...scores.values()].reduce((sum, probability) => sum + oddsOf(probability), 1);
  const items = Array.from(scores, ([iri, probability]): Linked => {
    const share = oneToOne && scores.size > 1 ? oddsOf(probability) / allOdds : probability;
    return { iri, probability, verdict: share >= threshold ? 'same' : 'doubtful', isDescribed: true };
  });
  return { items, gaps: inquiry.gaps()(question) };
}
