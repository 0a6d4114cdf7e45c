/** What the page for matching a file and the server send each other. */
import type { Failure } from './protocol.js';

export interface Work {
  /** The name of its folder. */
  readonly id: string;
  readonly file: string;
  /** An endpoint or a second file. With neither, duplicates are sought. */
  readonly endpoint?: string;
  readonly targetFile?: string;
  readonly started: string;
  readonly state: 'waiting' | 'running' | 'stopped' | 'failed' | 'done';
  readonly progress?: { readonly done: number; readonly total: number };
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  readonly result?: { readonly complete: boolean; readonly links: number; readonly doubtful: number };
  readonly error?: Failure['error'];
}

export interface Works {
  /** Whether the server was started with data, rules or an endpoint. */
  readonly hasSources: boolean;
  /** Whether it was started with local data or rules, and so has links of its own. */
  readonly hasLinks: boolean;
  readonly endpoints: readonly { readonly name: string; readonly isConfigured: boolean }[];
  readonly maxUpload: number;
  readonly folder: string;
  /** The newest first. */
  readonly works: readonly Work[];
}
