import { once } from 'node:events';
import { finished } from 'node:stream/promises';
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { messageOf, SamewiseError } from '../../../errors.js';
import { excerpt } from '../../../wording.js';
import { type Reading, stateQuad } from '../reading.js';
import { type Lines, piecesOf } from '../text/lines.js';
import { XmlParser } from './xml-parser.js';

const HINT = 'Correct the XML there. OWL/XML is another format: save the ontology as RDF/XML or Turtle.';

function located(error: unknown, file: string, reached: number): SamewiseError {
  if (error instanceof SamewiseError) return error.at({ file, line: reached });
  const [, line, problem = messageOf(error)] =
    /^(?:Line )?(\d+)(?::| column )\d+: (.*)$/s.exec(messageOf(error)) ?? [];
  return new SamewiseError('data-syntax', excerpt(problem, 160), HINT, {
    file,
    line: line ? Number(line) : undefined,
  });
}

export async function readRdfXml(chunks: AsyncIterable<Lines>, reading: Reading): Promise<void> {
  const parser = new XmlParser({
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
  try {
    for await (const { bytes } of chunks) {
      for (const piece of piecesOf(bytes)) {
        if (!parser.write(piece) && !failure) await once(parser, 'drain');
        if (failure) throw failure;
        parser.noteText(piece.length);
      }
    }
    parser.checkEnd();
    await finished(parser.end());
  } catch (error) {
    throw located(failure ?? error, reading.file, parser.line);
  }
  for (const [prefix, namespace] of parser.namespaces) reading.prefixes.offer(prefix, namespace);
}
