/** SSSOM as a table, with its metadata in comments above. */
import { parse } from 'yaml';
import { entryOf } from '../../../collections.js';
import { locating, SamewiseError } from '../../../errors.js';
import { Prefixes } from '../../../terms/prefixes.js';
import { DIFFERENT_FROM, SKOS } from '../../../terms/vocabulary.js';
import { count, excerpt } from '../../../wording.js';
import { readRows } from '../tables/pairs.js';
import { confidenceIn, EQUALITIES, type Mapping, type MappingContext } from './mapping.js';

const METADATA_LENGTH = 16 * 1024 * 1024;
const REQUIRED = ['subject_id', 'predicate_id', 'object_id'];

export const isSssom = (text: string): boolean =>
  /^(?!"?#)(?:.*[\t,;|])?[" ]*subject_id[" ]*(?:[\t,;|]|$)/im.test(text.slice(0, METADATA_LENGTH));

function curieMap(text: string, file: string, known: Prefixes): Prefixes {
  // A spreadsheet quotes a comment that holds quotes, and pads it to the width of the table.
  const comments = (text.match(/^"?#.*/gm) ?? []).map((line) => {
    const cell = line.replace(/(?<![\s,;])[\s,;]+$/, '');
    return cell.startsWith('"') ? cell.slice(2, -1).replaceAll('""', '"') : cell.slice(1);
  });
  try {
    // The check for repeated keys takes quadratic time.
    const metadata = parse(comments.join('\n'), { logLevel: 'error', uniqueKeys: false }) as {
      curie_map?: Record<string, string>;
    } | null;
    return new Prefixes({ skos: SKOS, ...known.toRecord(), ...metadata?.curie_map });
  } catch {
    throw new SamewiseError(
      'data-syntax',
      'the metadata above the table is not YAML',
      'Correct the lines that start with #.',
      { file },
    );
  }
}

function isNegation(modifier: string): boolean {
  if (/^(not)?$/i.test(modifier)) return modifier !== '';
  const problem = `unknown predicate_modifier "${excerpt(modifier)}"`;
  throw new SamewiseError('data-syntax', problem, 'Write Not, or leave the cell empty.');
}

export async function sssomMappings(text: string, file: string, context: MappingContext): Promise<Mapping[]> {
  const prefixes = curieMap(text, file, context.prefixes);
  const rows = await readRows(file, context.warn, text.replace(/^"?#.*/gm, ''));
  const header = rows.findIndex(({ cells }) => cells.some((cell) => /^subject_id$/i.test(cell)));
  const names = rows[header]?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const missing = REQUIRED.find((name) => !names.includes(name));
  if (missing) {
    const [hint, line] = [`SSSOM needs ${REQUIRED.join(', ')}.`, rows[header]?.line];
    throw new SamewiseError('data-syntax', `there is no column "${missing}"`, hint, { file, line });
  }
  const skipped = new Map<string, number[]>();
  const mappings = rows.slice(header + 1).flatMap(({ cells, line }) =>
    locating({ file, line }, (): Mapping[] => {
      const cell = (name: string): string => cells[names.indexOf(name)] ?? '';
      const skip = (reason: string): [] => {
        entryOf(skipped, reason, () => []).push(line);
        return [];
      };
      if (/^subject_id$/i.test(cell('subject_id'))) return [];
      if (cells.includes('sssom:NoTermFound')) return skip('with sssom:NoTermFound');
      const [subject = '', relation = '', object = ''] = REQUIRED.map((name) => prefixes.expand(cell(name)));
      const isNegated = isNegation(cell('predicate_modifier'));
      if (isNegated && !EQUALITIES.has(relation))
        return skip('with Not on a relation that is no equivalence');
      const confidence = confidenceIn(cell('confidence'));
      return [{ subject, relation: isNegated ? DIFFERENT_FROM : relation, object, confidence }];
    }),
  );
  for (const [reason, lines] of skipped)
    context.warn(`${file}:${lines[0]}: skipped ${count(lines.length, 'row')} ${reason}`);
  return mappings;
}
