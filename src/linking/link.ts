/** `link` and `learn`, from reasoning or from saved provenance. */
import { existsSync } from 'node:fs';
import type { ImportByQuery } from '../engine/import-by-query.js';
import { SamewiseError } from '../errors.js';
import type { Totals } from '../asking/answer.js';
import { type Evidence, Scale } from './evidence.js';
import { confirmedBy, hubWarnings } from '../entities/hubs.js';
import { beginsIn, type Target } from './target.js';
import { learn } from '../learning/fitting.js';
import {
  certainLinks,
  type Conflict,
  exploreClasses,
  type IdentityClass,
  type LinkRequest,
  type Links,
} from './classes.js';
import { totalsOf } from '../calls/totals.js';
import { conflictOver, gatherEvidence } from './weighed-links.js';
import { Weigher } from '../probability/weigher.js';
import { hasWeight } from '../rules/uncertainty.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { didYouMean } from '../wording.js';
import type { LearnOptions, LearnResult, LinkOptions, ScoredLinks } from '../library/api.js';
import { readGold } from './gold.js';
import type { Setup } from '../library/setup.js';
import { reweightedRules } from '../learning/fitted-rules.js';
import { checkProbability } from '../library/arguments.js';
import type { Workspace } from '../sources/workspace.js';
import { afterReview } from '../reviewing/decided-links.js';

export type Inquire = <T>(work: (inquiry: ImportByQuery, workspace: Workspace) => Promise<T>) => Promise<T>;

interface Gathered {
  readonly evidence: Evidence;
  readonly totals: Totals;
  readonly workspace?: Workspace;
  readonly weigher?: Weigher;
  readonly classes?: readonly IdentityClass[];
}

function within(target: Target | undefined, evidence: Evidence): Evidence {
  if (!target) return evidence;
  if (!target.beginnings) {
    throw new SamewiseError(
      'invalid-argument',
      `saved provenance does not tell which entities are at ${target.name}`,
      'Give how their IRIs begin, such as --to dbr:.',
    );
  }
  const candidates = evidence.candidates.filter(
    ({ left, right }) => beginsIn(target, right) || beginsIn(target, left),
  );
  return { ...evidence, candidates };
}

/** Runs `use` while it is this call's turn, so that it can still ask for proofs. */
async function withEvidence<T>(
  options: LinkOptions,
  request: LinkRequest,
  setup: Setup,
  inquire: Inquire,
  use: (gathered: Gathered) => T | Promise<T>,
): Promise<T> {
  const { settings, warn } = setup;
  const { evidenceJson, readEvidence } = await import('./evidence-file.js');
  if (options.provenance !== undefined) {
    return use({
      evidence: within(request.to, await readEvidence(options.provenance, warn)),
      totals: { imports: [], stats: { requests: 0, importedFacts: 0 } },
    });
  }
  return inquire(async (inquiry, workspace) => {
    const weigher = new Weigher(workspace, true, options.maxBranches ?? settings.maxBranches);
    const exploration = await exploreClasses(request, workspace, inquiry);
    const evidence = await gatherEvidence(exploration, weigher, workspace, inquiry.allowance);
    if (options.saveProvenance !== undefined)
      await writeWhole(options.saveProvenance, (write) => write(evidenceJson(evidence)));
    return use({ evidence, totals: totalsOf(inquiry), weigher, workspace, classes: exploration.classes });
  });
}

/** Saved provenance takes the weights that the rule files have now. */
function weightsIn(
  { weights = {}, provenance }: LinkOptions,
  { events }: Evidence,
  { workspace }: Setup,
): Map<string, number> {
  const weighted = workspace.rules.filter(({ weight }) => weight);
  const known = [
    ...weighted.map(({ name }) => name),
    ...events.filter(({ kind }) => kind === 'rule').map(({ label }) => label),
  ];
  for (const [name, weight] of Object.entries(weights)) {
    if (!known.includes(name))
      throw new SamewiseError(
        'invalid-argument',
        `no rule "${name}" has a probability`,
        `${didYouMean(name, known)}Give the rule a @probability below 1.`,
      );
    checkProbability(`the weight of ${name}`, weight);
  }
  return new Map([
    ...(provenance === undefined
      ? []
      : weighted.map(({ name, weight }) => [name, weight!.probability] as const)),
    ...Object.entries(weights),
  ]);
}

export async function link(
  options: LinkOptions,
  request: LinkRequest,
  setup: Setup,
  inquire: Inquire,
): Promise<ScoredLinks> {
  const { settings } = setup;
  const {
    threshold = settings.threshold,
    reviewThreshold = settings.reviewThreshold,
    oneToOne = settings.oneToOne,
  } = options;
  checkProbability('the threshold', threshold);
  checkProbability('the review threshold', reviewThreshold);
  const gold = options.gold === undefined ? undefined : await readGold(options.gold, setup);
  const decide = async ({
    evidence,
    totals,
    weigher,
    classes = [],
    workspace = setup.workspace,
  }: Gathered): Promise<Links> => {
    const decision = new Scale(evidence).decide(
      { threshold, reviewThreshold, oneToOne },
      weightsIn(options, evidence, setup),
    );
    const conflicts: Conflict[] = [];
    for (const each of decision.conflicts) conflicts.push(await conflictOver(each, workspace, weigher));
    return {
      ...decision,
      conflicts,
      entities: evidence.entities,
      complete: evidence.complete,
      warnings: [
        ...evidence.warnings,
        ...hubWarnings(
          classes,
          workspace,
          confirmedBy([...decision.links, ...decision.conflicts], workspace),
        ),
      ],
      ...totals,
    };
  };
  const found = await (setup.workspace.isUncertain ||
  oneToOne ||
  options.weights ||
  (options.provenance ?? options.saveProvenance) !== undefined
    ? withEvidence(options, request, setup, inquire, decide)
    : inquire(async (inquiry, decider) =>
        certainLinks(await exploreClasses(request, decider, inquiry), decider, inquiry),
      ));
  const reviewed = afterReview(found, setup.decisions);
  return gold ? { ...reviewed, score: gold.score(reviewed.links, options.partialGold) } : reviewed;
}

export async function learnWeights(
  options: LearnOptions,
  request: LinkRequest,
  setup: Setup,
  inquire: Inquire,
): Promise<LearnResult> {
  checkProbability('the share to train on', options.train);
  if (!setup.workspace.rules.some(hasWeight)) {
    throw new SamewiseError(
      'invalid-argument',
      'no rule has a weight to fit',
      'Write "# @probability 0.5" above each rule that is uncertain.',
    );
  }
  const file = options.gold ?? setup.settings.decisions;
  if (file === undefined || (options.gold === undefined && !existsSync(file))) {
    throw new SamewiseError(
      'invalid-argument',
      'there is no gold to fit on',
      'Give --gold FILE, or review some links with "samewise serve".',
    );
  }
  const gold = await readGold(file, setup);
  return withEvidence(options, request, setup, inquire, async ({ evidence, totals }) => {
    const learned = learn(evidence, gold, {
      ...options,
      oneToOne: options.oneToOne ?? setup.settings.oneToOne,
    });
    return {
      ...learned,
      rules: await reweightedRules(learned, setup),
      complete: evidence.complete,
      warnings: evidence.warnings,
      stats: totals.stats,
    };
  });
}
