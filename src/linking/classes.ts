/** All sameAs links of the user's entities: the class of each is grown, and then checked for a conflict. */
import { type Call, entityOf } from '../calls/call.js';
import { type Completeness, type Totals, totalsOf } from '../calls/totals.js';
import { NOT_OWN } from '../clustering/evidence.js';
import { type KnownMember, knownMembers } from '../clustering/gathering.js';
import { unique } from '../collections.js';
import type { ImportByQuery, Question } from '../engine/import-by-query.js';
import type { Proof } from '../engine/proofs/proof.js';
import { Prover } from '../engine/proofs/prover.js';
import { wavesOf } from '../engine/waves.js';
import { withoutAliases } from '../entities/aliases.js';
import { hubWarnings, type Merged } from '../entities/hubs.js';
import { compareLinks, type Link, sortedLinks } from '../entities/link.js';
import { ownEntities } from '../entities/own-entities.js';
import { decidingIdentity } from '../existential/index.js';
import { triple } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { factory, toText } from '../terms/term-text.js';
import { type Conflict, groundsIn, type LinkRun, sortedConflicts } from './links.js';
import type { EvidenceRequest } from './options.js';
import {
  aliasesToKeep,
  beginsIn,
  type Membership,
  membershipOf,
  type Target,
  targetNamed,
} from './target.js';

/** An identity class of more than one, as it is if everything uncertain holds. */
export interface IdentityClass extends Merged {
  readonly entity: TermId;
  readonly hasDifference: boolean;
  members(): KnownMember[];
}

export interface Exploration extends Completeness {
  readonly entities: number;
  readonly workspace: Workspace;
  readonly inquiry: ImportByQuery;
  readonly classes: readonly IdentityClass[];
  readonly mayLackLinks: LinkRun['mayLackLinks'];
  readonly ranks: ReadonlyMap<TermId, number>;
  /** The classes of further entities, even if they are alone in them. It may be a later call's work. */
  classesOf(
    iris: readonly string[],
    call: Call,
  ): Promise<Partial<Totals> & { classes: IdentityClass[]; gaps: string[] }>;
}

export async function exploreClasses(request: EvidenceRequest, call: Call): Promise<Exploration> {
  const { from, onProgress } = request;
  const base = call.workspace;
  const type = request.class === undefined ? undefined : entityOf(request.class, base);
  const to = request.to === undefined ? undefined : targetNamed(request.to, base);
  const keptAliases = to && !base.isBeyondDatalog && aliasesToKeep(to, base);
  // Its tables lack some aliases, so no later call may use them.
  const workspace = keptAliases ? base.fresh({ keptAliases }) : await decidingIdentity(call);
  const inquiry = await call.inquire(workspace);
  const { qesq } = inquiry;
  const { store, program, prefixes } = workspace;
  const { differentFrom } = program.identity;
  const own = await ownEntities(type, from, workspace, inquiry);
  // The user's own data may hold the target too. Its entities are then the far ends of links.
  const outside = to && [...own.ranks].filter(([entity]) => !beginsIn(to, store.terms.term(entity).value));
  const ranks = outside?.length ? new Map(outside) : own.ranks;
  const entities = [...ranks.keys()];
  const questions: Question[] = [];
  const askAbout = (some: readonly TermId[], ask: (goal: number, entity: TermId) => void): Promise<void> => {
    const question = inquiry.openQuestion();
    for (const entity of some) ask(question.goal, entity);
    questions.push(question);
    return inquiry.solve([question]);
  };
  for (const wave of wavesOf(entities, onProgress))
    await askAbout(wave, (goal, entity) => qesq.explore(goal, entity));
  const oneOfEach = new Map(entities.map((entity) => [qesq.classes.classNumber(entity), entity]));
  const linked = [...oneOfEach.values()].filter((entity) => qesq.classes.membersOf(entity).length > 1);
  // A difference between any two members makes each different from itself.
  await askAbout(linked, (goal, entity) => qesq.ask(goal, triple(entity, differentFrom, entity)));
  onProgress?.(entities.length, entities.length);

  const gaps = [...new Set([...own.gaps, ...questions.flatMap(inquiry.gaps())])];
  const nothing =
    type === undefined
      ? 'there are no entities to link'
      : `no entity has the class ${prefixes.show(store.terms.term(type))}`;
  const isWanted = to ? membershipOf(to, workspace) : undefined;
  const classOf = (entity: TermId): IdentityClass => {
    const members = qesq.classes.membersOf(entity);
    return {
      entity,
      own: members.filter((member) => ranks.has(member)),
      size: members.length,
      hasDifference: store.rowOf([entity, differentFrom, entity]) >= 0,
      members(): KnownMember[] {
        const shown = new Set(withoutAliases(members, ranks, isWanted, workspace));
        return knownMembers(
          members,
          ranks,
          (member) => shown.has(member) && (isWanted?.(member) ?? true),
          workspace,
        );
      },
    };
  };
  const classes = linked.map(classOf);
  const isDoubtful = inquiry.doubts();
  return {
    ranks,
    async classesOf(iris, later): ReturnType<Exploration['classesOf']> {
      const asking = later === call ? inquiry : await later.inquire(workspace);
      const question = asking.openQuestion();
      const ids = iris.map((iri) => store.terms.iri(iri));
      for (const entity of ids) qesq.explore(question.goal, entity);
      await asking.solve([question]);
      workspace.runtime.meter.liftDeadline();
      const explored = ids.filter((entity) => qesq.classes.classNumber(entity) >= 0);
      const distinct = new Map(explored.map((entity) => [qesq.classes.classNumber(entity), entity]));
      return {
        classes: [...distinct.values()].map(classOf),
        gaps: unique(asking.gaps()(question)),
        ...totalsOf(asking),
      };
    },
    mayLackLinks: (iri): boolean => {
      const entity = store.terms.iri(iri);
      return ranks.has(entity) ? isDoubtful(qesq.classes.explore(entity)) : own.gaps.length > 0;
    },
    classes: isWanted
      ? classes.filter(({ entity }) => qesq.classes.membersOf(entity).some(isWanted))
      : classes,
    workspace,
    inquiry,
    entities: entities.length,
    complete: gaps.length === 0,
    warnings:
      entities.length + gaps.length === 0
        ? [nothing]
        : [...gaps, ...missedTarget(classes, to, isWanted, inquiry, workspace)],
  };
}

