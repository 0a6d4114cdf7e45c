/** What a run imported, with a configuration that gives the same verdicts from it and no endpoint. */
import { existsSync, mkdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { StatedFact } from '../engine/proofs/proof.js';
import { SamewiseError } from '../errors.js';
import type { Setup } from '../library/setup.js';
import { describeData } from '../sources/files/data.js';
import { fileError } from '../sources/files/text/file-errors.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { isRuleSet } from '../sources/rules/rule-sets.js';
import { importLines, writeAll } from '../cli/output.js';

const [FACTS, CONFIG] = ['imports.nt', 'samewise.json'];

/** Checks the folder now, and gives the function that fills it. */
export function moduleSaver(
  folder: string | undefined,
  { settings, workspace, decisions }: Setup,
  snapshot: string | undefined,
): (imports: readonly StatedFact[]) => Promise<void> {
  if (folder === undefined) return () => Promise.resolve();
  const data = (settings.data ?? [])
    .map(describeData)
    .flatMap((source) => ('file' in source ? [source] : []));
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('file-unwritable', problem, hint, { file: folder });
  if ([FACTS, CONFIG].some((name) => existsSync(join(folder, name))))
    throw refuse('it holds a module already', 'Name a new folder.');
  if (snapshot !== undefined || data.some(({ file }) => file === '-'))
    throw refuse(
      'a module refers to the data files',
      'Name them, in the place of a snapshot or standard input.',
    );
  const { languages, lenient, threshold, reviewThreshold, oneToOne, maxBranches } = settings;
  const config = {
    ...{
      prefixes: workspace.prefixes.toRecord(),
      languages,
      lenient,
      threshold,
      reviewThreshold,
      oneToOne,
      maxBranches,
    },
    data: data.map((source) => ({ ...source, file: relative(folder, source.file) })),
    rules: settings.rules
      ?.filter((source) => typeof source === 'string')
      .map((source) => (isRuleSet(source) ? source : relative(folder, source))),
    decisions: decisions.size > 0 ? relative(folder, decisions.file) : undefined,
    // Served in process, so that `link` does not take the imported entities for the user's own.
    endpoints: { imports: { file: FACTS } },
  };
  return async (imports) => {
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw fileError(error, 'write', folder);
    }
    await writeWhole(join(folder, FACTS), (write) => writeAll(importLines(imports), write));
    await writeWhole(join(folder, CONFIG), (write) => write(`${JSON.stringify(config, undefined, 2)}\n`));
  };
}
