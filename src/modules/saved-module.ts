/** What a run imported, with a configuration that gives the same verdicts from it and no endpoint. */
import { existsSync, mkdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Sources } from '../calls/call.js';
import { importLines } from '../calls/totals.js';
import { writeAll } from '../calls/writing.js';
import type { StatedFact } from '../engine/proofs/proof.js';
import { SamewiseError } from '../errors.js';
import { describeData } from '../sources/files/data.js';
import { fileError } from '../sources/files/text/file-errors.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';
import { isRuleSet } from '../sources/rules/rule-sets.js';

const [FACTS, CONFIG] = ['imports.nt', 'samewise.json'];

/** Checks the folder now, and gives the function that fills it. */
export function moduleSaver(
  folder: string | undefined,
  { settings, workspace }: Sources,
  { snapshot, decisions, options }: { snapshot?: string; decisions?: string; options: object },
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
  const config = {
    prefixes: workspace.prefixes.toRecord(),
    // With those that a preset brought, since the module has no preset.
    languages: workspace.store.terms.languages,
    lenient: settings.lenient,
    ...options,
    data: data.map((source) => ({ ...source, file: relative(folder, source.file) })),
    rules: settings.rules
      ?.filter((source) => typeof source === 'string')
      .map((source) => (isRuleSet(source) ? source : relative(folder, source))),
    decisions: decisions && relative(folder, decisions),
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
