/** The entities that `link` starts from. */
import type { ImportByQuery } from '../engine/import-by-query.js';
import type { ExternalSubquery, Key } from '../engine/remote.js';
import { SamewiseError } from '../errors.js';
import { triple } from '../rules/rule.js';
import type { Endpoint } from '../sources/endpoints/endpoint.js';
import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import { iriText, isIri } from '../terms/term-text.js';
import { RDF_TYPE } from '../terms/vocabulary.js';
import { didYouMean } from '../wording.js';

export interface OwnEntities {
  /** In a link, the entity with the lower rank comes first. */
  readonly ranks: ReadonlyMap<TermId, number>;
  /** Why some may be missing. */
  readonly gaps: readonly string[];
}

const subjects = new WeakMap<Workspace, ReadonlyMap<TermId, number>>();

/** The subjects of the stated facts, ranked by their first source. One that has nothing but links comes last. */
export function localSubjects(workspace: Workspace): ReadonlyMap<TermId, number> {
  const { store, program, own, addresses } = workspace;
  if (subjects.has(workspace)) return subjects.get(workspace)!;
  const ranks = new Map<TermId, number>();
  subjects.set(workspace, ranks);
  const lowest = new Int32Array(store.terms.size).fill(2 ** 31 - 1);
  for (const [predicate, relation] of store.properties) {
    if (predicate === addresses?.predicate) continue;
    const isLink = predicate === program.identity.sameAs || predicate === program.identity.differentFrom;
    for (let row = 0; row < relation.localRows; row++) {
      const subject = relation.at(row, 0);
      const cause = relation.history.causeOf(row);
      const rank = ~cause + (isLink ? store.sources.length : 0);
      if (cause >= 0 || ~cause >= own.sources || rank >= lowest[subject]!) continue;
      lowest[subject] = rank;
      if (store.terms.isIri(subject)) ranks.set(subject, rank);
    }
  }
  return ranks;
}

async function localEntities(
  ranks: ReadonlyMap<TermId, number>,
  type: TermId | undefined,
  inquiry: ImportByQuery,
): Promise<OwnEntities> {
  if (type === undefined) return { ranks, gaps: [] };
  const { qesq } = inquiry;
  const typing = qesq.store.terms.iri(RDF_TYPE);
  const isMember = (entity: TermId): boolean => qesq.store.rowOf([entity, typing, type]) >= 0;
  const question = inquiry.openQuestion();
  if (qesq.definitions.isDerived(triple(~0, typing, type))) {
    for (const entity of ranks.keys())
      if (!isMember(entity)) qesq.ask(question.goal, triple(entity, typing, type));
    await inquiry.solve([question]);
  }
  return {
    ranks: new Map([...ranks].filter(([entity]) => isMember(entity))),
    gaps: inquiry.gaps()(question),
  };
}

/** The members of the class, or else the subjects of what the rules read. They are listed whatever their number. */
async function remoteEntities(
  endpoint: Endpoint,
  type: TermId | undefined,
  workspace: Workspace,
  inquiry: ImportByQuery,
): Promise<OwnEntities> {
  const { terms } = workspace.store;
  const listing = (predicate: string, key: Key): [ExternalSubquery, Key[]] => [
    {
      patterns: [[key.length, predicate, 1 - key.length]],
      keyCount: key.length,
      variableCount: 2,
      isDownload: false,
    },
    [key],
  ];
  const served = workspace.predicatesInUse
    .map((predicate) => terms.text(predicate))
    .filter((text) => endpoint.serves(text));
  const listings =
    type === undefined
      ? served.map((text) => listing(text, []))
      : [listing(iriText(RDF_TYPE), [terms.text(type)])];
  const answers = (
    await Promise.all(listings.map(([subquery, keys]) => endpoint.answer(subquery, keys, inquiry.allowance)))
  ).flat();
  for (const { facts } of answers) inquiry.adopt(facts, endpoint);
  const listed = answers.flatMap(({ facts }) => facts.map(([subject]) => subject)).filter(isIri);
  return {
    ranks: new Map(listed.map((subject) => [terms.intern(subject), 0])),
    gaps: answers.flatMap(({ failure }) => (failure === undefined ? [] : [`${endpoint.name}: ${failure}`])),
  };
}

/** Without `from`, they are those of the local data, or where there is none, of the first endpoint. */
export function ownEntities(
  type: TermId | undefined,
  from: string | undefined,
  workspace: Workspace,
  inquiry: ImportByQuery,
): Promise<OwnEntities> {
  const { endpoints } = workspace;
  const ranks = localSubjects(workspace);
  const home =
    from === undefined
      ? ranks.size === 0
        ? endpoints[0]
        : undefined
      : endpoints.find(({ name }) => name === from);
  if (from !== undefined && !home) {
    const names = endpoints.map(({ name }) => name);
    throw new SamewiseError(
      'invalid-argument',
      `there is no endpoint "${from}"`,
      `${didYouMean(from, names)}Use a name from "endpoints".`,
    );
  }
  return home ? remoteEntities(home, type, workspace, inquiry) : localEntities(ranks, type, inquiry);
}
