import { once } from 'node:events';
import { finished } from 'node:stream/promises';
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { messageOf, SamewiseError } from '../../../errors.js';
import { excerpt } from '../../../wording.js';
import { type Reading, stateQuad } from '../reading.js';
import type { Lines } from '../text/lines.js';

const HINT = 'Correct the XML there. OWL/XML is another format: save the ontology as RDF/XML or Turtle.';

function located(error: unknown, file: string): SamewiseError {
  if (error instanceof SamewiseError) return error.at({ file });
  const [, line, problem = messageOf(error)] =
    /^(?:Line )?(\d+)(?::| column )\d+: (.*)$/s.exec(messageOf(error)) ?? [];
  return new SamewiseError('data-syntax', excerpt(problem, 160), HINT, {
    file,
    line: line ? Number(line) : undefined,
  });
}

/** The parser takes a document that breaks off for a whole one, so its last tag is checked here. */
function checkEnd(start: string, end: string): void {
  const withoutComments = (text: string): string => text.replace(/<!--.*?-->/gs, '').trim();
  const root = /<([A-Za-z_][^\s/>]*)/.exec(
    withoutComments(start).replace(/<!DOCTYPE[^>[]*(\[.*?\])?\s*>/s, ''),
  )?.[1];
  const last = withoutComments(end);
  if (root === 'Ontology')
    throw new SamewiseError('file-format', 'it is OWL/XML', 'Save the ontology as RDF/XML or Turtle.');
  if (
    /<\/([^\s>]*)\s*>$/.exec(last)?.[1] === root ||
    (last.endsWith('/>') && last.lastIndexOf('<') === last.lastIndexOf(`<${root}`))
  )
    return;
  throw new SamewiseError(
    'data-syntax',
    `the document ends before </${root}>`,
    'Download or export the file again.',
  );
}

export async function readRdfXml(chunks: AsyncIterable<Lines>, reading: Reading): Promise<void> {
  const parser = new RdfXmlParser({
    baseIRI: reading.baseIri,
    dataFactory: new DataFactory({ blankNodePrefix: '-' }),
    trackPosition: true,
    allowDuplicateRdfIds: true,
    validateUri: false,
  });
  parser.on('data', (quad: RDF.Quad) => {
    try {
      stateQuad(reading, quad);
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  let failure: Error | undefined;
  parser.on('error', (error: Error) => (failure ??= error));
  let start: string | undefined;
  let end = '';
  try {
    for await (const { bytes } of chunks) {
      const text = bytes.toString();
      start ??= text;
      end = end.slice(-4096) + text;
      if (!parser.write(text) && !failure) await once(parser, 'drain');
      if (failure) throw failure;
    }
    checkEnd(start ?? '', end);
    await finished(parser.end());
  } catch (error) {
    throw located(failure ?? error, reading.file);
  }
  for (const [, prefix, namespace] of start!
    .slice(0, 20_000)
    .matchAll(/xmlns:([\w.-]+)=["']([^"'&]+)["']/g)) {
    reading.prefixes.offer(prefix!, namespace!);
  }
}
