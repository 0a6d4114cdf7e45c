/** What the worker that holds the review can be asked. None of it writes: the server's own thread does that. */
import { calling } from '../../calls/call.js';
import type { Completeness } from '../../calls/totals.js';
import type { Link } from '../../entities/link.js';
import { refit } from '../../learning/index.js';
import { type LinkFormat, linksText, type Review } from '../../linking/index.js';
import type { Decision, Tuning } from '../../reviewing/index.js';
import type { QueueItem } from '../../web/protocol.js';
import type {
  FilterDecision,
  FoundCandidates,
  Overview,
  ReviewRow,
  RowDecision,
  RowFilter,
  RowPage,
} from '../../web/review-protocol.js';
import type { ReviewHost } from './review-host.js';

export type ExportFormat = LinkFormat | 'table' | 'xlsx';

interface OpenPairs extends Completeness {
  readonly counts: { readonly links: number; readonly open: number };
  readonly open: readonly QueueItem[];
}

function openPairs({ links, views }: Review, limit: number): OpenPairs {
  const { conflicts, review, complete, warnings, ...rest } = links.result();
  const all: (readonly [QueueItem['reason'], Link])[] = [
    ...conflicts.flatMap(({ withheld }) => withheld.map((link) => ['conflict', link] as const)),
    ...review
      .toSorted((one, other) => other.probability! - one.probability!)
      .map((link) => ['uncertain', link] as const),
  ];
  const open = all.slice(0, limit).map(([reason, { left, right, probability }]) => ({
    left: views.entity(left.value),
    right: views.entity(right.value),
    probability,
    reason,
  }));
  return { complete, warnings, counts: { links: rest.links.length, open: all.length }, open };
}

export const REVIEW_JOBS = {
  link(host: ReviewHost): Promise<void> {
    host.forget();
    return host.with(() => undefined);
  },
  overview: (host: ReviewHost): Promise<Omit<Overview, 'state' | 'progress'>> =>
    host.with((review) => ({ ...review.links.completeness, summary: review.summary() })),
  pairs: (host: ReviewHost, limit: number): Promise<OpenPairs> =>
    host.with((review) => openPairs(review, limit)),
  rows: (
    host: ReviewHost,
    { offset, limit, ...filter }: RowFilter & { offset: number; limit: number },
  ): Promise<RowPage> => host.with((review) => review.page(filter, offset, limit)),
  row: (host: ReviewHost, iri: string): Promise<ReviewRow> => host.with((review) => review.row(iri)),
  candidates: (host: ReviewHost, { row, text }: { row: string; text: string }): Promise<FoundCandidates> =>
    host.with((review, call) => review.search(row, text, call)),
  decisionsFor: (host: ReviewHost, decision: RowDecision): Promise<Decision[]> =>
    host.with((review) => review.decisionsFor(decision)),
  decisionsForAll: (
    host: ReviewHost,
    decision: FilterDecision,
  ): Promise<{ rows: number; lines: Decision[] }> => host.with((review) => review.decisionsForAll(decision)),
  export: (
    host: ReviewHost,
    format: ExportFormat,
  ): Promise<Completeness & { body: Uint8Array<ArrayBuffer> }> =>
    host.with(async (review, call) => {
      if (format !== 'table' && format !== 'xlsx') {
        const { links, complete, warnings } = review.links.result();
        const text = [...(await linksText(links, format, call.workspace.prefixes))].join('');
        return { complete, warnings, body: new TextEncoder().encode(text) };
      }
      const parts: Uint8Array[] = [];
      const write = (data: string | Uint8Array): Promise<void> =>
        Promise.resolve(void parts.push(Buffer.from(data)));
      const completeness = await review.writeTable(format === 'xlsx', write, call);
      return { ...completeness, body: new Uint8Array(Buffer.concat(parts)) };
    }),
  refit(host: ReviewHost): Promise<Pick<Tuning, 'models' | 'weights'>> {
    const setup = host.setUp();
    return calling({ ...setup, workspace: setup.undecided }, {}, (call) =>
      refit(host.request(setup), setup.decisions, call),
    );
  },
};

export type ReviewJobName = keyof typeof REVIEW_JOBS;
