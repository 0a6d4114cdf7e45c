import type * as RDF from '@rdfjs/types';
import pLimit, { type LimitFunction } from 'p-limit';
import type { ImportByQuery } from '../engine/import-by-query.js';
import { Allowance } from '../engine/remote.js';
import { SamewiseError } from '../errors.js';
import type { Answer, Answers } from '../asking/answer.js';
import type { Pair } from '../asking/ask.js';
import { type Check, Checker } from '../checking/check.js';
import type { LinkRequest } from '../linking/classes.js';
import { aliasesToKeep, type Target, targetNamed } from '../linking/target.js';
import { answerText } from '../engine/proofs/proof-text.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { writeSnapshot } from '../sources/snapshot/snapshot.js';
import type { Knowledge, Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';
import type {
  AskOptions,
  BoundedModule,
  BoundedModuleOptions,
  PrismModule,
  PrismModuleOptions,
  CallOptions,
  Iri,
  LearnOptions,
  LearnResult,
  LinkOptions,
  QueryOptions,
  QueryResult,
  RewriteOptions,
  Rewriting,
  Samewise,
  SaturateOptions,
  ScoredLinks,
} from './api.js';
import { type Compiled, compiled } from '../compiling/compile.js';
import { decided, type Setup } from './setup.js';
import { traced } from '../calls/trace.js';
import { checkProbability } from './arguments.js';
import {
  type Batch,
  newOutcome,
  type Outcome,
  saturated,
  triplesOf,
  withAnnotations,
} from '../saturating/saturate.js';
import type { RuleAnalysis } from '../existential/report.js';
import { askAndProve, withWebRules } from './asking.js';
import { Decisions } from '../reviewing/decisions.js';

/** The library. What it has beyond `Samewise` is for our own front ends. */
export class Instance implements Samewise {
  readonly workspace: Workspace;
  /** For queries, which bring no identity rules. */
  private plain: Workspace | undefined;
  /** For `ask`, where the user gives no rules. */
  private web: Workspace | undefined;
  private deciding: Workspace | undefined;
  private readonly inTurn: LimitFunction = pLimit(1);

  /** An instance that serves only one call need not copy its facts before saturating them. */
  constructor(
    readonly setup: Setup,
    private readonly isSingleUse: boolean = false,
  ) {
    this.workspace = setup.workspace;
  }

  async ask(left: Iri, right: Iri, options?: AskOptions): Promise<Answer> {
    return (await this.askAll([[left, right]], options)).answers[0]!;
  }

  async askAll(pairs: Iterable<readonly [Iri, Iri]>, options: AskOptions = {}): Promise<Answers> {
    const { settings } = this.setup;
    const { goal, threshold = settings.threshold, maxBranches = settings.maxBranches } = options;
    checkProbability('the threshold', threshold);
    if (goal !== undefined && !['same', 'different'].includes(goal)) {
      throw new SamewiseError(
        'invalid-argument',
        `unknown goal "${goal}"`,
        'A goal is "same" or "different".',
      );
    }
    const entities = Array.from(pairs, ([left, right]): Pair => [this.entity(left), this.entity(right)]);
    return this.spending(options, async (allowance) => {
      const web =
        this.workspace.rules.length === 0 &&
        settings.web !== false &&
        (this.web ??= await withWebRules(this.setup));
      return askAndProve(
        entities,
        { goal, threshold, maxBranches },
        web || this.workspace,
        web || (await this.decider(allowance)),
        (workspace) => inquire(workspace, allowance, options),
      );
    });
  }

  format(answer: Answer): string {
    return answerText(answer, this.workspace.prefixes);
  }

  async link(options: LinkOptions = {}): Promise<ScoredLinks> {
    const request = this.linkRequest(options);
    return (await import('../linking/link.js')).link(options, request, this.setup, (work) =>
      this.inquiring(options, work, request.to),
    );
  }

  async learn(options: LearnOptions = {}): Promise<LearnResult> {
    if (this.setup.decisions.size > 0) return this.undecided().learn(options);
    return (await import('../linking/link.js')).learnWeights(
      options,
      this.linkRequest(options),
      this.setup,
      (work) => this.inquiring(options, work),
    );
  }

  async *saturate(options: SaturateOptions = {}): AsyncGenerator<RDF.Quad> {
    const { terms } = this.workspace.store;
    const outcome = newOutcome();
    for await (const batch of withAnnotations(this.closure(options, outcome), terms))
      yield* triplesOf(batch).map((fact) => terms.quad(fact));
    if (outcome.gaps.length > 0)
      throw new SamewiseError(
        'limit-exceeded',
        outcome.gaps.join('; '),
        'The facts so far are true, but are not all.',
      );
  }

  closure(options: SaturateOptions, outcome: Outcome): AsyncGenerator<Batch> {
    const { settings, warn } = this.setup;
    if (this.workspace.endpoints.length > 0)
      warn('saturate covers the local data only, and asks no endpoint');
    return saturated(
      this.disposable(),
      {
        ...options,
        maxBranches: options.maxBranches ?? settings.maxBranches,
        inventedNodes: options.inventedNodes ?? this.setup.budget.inventedNodes,
      },
      outcome,
    );
  }

  async query(text: string, options: QueryOptions = {}): Promise<QueryResult> {
    const { query } = await import('../querying/query.js');
    return this.spending(options, (allowance) =>
      query(
        text,
        options,
        (this.plain ??= this.disposable({ hasIdentityRules: false })),
        allowance.budget.inventedNodes,
        (workspace) => inquire(workspace, allowance, options),
      ),
    );
  }

  async rewrite(text: string, options: RewriteOptions = {}): Promise<Rewriting[]> {
    const { rewrite } = await import('../existential/rewrite.js');
    return this.spending(options, () => rewrite(text, options, this.workspace));
  }

  async analyze(): Promise<RuleAnalysis> {
    return (await import('../existential/report.js')).analyse(this.workspace);
  }

  async boundedModule(options: BoundedModuleOptions): Promise<BoundedModule> {
    const { boundedModule } = await import('../modules/bounded-module.js');
    const [roots, properties] = [options.roots, options.properties].map((iris) =>
      iris.map((iri) => this.entity(iri)),
    );
    return this.spending(options, (allowance) =>
      boundedModule(options, roots!, properties!, this.workspace, allowance, (workspace) =>
        inquire(workspace, allowance, options),
      ),
    );
  }

  async prismModule(options: PrismModuleOptions): Promise<PrismModule> {
    return (await import('../modules/bounded-module.js')).preservingModule(options, this.setup);
  }

  async compile(file: string, options: CallOptions = {}): Promise<void> {
    await this.precompile(file, options);
  }

  precompile(file: string | undefined, options: CallOptions): Promise<Compiled> {
    const { inputs, endpoints, decisions } = this.setup;
    if (decisions.size > 0) return this.undecided().precompile(file, options);
    return this.spending(options, (allowance) => {
      if (file === undefined) return compiled(this.disposable(), allowance);
      return writeWhole(file, async (write) => {
        const knowledge = await compiled(this.disposable(), allowance);
        await writeSnapshot({ ...knowledge, inputs, endpoints }, file, write);
        return knowledge;
      });
    });
  }

  check(options: CallOptions = {}): Promise<Check> {
    return this.spending(options, (allowance) => new Checker(this.workspace.fresh(), allowance).check());
  }

  entity(iri: Iri): TermId {
    const { store, prefixes } = this.workspace;
    if (typeof iri !== 'string' && (iri as RDF.Term | undefined)?.termType !== 'NamedNode') {
      throw new SamewiseError(
        'invalid-term',
        'an entity must be an IRI',
        'Give a string or an RDF/JS NamedNode.',
      );
    }
    return store.terms.iri(typeof iri === 'string' ? prefixes.expand(iri) : iri.value);
  }

  private linkRequest({ class: type, from, to, onProgress }: LinkOptions): LinkRequest {
    return {
      type: type === undefined ? undefined : this.entity(type),
      from,
      to: to === undefined ? undefined : targetNamed(to, this.workspace),
      onProgress,
    };
  }

  /** The same without the review decisions. */
  undecided(): Instance {
    const { undecided, decisions } = this.setup;
    if (decisions.size === 0) return this;
    return new Instance(
      { ...this.setup, ...decided(undecided.fresh(), new Decisions(decisions.file)) },
      true,
    );
  }

  private disposable(changes?: Partial<Knowledge>): Workspace {
    const { workspace } = this;
    if (!this.isSingleUse) return workspace.fresh(changes);
    return changes ? workspace.fresh({ ...changes, store: workspace.store }) : workspace;
  }

  private async decider(allowance: Allowance): Promise<Workspace> {
    if (!this.workspace.isBeyondDatalog) return this.workspace;
    const { decidingIdentity } = await import('../existential/strategies.js');
    return (this.deciding ??= await decidingIdentity(
      this.workspace,
      allowance.budget.inventedNodes,
      (workspace) => inquire(workspace, allowance, {}),
    ));
  }

  inquiring<T>(
    options: CallOptions,
    work: (inquiry: ImportByQuery, workspace: Workspace) => Promise<T>,
    target?: Target,
  ): Promise<T> {
    return this.spending(options, async (allowance) => {
      const keptAliases = target && !this.workspace.isBeyondDatalog && aliasesToKeep(target, this.workspace);
      // Its tables lack some aliases, so no later call may use them.
      const workspace = keptAliases ? this.workspace.fresh({ keptAliases }) : await this.decider(allowance);
      return work(await inquire(workspace, allowance, options), workspace);
    });
  }

  spending<T>({ budget, signal }: CallOptions, work: (allowance: Allowance) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      signal?.throwIfAborted();
      const allowance = new Allowance({ ...this.setup.budget, ...budget }, signal);
      try {
        return await work(allowance);
      } finally {
        allowance.close();
      }
    });
  }
}

function inquire(
  workspace: Workspace,
  allowance: Allowance,
  { onSubquery }: CallOptions,
): Promise<ImportByQuery> {
  return workspace.inquire(
    allowance,
    onSubquery && ((sent): void => onSubquery(traced(sent, workspace.prefixes))),
  );
}
