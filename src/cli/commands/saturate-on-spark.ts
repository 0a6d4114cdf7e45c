import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SamewiseError } from '../../errors.js';
import { sparkJob } from '../../spark/plan-job.js';
import { type Job, MOST_INVENTING_ROUNDS } from '../../spark/job.js';
import { emit, type Report, submit } from '../../spark/submit.js';
import { count, excerpt } from '../../wording.js';
import { type CommonOptions, openOptionsFrom } from '../common-options.js';
import { conclude, note, showWritten, warn } from '../terminal.js';

export interface SparkOptions extends CommonOptions {
  readonly spark?: string;
  readonly emit?: string;
  readonly new?: boolean;
  readonly generalised?: boolean;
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
    showWritten(report.written, report.leftOut, job.onlyNew);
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
  options: SparkOptions,
  output: string,
  sparkOptions: readonly string[],
): Promise<void> {
  const request = {
    output,
    format: options.format as Job['format'],
    onlyNew: Boolean(options.new),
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
