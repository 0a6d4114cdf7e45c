import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Given } from '../../calls/options.js';
import { SamewiseError } from '../../errors.js';
import { sparkJob } from '../../library/index.js';
import { type SATURATE_OPTIONS, writtenLines } from '../../saturating/index.js';
import { emit, type Job, MOST_INVENTING_ROUNDS, type Report, submit } from '../../spark/index.js';
import { count, excerpt } from '../../wording.js';
import { type CommonOptions, openOptionsFrom } from '../common-options.js';
import { conclude, note, warn } from '../terminal.js';

export interface SaturateFlags extends CommonOptions, Given<typeof SATURATE_OPTIONS> {
  readonly spark?: string;
  readonly emit?: string;
  readonly format: string;
}

function show(report: Report, job: Job, output: string): void {
  if ('round' in report) {
    note(`round ${report.round}: ${count(report.facts, report.round > 0 ? 'new fact' : 'stated fact')}`);
    if (report.skipped) warn(`skipped ${count(report.skipped, 'bad line')}`);
  } else if ('complete' in report) {
    if (report.contradictions > 0)
      note(
        `inconsistent: ${count(report.contradictions, 'contradiction')}, each an sw:contradiction in the output`,
      );
    note(...writtenLines(report.written, report.leftOut, job.onlyNew));
    conclude(
      report.complete,
      report.complete ? [] : [`a rule still computes new values after ${MOST_INVENTING_ROUNDS} rounds`],
    );
  } else if ('bad' in report) {
    throw new SamewiseError(
      'data-syntax',
      `this line is not N-Triples in UTF-8: ${excerpt(report.bad, 200)}`,
      'Correct it, or skip bad lines with --lenient. Spark reads no triple terms.',
      { file: report.file, line: report.line },
    );
  } else if ('missing' in report) {
    throw new SamewiseError('file-unreadable', 'cannot read it: no such file or folder', 'Check the path.', {
      file: report.missing,
    });
  } else if ('exists' in report) {
    throw new SamewiseError('file-unwritable', 'it exists already', 'Name a new folder.', { file: output });
  } else {
    throw new SamewiseError(
      'rule-cycle',
      `through the schema, a negation or aggregate feeds a pattern that one has read: ${job.patterns[report.reopened]}`,
      'Saturate in two runs, or without --spark.',
    );
  }
}

export async function saturateOnSpark(
  options: SaturateFlags,
  output: string,
  sparkOptions: readonly string[],
): Promise<void> {
  const request = {
    output,
    format: options.format as Job['format'],
    onlyNew: Boolean(options.onlyNew),
    generalised: Boolean(options.generalised),
  };
  const job = await sparkJob(openOptionsFrom(options), request, warn);
  if (options.emit !== undefined) {
    emit(job, options.emit);
    return note(
      `Wrote the job. ${join(options.emit, 'submit.sh')} submits it, and takes the options of spark-submit.`,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), 'samewise-spark-'));
  let keepsLog = false;
  process.once('exit', () => keepsLog || rmSync(folder, { recursive: true, force: true }));
  emit(job, folder);
  try {
    await submit(folder, options.spark!, sparkOptions, (report) => show(report, job, output));
  } catch (error) {
    keepsLog = error instanceof SamewiseError && error.hint.includes(folder);
    throw error;
  }
}