/** Links that all lead elsewhere suggest a misspelt target, and should not pass for no links. */
function missedTarget(
  classes: readonly IdentityClass[],
  to: Target | undefined,
  isWanted: Membership | undefined,
  { qesq }: ImportByQuery,
  { store, prefixes }: Workspace,
): string[] {
  const members = isWanted ? classes.flatMap(({ entity }) => qesq.classes.membersOf(entity)) : [];
  if (members.length === 0 || members.some(isWanted!)) return [];
  const example = members.find((member) => !classes[0]!.own.includes(member)) ?? members[1]!;
  return [
    `no link leads into ${to!.name}, but some lead elsewhere, as to ${prefixes.show(store.terms.term(example))}`,
  ];
}

/** Where nothing is uncertain. Any link of a class that holds a difference may be the wrong one. */
export function certainLinks(exploration: Exploration): LinkRun {
  const { classes, workspace, inquiry, mayLackLinks, entities, complete, warnings } = exploration;
  const { store, program } = workspace;
  const prover = new Prover(workspace);
  const linksOf = (found: IdentityClass): Link[] => {
    const members = found.members().map((member) => ({ ...member, term: factory.namedNode(member.iri) }));
    return members.flatMap((left, position) =>
      left.rank === NOT_OWN
        ? []
        : members
            .slice(position + 1)
            .filter(({ isWanted }) => isWanted)
            .map((right) => ({ left: left.term, right: right.term })),
    );
  };
  const conflicts = classes
    .filter(({ hasDifference }) => hasDifference)
    .map((found): Conflict => {
      const different = originOf(
        prover.prove([found.entity, program.identity.differentFrom, found.entity]),
        workspace,
      );
      const { subject: left, object: right } = different.fact;
      const same = prover.proveSame(store.terms.intern(toText(left)), store.terms.intern(toText(right)));
      return { left, right, proofs: { same, different }, withheld: linksOf(found).sort(compareLinks) };
    });
  const result = {
    links: sortedLinks(classes.filter(({ hasDifference }) => !hasDifference).map(linksOf)),
    review: [],
    declined: [],
    conflicts: sortedConflicts(conflicts),
    entities,
    complete,
    warnings: [...warnings, ...hubWarnings(classes, workspace)],
    ...totalsOf(inquiry),
  };
  const groundsOf = ({ left, right }: Link): string =>
    groundsIn(prover.proveSame(store.terms.iri(left.value), store.terms.iri(right.value)), workspace);
  return { result, workspace, groundsOf, mayLackLinks };
}

/** The difference that the identity rules carried round the class. */
function originOf(proof: Proof, { program }: Workspace): Proof {
  const { carryLeft, carryRight, differentSymmetry } = program.identity.names;
  let origin = proof;
  while ('rule' in origin && [carryLeft, carryRight, differentSymmetry].includes(origin.rule)) {
    const premise = origin.premises.find(({ fact }) => fact.predicate.equals(proof.fact.predicate));
    if (!premise) break;
    origin = premise;
  }
  return origin;
}
