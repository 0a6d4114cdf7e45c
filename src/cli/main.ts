#!/usr/bin/env node
/**
 * Starts the command, which the build bundles from `process.ts` into one function. Compiling that would take longer
 * than most small jobs do, so the build keeps V8's code cache beside it. Another version of V8 ignores the cache.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import pLimit from 'p-limit';
import type * as Process from './process.js';

type Bundle = (require: NodeJS.Require, url: string, limit: typeof pLimit) => typeof Process;

const filename = fileURLToPath(new URL('bundle.js', import.meta.url));
const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: readFileSync(`${filename}.cache`),
});
await (script.runInThisContext() as Bundle)(createRequire(import.meta.url), import.meta.url, pLimit).main();
