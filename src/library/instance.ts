import type * as RDF from '@rdfjs/types';
import pLimit, { type LimitFunction } from 'p-limit';
import { type Answer, type Answers, answerText, ask, ASK_OPTIONS, type AskOptions } from '../asking/index.js';
import { type Call, calling, type CallOptions, type Sources } from '../calls/call.js';
import { type Given, type Iri, type Resolved, resolved, type Table } from '../calls/options.js';
import { type Check, check } from '../checking/index.js';
import { compile, type Compiled } from '../compiling/index.js';
import { analyse, rewrite, type Rewriting, type RuleAnalysis } from '../existential/index.js';
import { warnOfHugeBlocks } from '../entities/blocks.js';
import { learn, LEARN_OPTIONS, type LearnOptions, type LearnResult } from '../learning/index.js';
import {
  namesWorkbook,
  LINK_OPTIONS,
  type LinkOptions,
  runLink,
  type ScoredLinks,
  TABLE_OPTIONS,
  type TabledLinks,
  type TableOptions,
  writeLinkedTable,
} from '../linking/index.js';
import {
  BOUNDED_OPTIONS,
  type BoundedModule,
  boundedModule,
  type BoundedModuleOptions,
  preservingModule,
  PRISM_OPTIONS,
  type PrismModule,
  type PrismModuleOptions,
} from '../modules/index.js';
import { query, QUERY_OPTIONS, type QueryOptions, type QueryResult } from '../querying/index.js';
import { Decisions } from '../reviewing/index.js';
import {
  closureQuads,
  SATURATE_OPTIONS,
  type SaturateOptions,
  writeClosure,
  type Written,
} from '../saturating/index.js';
import { type Write, writeWhole } from '../sources/files/writers/whole-file.js';
import type { Knowledge, Workspace } from '../sources/workspace.js';
import type { RewriteOptions, Samewise } from './api.js';
import { refuseToOverwrite } from './overwriting.js';
import { decided, forLinking, type Setup } from './setup.js';

/** Resolves a call's options, and hands it to its capability. What it has beyond `Samewise` is for our front ends. */
export class Instance implements Samewise {
  readonly workspace: Workspace;
  /** For queries, which bring no identity rules. */
  private plain: Sources | undefined;
  private linking: Sources | undefined;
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
    const [questions, request] = [[...pairs], this.request(ASK_OPTIONS, options)];
    return this.call(options, (call) => ask(questions, request, call));
  }

  format(answer: Answer): string {
    return answerText(answer, this.workspace.prefixes);
  }

  link(options: LinkOptions = {}): Promise<ScoredLinks> {
    return this.pairing(
      options,
      async (call) => (await runLink(this.request(LINK_OPTIONS, options), this.setup.decisions, call)).result,
    );
  }

  async linkTable(file: string, options: TableOptions = {}): Promise<TabledLinks> {
    refuseToOverwrite([file], this.setup, options.gold, options.provenance);
    return writeWhole(file, (write) => this.writeTable(options, namesWorkbook(file), write));
  }

  writeTable(options: TableOptions, asWorkbook: boolean, write: Write): Promise<TabledLinks> {
    return this.pairing(options, (call) =>
      writeLinkedTable(
        this.request({ ...LINK_OPTIONS, ...TABLE_OPTIONS }, options),
        this.setup.decisions,
        asWorkbook,
        write,
        call,
      ),
    );
  }

  learn(options: LearnOptions = {}): Promise<LearnResult> {
    return this.undecided().pairing(options, (call) => learn(this.request(LEARN_OPTIONS, options), call));
  }

  async *saturate(options: SaturateOptions = {}): AsyncGenerator<RDF.Quad> {
    yield* closureQuads(this.disposable(), this.request(SATURATE_OPTIONS, options));
  }

  writeClosure(options: SaturateOptions, format: 'nt' | 'dlgp' | 'json', write: Write): Promise<Written> {
    return writeClosure(this.disposable(), this.request(SATURATE_OPTIONS, options), format, write);
  }

  query(text: string, options: QueryOptions = {}): Promise<QueryResult> {
    this.plain ??= this.disposable({ hasIdentityRules: false });
    return this.call(options, (call) => query(text, this.request(QUERY_OPTIONS, options), call), this.plain);
  }

  rewrite(text: string, options: RewriteOptions = {}): Promise<Rewriting[]> {
    return this.call(options, (call) => rewrite(text, options.name ?? 'the query', call));
  }

  analyze(): Promise<RuleAnalysis> {
    return Promise.resolve(this.workspace).then(analyse);
  }

  boundedModule(options: BoundedModuleOptions): Promise<BoundedModule> {
    return this.call(options, (call) => boundedModule(this.request(BOUNDED_OPTIONS, options), call));
  }

  async prismModule(options: PrismModuleOptions): Promise<PrismModule> {
    return this.call(options, (call) => preservingModule(this.request(PRISM_OPTIONS, options), call));
  }

  async compile(file: string, options: CallOptions = {}): Promise<void> {
    await this.precompile(file, options);
  }

  precompile(file: string | undefined, options: CallOptions): Promise<Compiled> {
    const instance = this.undecided();
    return instance.call(options, (call) => compile(file, call), instance.disposable());
  }

  check(options: CallOptions = {}): Promise<Check> {
    return this.call(options, check);
  }

  /** The same without the review decisions. */
  undecided(): Instance {
    const { undecided, decisions, tuning } = this.setup;
    if (decisions.size === 0 && !tuning?.models && !tuning?.weights) return this;
    return new Instance(
      { ...this.setup, ...decided(undecided.fresh(), new Decisions(decisions.file)) },
      true,
    );
  }

  private request<Declared extends Table, Options extends Given<Declared>>(
    table: Declared,
    options: Options,
  ): Options & Resolved<Declared> {
    return { ...options, ...resolved(table, options, this.setup.settings) };
  }

  /** Sources whose workspace the call may use up. */
  private disposable(changes?: Partial<Knowledge>): Sources {
    const { workspace, setup, isSingleUse } = this;
    if (isSingleUse && !changes) return setup;
    return {
      ...setup,
      workspace: workspace.fresh(isSingleUse ? { ...changes, store: workspace.store } : changes),
    };
  }

  private call<T>(
    options: CallOptions,
    work: (call: Call) => Promise<T>,
    sources: Sources = this.setup,
  ): Promise<T> {
    return this.inTurn(() => calling(sources, options, work));
  }

  /** A call that runs the sameAs rules for all the entities. */
  private pairing<T>(
    options: CallOptions & Pick<LinkOptions, 'provenance'>,
    work: (call: Call) => Promise<T>,
  ): Promise<T> {
    return this.call(
      options,
      (call) => {
        if (options.provenance === undefined) warnOfHugeBlocks(call.workspace, call.warn);
        return work(call);
      },
      (this.linking ??= forLinking(this.setup)),
    );
  }
}
