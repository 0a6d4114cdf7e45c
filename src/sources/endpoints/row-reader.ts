/** Gets the rows of a query, and knows whether they are all of them. */
import { randomBytes } from 'node:crypto';
import type * as RDF from '@rdfjs/types';
import type { Pattern, SelectQuery } from 'sparqljs';
import { entryOf } from '../../collections.js';
import { remoteBlank } from '../../terms/remote-blanks.js';
import { literalText, type TermText, toText } from '../../terms/term-text.js';
import { XSD_DOUBLE, XSD_FLOAT } from '../../terms/vocabulary.js';
import { count } from '../../wording.js';
import type { Connection, RequestScope } from './connection.js';
import { RequestFailure } from './failure.js';
import { DEEPEST_RANGE, quartersOf, rangeFilter, WHOLE_RANGE } from './hash-ranges.js';
import type { Row } from './lookups.js';
import type { ResolvedEndpoint } from './settings.js';
import { selection, textOf, variable } from './sparql-text.js';

const RETRIES_OF_ONE_PAGE = 2;

export interface Search {
  readonly where: readonly Pattern[];
  readonly width: number;
  /** The most rows that there can be, if known. */
  readonly mostRows?: number;
}

interface Page {
  readonly rows: Row[];
  readonly isCapped: boolean;
}

/** The server cut the result at its row cap. */
export class Capped extends RequestFailure {
  constructor(rows: number) {
    super('heavy', `the result is capped at ${count(rows, 'row')}`);
  }
}

const isRound = (rows: number): boolean =>
  rows >= 10 && (rows % 10 === 0 || rows % 25 === 0 || Number.isInteger(Math.log2(rows)));
const isFloating = (term: RDF.Term): boolean =>
  term.termType === 'Literal' && [XSD_DOUBLE, XSD_FLOAT].includes(term.datatype.value);
const columnsOf = ({ width }: Search): number[] => [...Array(width).keys()];

export class RowReader {
  /** Whether the headers of a reply have shown it. */
  isVirtuoso: boolean = false;
  private maxRows: number;
  /** A cap cannot be lower than this. */
  private mostRowsSeen: number = 0;
  /** Virtuoso rounds a double to six digits in its results, but not in `STR`. */
  private roundsDoubles: boolean = false;

  constructor(
    private readonly connection: Connection,
    private readonly endpoint: ResolvedEndpoint,
    private readonly blankTag: string,
  ) {
    this.maxRows = endpoint.maxRows;
  }

  /** All rows from one query, or else a failure. */
  async whole(search: Search, scope: RequestScope, canShrink: boolean): Promise<Row[]> {
    const { rows, isCapped } = await this.page(search, {}, scope, canShrink);
    if (rows.length === search.mostRows) return rows;
    if (isCapped) throw new Capped(rows.length);
    if (
      rows.length >= this.mostRowsSeen &&
      isRound(rows.length) &&
      (await this.hasMoreThan(rows.length, search, scope, canShrink))
    ) {
      throw new Capped((this.maxRows = rows.length));
    }
    return rows;
  }

  async some(search: Search, limit: number, scope: RequestScope): Promise<Row[]> {
    return (await this.page(search, { limit }, scope, false)).rows;
  }

  async hasMoreThan(
    offset: number,
    search: Search,
    scope: RequestScope,
    canShrink: boolean,
  ): Promise<boolean> {
    return (await this.page(search, { offset, limit: 1 }, scope, canShrink)).rows.length > 0;
  }

  /** All rows, in as many pages as it takes. A page that is too much is replaced by its four quarters. */
  async *pages(search: Search, scope: RequestScope): AsyncGenerator<Row[]> {
    const waiting = [WHOLE_RANGE];
    for (let range = waiting.pop(), failures = 0; range; range = waiting.pop()) {
      try {
        yield await this.whole(
          { ...search, where: [...search.where, ...rangeFilter(range, search.width)] },
          scope,
          false,
        );
        failures = 0;
      } catch (error) {
        if (!(error instanceof RequestFailure) || error.kind !== 'heavy') throw error;
        const isCapped = error instanceof Capped;
        if (!isCapped && failures >= this.endpoint.retries) throw error;
        if (!isCapped) await this.connection.backOff(failures++, scope.allowance);
        if (range.length >= DEEPEST_RANGE)
          throw new RequestFailure('final', `${error.message}, and its rows are too alike to page through`);
        // A failure may be a passing one, so the same page gets a few tries.
        waiting.push(...(isCapped || failures > RETRIES_OF_ONE_PAGE ? quartersOf(range) : [range]));
      }
    }
  }

  private async page(
    search: Search,
    modifiers: Partial<SelectQuery>,
    scope: RequestScope,
    canShrink: boolean,
  ): Promise<Page> {
    const columns = columnsOf(search);
    const asksText = this.roundsDoubles;
    const texts = asksText
      ? columns.map((column) => ({
          variable: variable(`text${column}`),
          expression: textOf(variable(column)),
        }))
      : [];
    const variables = [...columns.map(variable), ...texts];
    const query = selection({ distinct: true, variables, where: [...search.where], ...modifiers });
    const { bindings, headers } = await this.connection.select(query, scope, canShrink);
    this.isVirtuoso ||= /Virtuoso/.test(headers.get('server') ?? '') || headers.has('x-sparql-default-graph');
    if (
      !asksText &&
      this.isVirtuoso &&
      bindings.some((solution) => [...solution.values()].some(isFloating))
    ) {
      this.roundsDoubles = true;
      return this.page(search, modifiers, scope, canShrink);
    }
    const isAnnounced =
      headers.has('x-sparql-maxrows') && !(bindings.length < Number(headers.get('x-sparql-maxrows')));
    if (isAnnounced) this.maxRows = Math.max(bindings.length, 1);
    this.mostRowsSeen = Math.max(this.mostRowsSeen, bindings.length);
    const rows = this.rowsOf(bindings, columns);
    return { rows, isCapped: isAnnounced || rows.length >= this.maxRows };
  }

  private rowsOf(bindings: readonly RDF.Bindings[], columns: readonly number[]): Row[] {
    const response = randomBytes(6).toString('hex');
    const blanks = new Map<string, TermText>();
    return bindings.map((solution) =>
      columns.map((column) => {
        const term = solution.get(`v${column}`);
        if (!term) throw new RequestFailure('heavy', 'its results lack a variable that the query asks for');
        if (term.termType !== 'BlankNode') {
          const exact = isFloating(term) && solution.get(`text${column}`);
          return exact
            ? literalText(exact.value, (term as RDF.Literal).datatype.value)
            : toText(term, `t${response}_`);
        }
        return entryOf(blanks, term.value, () => remoteBlank(this.blankTag, response, blanks.size));
      }),
    );
  }
}
