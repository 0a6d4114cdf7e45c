import { type Command, Option } from 'commander';
import type { ScoredLinks } from '../../library/api.js';
import type { Instance } from '../../library/instance.js';
import { jsonWithProofs, termJson } from '../../asking/answer-json.js';
import type { LinkFormat } from '../../linking/formats.js';
import type { Link } from '../../linking/evidence.js';
import type { Conflict } from '../../linking/classes.js';
import { proofLines } from '../../engine/proofs/proof-text.js';
import type { Prefixes } from '../../terms/prefixes.js';
import { count } from '../../wording.js';
import { commandWithSources, type CommonOptions, openFrom } from '../common-options.js';
import { probability } from '../option-values.js';
import { withOptions } from '../shared-options.js';
import { importLines, refuseToOverwrite, withOutputs } from '../output.js';
import { conclude, costText, note, scoreText, showProgress, showSubquery } from '../terminal.js';
import { moduleSaver } from '../../modules/saved-module.js';

interface Options extends CommonOptions {
  readonly class?: string;
  readonly from?: string;
  readonly gold?: string;
  readonly format?: LinkFormat;
  readonly conflicts?: string;
  readonly review?: string;
  readonly saveProvenance?: string;
  readonly weight?: Record<string, number>;
  readonly saveImports?: string;
  readonly saveModule?: string;
  readonly trace?: boolean;
}

const EXTENSIONS: Readonly<Record<LinkFormat, RegExp>> = {
  nt: /\.nt$/i,
  ttl: /\.ttl$/i,
  csv: /\.csv$/i,
  sssom: /\.tsv$/i,
  alignment: /\.(rdf|xml)$/i,
};
const FORMATS = Object.keys(EXTENSIONS) as LinkFormat[];
const MOST_CONFLICTS_SHOWN = 10;

export function linkCommand(): Command {
  return commandWithSources(
    'link',
    'Find all sameAs links of your entities.',
    '--class foaf:Person --gold gold.csv -o links.ttl',
    (command) =>
      withOptions(
        command,
        'class',
        'from',
        'to',
        'threshold',
        'oneToOne',
        'partialGold',
        'provenance',
        'saveImports',
        'saveModule',
        'trace',
        'maxBranches',
      )
        .option('--gold <file>', 'score against these true links, in any of the formats')
        .addOption(
          new Option('--format <format>', "(default: by the output's extension, or nt)").choices(FORMATS),
        )
        .option('--review-threshold <probability>', 'to offer a link for review', probability)
        .option('--review <file>', 'write the links for review here, in the same format')
        .option('--weight <rule=probability>', "in the place of the rule's own; repeatable", addWeight)
        .option('--save-provenance <file>', 'keep the provenance of every possible link')
        .option('--conflicts <file>', 'write each conflict with its proofs, as a line of JSON')
        .action(link),
  );
}

function addWeight(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const split = text.lastIndexOf('=');
  return { ...earlier, [text.slice(0, split)]: probability(split < 0 ? '' : text.slice(split + 1)) };
}

const linkJson = ({ left, right, ...rest }: Link): object => ({
  left: left.value,
  right: right.value,
  ...rest,
});

function conflictJson({ left, right, proofs, withheld }: Conflict): string {
  return `${jsonWithProofs({ left: termJson(left), right: termJson(right), withheld: withheld.map(linkJson) }, proofs)}\n`;
}

function showConflict({ left, right, proofs, withheld }: Conflict, prefixes: Prefixes): void {
  const lines = [proofs.same, proofs.different].flatMap((proof) =>
    proof ? proofLines(proof, prefixes) : [],
  );
  note(
    `conflict: ${prefixes.show(left)} and ${prefixes.show(right)}; ${count(withheld.length, 'link')} withheld`,
  );
  for (const line of lines) note(`  ${line}`);
}

function summarise(
  { links, review, conflicts, entities, imports, stats, score }: ScoredLinks,
  prefixes: Prefixes,
  options: Options,
): void {
  const shown = options.conflicts === undefined ? conflicts.slice(0, MOST_CONFLICTS_SHOWN) : [];
  for (const conflict of shown) showConflict(conflict, prefixes);
  if (shown.length > 0 && shown.length < conflicts.length) note('--conflicts FILE writes all the conflicts.');
  note(
    `${count(links.length, 'link')} and ${count(conflicts.length, 'conflict')} for ${count(entities, 'entity', 'entities')}; ${costText(stats)}.`,
  );
  const bySource = new Map<string, number>();
  for (const { source } of imports) bySource.set(source, (bySource.get(source) ?? 0) + 1);
  if (bySource.size > 1)
    for (const [source, facts] of bySource) note(`  ${count(facts, 'fact')} from ${source}`);
  if (review.length > 0)
    note(
      `${count(review.length, 'more link')} for review${options.review ? '' : ', which --review FILE writes'}.`,
    );
  if (score) note(scoreText(score));
}

async function diagnose(samewise: Instance): Promise<void> {
  const { rules, prefixes } = samewise.workspace;
  if (rules.length === 0)
    return note('There are no rules. Give some with --rules; "-r web" follows web addresses.');
  const { problemLines } = await import('../../checking/text.js');
  const problems = problemLines(await samewise.check(), prefixes);
  if (problems.length > 0) note('Why nothing links:', ...problems);
  else note('"samewise check" shows what each rule finds in the data.');
}

async function link(options: Options): Promise<void> {
  const samewise = await openFrom(options);
  const saveModule = moduleSaver(options.saveModule, samewise.setup, options.snapshot);
  const { prefixes } = samewise.workspace;
  const { output, review, conflicts, saveImports } = options;
  refuseToOverwrite(
    [output, review, conflicts, saveImports, options.saveProvenance],
    samewise.setup,
    options.gold,
    options.snapshot,
    options.provenance,
  );
  const { LINK_WRITERS } = await import('../../linking/formats.js');
  const textOf = (links: readonly Link[], file: string = ''): Iterable<string> => {
    const format = options.format ?? FORMATS.find((name) => EXTENSIONS[name].test(file)) ?? 'nt';
    return options.json
      ? links.map((each) => `${JSON.stringify(linkJson(each))}\n`)
      : LINK_WRITERS[format](links, prefixes);
  };
  const result = await withOutputs(
    () =>
      samewise.link({
        ...options,
        weights: options.weight,
        onProgress: showProgress,
        onSubquery: options.trace ? showSubquery : undefined,
      }),
    [output ?? '-', (found): Iterable<string> => textOf(found.links, output)],
    [review, (found): Iterable<string> => textOf(found.review, review)],
    [conflicts, (found): string[] => found.conflicts.map(conflictJson)],
    [saveImports, ({ imports }): Iterable<string> => importLines(imports)],
  );
  await saveModule(result.imports);
  summarise(result, prefixes, options);
  const isEmpty = result.links.length + result.review.length + result.conflicts.length === 0;
  if (isEmpty && result.complete && result.entities > 0 && options.provenance === undefined)
    await diagnose(samewise);
  conclude(result.complete, result.warnings);
}
