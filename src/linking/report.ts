/** What a run of `link` says of itself, and the forms in which its links go out. */
import { costText } from '../calls/totals.js';
import { groupBy } from '../collections.js';
import { jsonWithProofs, termJson } from '../engine/proofs/proof-json.js';
import { proofLines } from '../engine/proofs/proof-text.js';
import type { Link } from '../entities/link.js';
import type { Prefixes } from '../terms/prefixes.js';
import { count, grouped } from '../wording.js';
import type { LinkFormat } from './formats.js';
import type { Conflict, DeclinedMerge, ScoredLinks } from './links.js';
import type { Score } from './score.js';
import type { TabledLinks } from './table/linked-table.js';

export const LINK_FORMATS = {
  nt: { extension: /\.nt$/i, file: 'links.nt', mediaType: 'application/n-triples' },
  ttl: { extension: /\.ttl$/i, file: 'links.ttl', mediaType: 'text/turtle' },
  csv: { extension: /\.csv$/i, file: 'links.csv', mediaType: 'text/csv' },
  sssom: { extension: /\.tsv$/i, file: 'links.sssom.tsv', mediaType: 'text/tab-separated-values' },
  alignment: { extension: /\.(rdf|xml)$/i, file: 'links.rdf', mediaType: 'application/rdf+xml' },
} satisfies Record<LinkFormat, object>;

export const LINK_FORMAT_NAMES = Object.keys(LINK_FORMATS) as LinkFormat[];

const MOST_CONFLICTS_SHOWN = 10;

const linkJson = ({ left, right, ...rest }: Link): object => ({
  left: left.value,
  right: right.value,
  ...rest,
});

export const declinedJson = (merge: DeclinedMerge): string => `${JSON.stringify(linkJson(merge))}\n`;

export function conflictJson({ left, right, proofs, withheld }: Conflict): string {
  return `${jsonWithProofs({ left: termJson(left), right: termJson(right), withheld: withheld.map(linkJson) }, proofs)}\n`;
}

export const linkFormatOf = (file: string = ''): LinkFormat =>
  LINK_FORMAT_NAMES.find((name) => LINK_FORMATS[name].extension.test(file)) ?? 'nt';

export const namesWorkbook = (file: string = ''): boolean => /\.xlsx$/i.test(file);

export function statusLine({ statuses }: Pick<TabledLinks, 'statuses'>): string {
  const counts = Object.entries(statuses).filter(([status, rows]) => rows > 0 || status === 'linked');
  const all = counts.reduce((sum, [, rows]) => sum + rows, 0);
  return `${count(all, 'row')}: ${counts.map(([status, rows]) => `${grouped(rows)} ${status}`).join(', ')}.`;
}

export async function linksText(
  links: readonly Link[],
  format: LinkFormat | 'json',
  prefixes: Prefixes,
): Promise<Iterable<string>> {
  if (format === 'json') return links.map((each) => `${JSON.stringify(linkJson(each))}\n`);
  return (await import('./formats.js')).LINK_WRITERS[format](links, prefixes);
}

export function conflictLines(conflicts: readonly Conflict[], prefixes: Prefixes): string[] {
  const lines = conflicts
    .slice(0, MOST_CONFLICTS_SHOWN)
    .flatMap(({ left, right, proofs, withheld }) => [
      `conflict: ${prefixes.show(left)} and ${prefixes.show(right)}; ${count(withheld.length, 'link')} withheld`,
      ...[proofs.same, proofs.different]
        .flatMap((proof) => (proof ? proofLines(proof, prefixes) : []))
        .map((line) => `  ${line}`),
    ]);
  return conflicts.length > MOST_CONFLICTS_SHOWN
    ? [...lines, '--conflicts FILE writes all the conflicts.']
    : lines;
}

export function summaryLines(
  { links, review, declined, conflicts, entities, imports, stats, score }: ScoredLinks,
  isReviewWritten: boolean,
): string[] {
  const bySource = groupBy(imports, ({ source }) => source);
  return [
    `${count(links.length, 'link')} and ${count(conflicts.length, 'conflict')} for ${count(entities, 'entity', 'entities')}; ${costText(stats)}.`,
    ...(bySource.size > 1
      ? Array.from(bySource, ([source, { length }]) => `  ${count(length, 'fact')} from ${source}`)
      : []),
    ...(review.length > 0
      ? [
          `${count(review.length, 'more link')} for review${isReviewWritten ? '' : ', which --review FILE writes'}.`,
        ]
      : []),
    ...Array.from(
      groupBy(declined, ({ reason }) => reason),
      ([reason, { length }]) => `  ${count(length, 'merge')} declined: ${reason}`,
    ),
    ...(score ? [scoreText(score)] : []),
  ];
}

export function scoreText({
  precision,
  recall,
  f1,
  correct,
  wrong,
  missed,
  unjudged = 0,
}: Omit<Score, 'unjudged'> & Partial<Score>): string {
  const aside = unjudged > 0 ? `; ${count(unjudged, 'link')} that the gold does not cover` : '';
  const counts = `${grouped(correct)} correct, ${grouped(wrong)} wrong, ${grouped(missed)} missed${aside}`;
  return `precision ${precision.toFixed(3)}, recall ${recall.toFixed(3)}, F1 ${f1.toFixed(3)} (${counts})`;
}
