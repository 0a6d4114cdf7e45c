/** Reasoning with rules that invent nodes: each job takes the method that is sure to end. */
import type { Call } from '../calls/call.js';
import type { ImportByQuery } from '../engine/import-by-query.js';
import { type EngineRule, QUERY_ANSWER } from '../engine/program/engine-rule.js';
import { contradictionsIn } from '../engine/proofs/contradictions.js';
import { proofLines } from '../engine/proofs/proof-text.js';
import { TableRules } from '../engine/table-rules.js';
import { SamewiseError } from '../errors.js';
import { isAbout } from '../rules/dependencies.js';
import { innerAtoms, type Rule, triple, variablesOfAtom } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import { CONTRADICTION, RDF_TYPE } from '../terms/vocabulary.js';
import { Analysis, type Method, type Strategy } from './analysis.js';
import { fillTables, rewrittenRules } from './certain-answers.js';
import { chase } from './chase.js';
import { Positions } from './positions.js';

const analyses = new WeakMap<readonly Rule[], Analysis>();

export function analysisOf({ rules, store, prefixes }: Workspace): Analysis {
  if (!analyses.has(rules)) analyses.set(rules, new Analysis(rules, { terms: store.terms, prefixes }));
  return analyses.get(rules)!;
}

/** The other rules keep their places, because derived facts refer to rules by position. */
function lowerPart(base: Workspace, { upper }: Strategy, more: readonly Rule[] = []): Workspace {
  const dropped = new Set(upper.filter(({ generation }) => generation === undefined));
  const rules = base.rules.map((rule) =>
    dropped.has(rule) ? { ...rule, head: [], body: [], existentials: undefined } : rule,
  );
  return base.fresh({ rules: [...rules, ...more], propagation: undefined });
}

/** A workspace for one query, and the way to fill its tables with certain answers. */
export function certainAnswering(
  base: Workspace,
  method: Method | undefined,
  inventedNodes: number,
): { workspace: Workspace; fill: (tables: TableRules, inquiry: ImportByQuery) => Promise<string[]> } {
  const strategy = analysisOf(base).strategy(base.endpoints.length > 0, method);
  const workspace = lowerPart(base, strategy);
  workspace.runtime.inventions.allow(strategy.halts ? Infinity : inventedNodes);
  const fill = async (tables: TableRules, inquiry: ImportByQuery): Promise<string[]> => {
    // Checking the constraints over endpoints would be a download.
    const violated = tables.newTable([]);
    const isChecked = base.endpoints.length === 0 && base.rules.some(({ isConstraint }) => isConstraint);
    const body = [triple(~0, workspace.store.terms.iri(CONTRADICTION), ~1)];
    const check: EngineRule = {
      name: '',
      cause: QUERY_ANSWER,
      variables: ['x', 'y'],
      head: [violated],
      body,
      conditions: [],
    };
    const gaps = await fillTables(
      [...tables.rules, ...(isChecked ? [check] : [])],
      tables.wanted,
      strategy,
      workspace,
      inquiry,
    );
    if (workspace.store.relation(violated.predicate).size > 0) throw await violation(base);
    return gaps;
  };
  return { workspace, fill };
}

/** The chase reaches a contradiction that is entailed, even where it would not end. */
async function violation(base: Workspace): Promise<SamewiseError> {
  const workspace = base.fresh();
  const contradictions = workspace.store.relation(workspace.store.terms.iri(CONTRADICTION));
  await chase(workspace.program.rules, workspace.runtime).run(() => contradictions.size > 0);
  return inconsistency(workspace);
}

export function inconsistency(workspace: Workspace): SamewiseError {
  const lines = contradictionsIn(workspace)
    .proofs.slice(0, 1)
    .flatMap((proof) => proofLines(proof, workspace.prefixes));
  return new SamewiseError(
    'inconsistent',
    'the data violates a constraint',
    [...lines, 'Correct one of these facts or rules.'].join('\n'),
  );
}

const deciders = new WeakMap<Workspace, Workspace>();

/** The workspace that decides identity for the call's own. It is that one, unless rules invent nodes. */
export async function decidingIdentity(call: Call): Promise<Workspace> {
  const base = call.workspace;
  if (base.isBeyondDatalog && !deciders.has(base)) deciders.set(base, await rewrittenForIdentity(base, call));
  return deciders.get(base) ?? base;
}

/**
 * A workspace in which identity questions end. Where the chase may not, its rules give the links between named
 * entities directly. That takes rules that neither read links nor link invented nodes; others get the budget.
 */
async function rewrittenForIdentity(base: Workspace, call: Call): Promise<Workspace> {
  const analysis = analysisOf(base);
  base.runtime.inventions.allow(analysis.whole.fes ? Infinity : call.allowance.budget.inventedNodes);
  const strategy = analysis.strategy(base.endpoints.length > 0);
  const { sameAs, differentFrom } = base.program.identity;
  const links = [sameAs, differentFrom].map((predicate) => triple(~0, predicate, ~1));
  const positions = new Positions(analysis.rules, base.store.terms.iri(RDF_TYPE));
  const affected = positions.affected();
  const linksNodes = links.some((link) =>
    variablesOfAtom(link).some((end) => positions.of(end, [link]).some((position) => affected.has(position))),
  );
  const readsLinks = analysis.rules.some(
    (rule) =>
      !base.program.identity.roleOf(rule) &&
      [...rule.body, ...innerAtoms(rule)].some((atom) => isAbout(atom, new Set([sameAs, differentFrom]))),
  );
  if (analysis.whole.fes || !strategy.halts || linksNodes || readsLinks || base.isUncertain) return base;

  const copying = links.map((link): Rule => ({
    name: '',
    variables: ['x', 'y'],
    head: [link],
    body: [link],
    conditions: [],
  }));
  const rules =
    strategy.method === 'tree'
      ? await entailedLinks(copying, base, strategy, call)
      : await rewrittenRules(copying, strategy, base, []);
  const workspace = lowerPart(
    base,
    strategy.method === 'tree' ? { ...strategy, upper: analysis.rules } : strategy,
    rules.filter(({ name }) => name),
  );
  workspace.runtime.inventions.allow(Infinity);
  return workspace;
}

async function entailedLinks(
  copying: readonly Rule[],
  base: Workspace,
  strategy: Strategy,
  call: Call,
): Promise<Rule[]> {
  const workspace = lowerPart(base, strategy);
  const tables = new TableRules(workspace.store);
  const queries = copying.map((rule): EngineRule => ({
    ...rule,
    cause: QUERY_ANSWER,
    head: [tables.newTable([~0, ~1])],
  }));
  const [gap] = await fillTables(queries, [], strategy, workspace, await call.inquire(workspace));
  if (gap) throw new SamewiseError('limit-exceeded', gap, 'The blocked tree of these rules is large.');
  return queries.map(({ head, body }) => {
    const found = workspace.store.relation(head[0]!.predicate);
    const facts = Array.from({ length: found.size }, (_, row) =>
      triple(found.at(row, 0), body[0]!.predicate, found.at(row, 1)),
    );
    return { name: 'the blocked tree', variables: [], head: facts, body: [], conditions: [] };
  });
}
