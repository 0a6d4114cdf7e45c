import { fileURLToPath } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { DataFactory } from 'rdf-data-factory';
import { messageOf, SamewiseError } from '../../../errors.js';
import { excerpt } from '../../../wording.js';
import { type Reading, stateQuad } from '../reading.js';
import { countLines, readText } from '../text/lines.js';
import { checkJsonBounds } from './bounds.js';

const CONTEXT_TIMEOUT_MS = 30_000;

/** `JSON.parse` tells where a document is broken or cut, which the streaming parser does not. */
function checkJson(text: string, file: string): void {
  checkJsonBounds(text, file);
  try {
    JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? NaN);
    const line = Number.isNaN(position) ? undefined : countLines(text.slice(0, position)) + 1;
    throw new SamewiseError('data-syntax', excerpt(messageOf(error), 160), 'Correct the JSON there.', {
      file,
      line,
    });
  }
}

async function loadContext(url: string, reading: Reading, fetchContext?: typeof fetch): Promise<unknown> {
  if (url.startsWith('file:'))
    return JSON.parse(await readText({ file: fileURLToPath(url) }, (message) => reading.warn(message)));
  if (!fetchContext) {
    const hint = 'Put the context in the file, or allow the request with --remote-contexts.';
    throw new SamewiseError('file-format', `it needs the remote context ${excerpt(url, 160)}`, hint);
  }
  const headers = { accept: 'application/ld+json, application/json' };
  const response = await fetchContext(url, { headers, signal: AbortSignal.timeout(CONTEXT_TIMEOUT_MS) });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.json();
}

/** Without `fetchContext`, a remote context is an error. */
export async function readJsonLd(text: string, reading: Reading, fetchContext?: typeof fetch): Promise<void> {
  const { file } = reading;
  checkJson(text, file);
  let refusal: SamewiseError | undefined;
  const load = (url: string): Promise<never> =>
    loadContext(url, reading, fetchContext).catch((error: unknown) => {
      if (error instanceof SamewiseError) refusal = error;
      throw error;
    }) as Promise<never>;
  const dataFactory = new DataFactory({ blankNodePrefix: '-' });
  const parser = new JsonLdParser({ baseIRI: reading.baseIri, dataFactory, documentLoader: { load } });
  let count = 0;
  try {
    for await (const quad of parser.end(text)) {
      stateQuad(reading, quad as RDF.Quad);
      count++;
    }
  } catch (error) {
    const known = refusal ?? (error instanceof SamewiseError ? error : undefined);
    throw (
      known ?? new SamewiseError('data-syntax', excerpt(messageOf(error), 160), 'Correct the JSON-LD.')
    ).at({ file });
  }
  if (count === 0 && !text.includes('"@context"') && /\w/.test(text)) {
    throw new SamewiseError(
      'file-format',
      'it is plain JSON, and states no facts',
      'Add an "@context", or export CSV.',
      { file },
    );
  }
}
