/** What passes between the server's thread, which holds the endpoints, and the workers, which reason. */
import type { Budget } from '../../engine/remote.js';
import type { ErrorCode, Location } from '../../errors.js';
import type { Endpoint } from '../../sources/endpoints/endpoint.js';
import type { Era } from './era.js';
import type { JobName } from './jobs.js';

export type EndpointMethod = keyof Pick<Endpoint, 'answer' | 'mentions' | 'probe' | 'sample'>;

export interface EndpointCall {
  readonly type: 'call';
  readonly id: number;
  readonly endpoint: number;
  readonly method: EndpointMethod;
  /** All but the allowance. */
  readonly args: readonly unknown[];
  readonly allowance: { readonly id: number; readonly budget: Budget; readonly importedFacts: number };
}

export interface EndpointReply {
  readonly type: 'reply';
  readonly id: number;
  readonly result: unknown;
  /** The allowance's count, by now. */
  readonly requests: number;
  /** After a probe, whether it serves each of the predicates. */
  readonly served: readonly boolean[];
  readonly failure?: string;
}

export type ToWorker =
  | EndpointReply
  | { readonly type: 'job'; readonly name: JobName; readonly input: unknown; readonly era?: Era };

export type FromWorker =
  EndpointCall | Outcome | { readonly type: 'progress'; readonly done: number; readonly total: number };

export type Outcome =
  | { readonly type: 'result'; readonly output: unknown }
  | {
      readonly type: 'refusal';
      readonly code: ErrorCode;
      readonly problem: string;
      readonly hint: string;
      readonly location?: Location;
    }
  | { readonly type: 'fault'; readonly message: string };
