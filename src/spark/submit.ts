/** Writes a job's folder, and runs it with `spark-submit`. No shell sees a path or an option. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { SamewiseError } from '../errors.js';
import { fileError } from '../sources/files/text/file-errors.js';
import { excerpt } from '../wording.js';
import type { Job } from './job.js';
import { packageFile } from '../package.js';

const REPORT_PREFIX = 'samewise: ';
const SCRIPT = `#!/bin/sh
# Give the options of spark-submit, such as: ./submit.sh --master yarn
here=$(dirname "$0")
exec spark-submit "$@" --py-files "$here/terms.py,$here/values.py" --files "$here/job.json" "$here/driver.py" "$here/job.json"
`;

/** What the driver says on its way. */
export type Report =
  | { readonly round: number; readonly facts: number; readonly skipped?: number }
  | {
      readonly complete: boolean;
      readonly written: number;
      readonly leftOut: number;
      readonly contradictions: number;
    }
  | { readonly bad: string; readonly file: string; readonly line?: number }
  | { readonly missing: string }
  | { readonly reopened: number }
  | { readonly exists: true };

export function emit(job: Job, folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).length > 0)
      throw new SamewiseError('file-unwritable', 'the folder is not empty', 'Name a new one.');
    cpSync(packageFile('dist/spark/python'), folder, { recursive: true });
    writeFileSync(join(folder, 'job.json'), `${JSON.stringify(job, undefined, 1)}\n`);
    writeFileSync(join(folder, 'submit.sh'), SCRIPT, { mode: 0o755 });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
}

function sparkSubmit(): string {
  const { SPARK_HOME: home, PATH: path = '' } = process.env;
  const among = (folders: readonly string[]): string | undefined =>
    folders.map((folder) => join(folder, 'spark-submit')).find(existsSync);
  const ofPip = (): string[] => {
    const { stdout, status } = spawnSync('python3', ['-c', 'import pyspark; print(pyspark.__path__[0])'], {
      encoding: 'utf8',
    });
    return status === 0 ? [join(stdout.trim(), 'bin')] : [];
  };
  const found = among([...(home ? [join(home, 'bin')] : []), ...path.split(delimiter)]) ?? among(ofPip());
  if (found) return found;
  throw new SamewiseError(
    'spark-failed',
    'spark-submit is not installed',
    'Run "pip install pyspark", which needs Java 17, or set SPARK_HOME. --emit DIR writes the job without it.',
  );
}

function causeIn(log: string): string {
  const own = /ValueError: samewise: (.*)/.exec(log)?.[1];
  const lines = log
    .split('\n')
    .filter(
      (line) => /(Exception|Error)\b|^error:|JAVA_HOME/i.test(line) && !/^\s|WARN|Py4JJavaError/.test(line),
    );
  return excerpt(own ?? lines.at(-1) ?? 'it gave no reason', 300);
}

/** Runs the job in `folder`. `onReport` may throw, to say why the job has stopped. */
export async function submit(
  folder: string,
  master: string,
  options: readonly string[],
  onReport: (report: Report) => void,
): Promise<void> {
  const program = sparkSubmit();
  const file = (name: string): string => join(folder, name);
  const python = join(dirname(program), 'python3');
  const isLocal = master.startsWith('local');
  const defaults = isLocal
    ? [
        '--conf',
        'spark.ui.enabled=false',
        ...(options.some((option) => /driver.memory/.test(option)) ? [] : ['--driver-memory', '4g']),
      ]
    : [];
  const files = [
    '--py-files',
    `${file('terms.py')},${file('values.py')}`,
    '--files',
    file('job.json'),
    file('driver.py'),
    file('job.json'),
  ];
  const env = {
    ...(isLocal && { SPARK_LOCAL_IP: '127.0.0.1', ...(existsSync(python) && { PYSPARK_PYTHON: python }) }),
    ...process.env,
  };
  const log = openSync(file('spark.log'), 'w');
  const child = spawn(program, ['--master', master, ...defaults, ...options, ...files], {
    env,
    stdio: ['ignore', 'pipe', log],
  });
  const stop = (): unknown => child.kill();
  process.once('exit', stop);
  const ended = once(child, 'close') as Promise<[number | null]>;
  let failure: unknown;
  for await (const line of createInterface({ input: child.stdout! })) {
    try {
      if (line.startsWith(REPORT_PREFIX)) onReport(JSON.parse(line.slice(REPORT_PREFIX.length)) as Report);
      else writeFileSync(log, `${line}\n`);
    } catch (error) {
      failure = error;
    }
  }
  const [status] = await ended;
  process.off('exit', stop);
  closeSync(log);
  if (failure instanceof Error) throw failure;
  if (status !== 0 && status !== 3)
    throw new SamewiseError(
      'spark-failed',
      `Spark failed: ${causeIn(readFileSync(file('spark.log'), 'utf8'))}`,
      `The job needs Spark 4. Its log is ${file('spark.log')}.`,
    );
}
