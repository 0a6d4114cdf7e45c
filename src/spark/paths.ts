/** Paths as Hadoop wants them. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { SamewiseError } from '../errors.js';
import { extensionOf } from '../sources/files/data-formats.js';
import { type DataSource, describeData } from '../sources/files/data.js';
import { isUri } from '../sources/files/text/paths.js';
import type { Source } from './job.js';

export const hadoopPath = (path: string): string => (isUri(path) ? path : `file://${resolve(path)}`);

/** A local path that exists means itself. Any other may be a pattern, which Spark expands. */
export function sourceFor(source: DataSource): Source {
  const data = describeData(source);
  const file = 'file' in data ? data.file : '-';
  const refuse = (problem: string, hint: string): SamewiseError =>
    new SamewiseError('file-format', problem, hint, { file });
  const local = isUri(file) ? undefined : statSync(file, { throwIfNoEntry: false });
  const format =
    ('format' in data && data.format) ||
    (local?.isDirectory() ? '' : extensionOf(file.replace(/\.(bz2|zst)$/, '')));
  if (
    file === '-' ||
    [
      'ttl',
      'turtle',
      'trig',
      'n3',
      'owl',
      'rdf',
      'xml',
      'rdfxml',
      'jsonld',
      'csv',
      'tsv',
      'parquet',
      'dlp',
      'dlgp',
    ].includes(format)
  ) {
    throw refuse(
      'Spark reads only files of N-Triples',
      'Convert it first: samewise saturate -d FILE -o FILE.nt',
    );
  }
  if (/^[._]/.test(basename(resolve(file))))
    throw refuse('Spark passes over a name that starts with a dot or an underscore', 'Rename it.');
  if (local && resolve(file).includes(':'))
    throw refuse('Spark cannot read a path with a colon', 'Rename it.');
  return { name: file, path: local ? hadoopPath(file).replace(/[[\]*?{}\\]/g, '\\$&') : hadoopPath(file) };
}
