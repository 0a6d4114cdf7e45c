/** Turtle, TriG and the data part of N3, through n3. */
import { EventEmitter } from 'node:events';
import type * as RDF from '@rdfjs/types';
import { DataFactory, Parser, type Token } from 'n3';
import { SamewiseError } from '../../../errors.js';
import { limitExceeded, LIMITS } from '../../../limits.js';
import { LOG } from '../../../rules/functions/n3.js';
import { fromN3Error } from '../../../rules/syntax/n3-errors.js';
import { iriText } from '../../../terms/term-text.js';
import { LABELLED, LineScanner } from './line-scanner.js';
import { type Reading, stateQuad } from '../reading.js';
import { TurtleBounds } from './bounds.js';
import { countLines, type Lines, piecesOf } from '../text/lines.js';

const HINT =
  'Look for a missing dot, quote or bracket there or just above, or skip bad statements with --lenient.';
const END_OF_STATEMENT = /\.[ \t]*(?:#[^">\n]*)?\n/;

export async function readTurtle(
  chunks: AsyncIterable<Lines>,
  reading: Reading,
  isN3: boolean,
): Promise<void> {
  // Dumps named .ttl are often N-Triples throughout, so the scanner reads as far as it can.
  const scanner = new LineScanner(reading, false);
  let parser: TurtleParser | undefined;
  for await (const { bytes, firstLine } of chunks) {
    scanner.lineCount = 0;
    const start = parser ? 0 : scanner.scan(bytes, 0);
    if (start === bytes.length) continue;
    parser ??= new TurtleParser(reading, isN3);
    let line = firstLine + scanner.lineCount;
    for (const piece of piecesOf(bytes.subarray(start))) {
      parser.push(piece, line);
      line += countLines(piece);
    }
  }
  parser?.end();
}

/** n3 stops at an error. To skip a bad statement, a new parser starts after it, with the same prefixes. */
class TurtleParser {
  private feed: EventEmitter | undefined;
  private bounds: TurtleBounds | undefined;
  private error: SamewiseError | undefined;
  private isSkipping: boolean = false;
  private anonymousNodes: number = 0;
  private baseIri: string;
  private readonly declared = new Map<string, string>();

  constructor(
    private readonly reading: Reading,
    private readonly isN3: boolean,
  ) {
    this.baseIri = reading.baseIri;
  }

  push(chunk: string, firstLine: number): void {
    let text = chunk;
    let line = firstLine;
    const drop = (length: number): void => {
      line += countLines(text.slice(0, length));
      text = text.slice(length);
    };
    while (text !== '') {
      if (this.isSkipping) {
        const end = END_OF_STATEMENT.exec(text);
        if (!end) return;
        drop(end.index + end[0].length);
        this.isSkipping = false;
      }
      this.baseIri = /^@?base\s*<(\w+:[^>]*)>/im.exec(text)?.[1] ?? this.baseIri;
      this.send((this.feed ??= this.start(line)), text);
      this.placeAnnotationError(text, line);
      const error = this.takeError();
      if (!error) return;
      for (const errorLine = error.location?.line ?? Infinity; line < errorLine && text !== '';)
        drop(text.indexOf('\n') + 1 || text.length);
      this.isSkipping = true;
    }
  }

  end(): void {
    if (this.feed) this.send(this.feed);
    this.takeError();
  }

  /** Without text, this is the end. On some broken input n3 throws, where it should report. */
  private send(feed: EventEmitter, text?: string): void {
    try {
      feed.emit(text === undefined ? 'end' : 'data', text);
      this.bounds?.noteText(text?.length ?? 0);
    } catch (error) {
      this.error ??= fromN3Error(error, 'data-syntax', this.reading.file, HINT);
    }
  }

  /** n3 gives a triple no line, so the text that the message quotes is looked for. */
  private placeAnnotationError(text: string, firstLine: number): void {
    if (this.error?.code !== 'invalid-annotation') return;
    const { code, problem, hint } = this.error;
    const quoted = /"(.*)"/.exec(problem)![1]!.replace(/\W/g, '\\$&');
    const position = text.search(new RegExp(`probability>?\\s+"?${quoted}(?!\\d)|:${quoted}\\b`));
    this.error = new SamewiseError(code, problem, hint, {
      file: this.reading.file,
      line: position < 0 ? undefined : firstLine + countLines(text.slice(0, position)),
    });
  }

  private takeError(): SamewiseError | undefined {
    const { error } = this;
    if (!error) return undefined;
    this.error = this.feed = undefined;
    if (error.code !== 'data-syntax' && error.code !== 'unknown-prefix') throw error;
    this.reading.reject(error);
    return error;
  }

  private start(firstLine: number): EventEmitter {
    const { reading, isN3, declared } = this;
    const feed = new EventEmitter();
    const bounds = (this.bounds = new TurtleBounds(reading.file, firstLine));
    const blankNode = (label?: string): RDF.BlankNode => {
      if (label === undefined) bounds.noteAnonymousNode();
      return DataFactory.blankNode(label ?? `a${this.anonymousNodes++}`);
    };
    const baseIRI = declared.size > 0 ? this.baseIri : reading.baseIri;
    const options = {
      baseIRI,
      blankNodePrefix: LABELLED,
      factory: { ...DataFactory, blankNode },
      format: isN3 ? 'text/n3' : undefined,
    };
    const onQuad = (error: Error | null, quad: RDF.Quad | null): void => {
      try {
        if (error) throw error;
        if (quad && !this.error) this.state(quad);
      } catch (thrown) {
        this.error ??= fromN3Error(thrown, 'data-syntax', reading.file, HINT, error ? firstLine : undefined);
      }
    };
    const onPrefix = (prefix: string, { value }: RDF.NamedNode): void => {
      declared.set(prefix, value);
      reading.prefixes.offer(prefix, value);
    };
    const onToken = (token: Token): void => bounds.noteToken(token);
    // The typings of n3 do not know the named callbacks yet.
    new Parser(options).parse(feed, { onQuad, onPrefix, onToken } as never);
    feed.emit('data', [...declared].map(([prefix, iri]) => `@prefix ${prefix}: ${iriText(iri)} . `).join(''));
    return feed;
  }

  private state(quad: RDF.Quad): void {
    if (this.isN3 && quad.predicate.value === `${LOG}implies`) {
      throw new SamewiseError(
        'file-format',
        'it holds rules',
        'Give it as a rule file, whose facts are read too.',
      );
    }
    let depth = 0;
    for (let term: RDF.Term = quad.object; term.termType === 'Quad'; term = term.object) {
      if (++depth > LIMITS.nesting)
        throw limitExceeded('the nesting of triple terms', LIMITS.nesting, 'levels', 'Flatten them.');
    }
    // What an N3 formula holds is quoted, not stated.
    if (!this.isN3 || quad.graph.termType === 'DefaultGraph') stateQuad(this.reading, quad);
  }
}
