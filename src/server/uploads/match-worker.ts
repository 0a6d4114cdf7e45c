/** A thread that runs one `match`, and tells what it finds. */
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, SamewiseError } from '../../errors.js';
import { match, type MatchOptions } from '../../library/index.js';
import type { Work } from '../../web/match-protocol.js';

export interface MatchOrder {
  readonly file: string;
  readonly options: MatchOptions;
}

export type MatchNews =
  | { readonly finding: string }
  | { readonly warning: string }
  | Required<Pick<Work, 'progress'>>
  | Required<Pick<Work, 'result'>>
  | Required<Pick<Work, 'error'>>;

const { file, options } = workerData as MatchOrder;
const tell = (news: MatchNews): void => parentPort!.postMessage(news);

try {
  const { complete, warnings, links, review } = await match(file, {
    ...options,
    onFinding: (finding) => tell({ finding }),
    onWarning: (warning) => tell({ warning }),
    onProgress: (done, total) => tell({ progress: { done, total } }),
  });
  for (const warning of warnings) tell({ warning });
  tell({ result: { complete, links: links.length, doubtful: review.length } });
} catch (error) {
  const { code = 'fault', hint = undefined } = error instanceof SamewiseError ? error : {};
  tell({ error: { code, message: messageOf(error), hint } });
}
