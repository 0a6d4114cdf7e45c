/** The questions that go to an endpoint a batch of keys at a time. */
import type { Pattern } from 'sparqljs';
import type { ExternalSubquery, FactText, Key, Slot, SubqueryPattern } from '../../engine/remote.js';
import { isClassifying } from '../../engine/selectivity.js';
import { canonicalText } from '../../terms/canonical.js';
import { factory, iriOf, type TermText, toTerm } from '../../terms/term-text.js';
import { filter, keyed, operation, selection, triples, union, values, variable } from './sparql-text.js';
import { canonicalTerms, isAmong, kindOfValue, spellingsOf, type ValueKind } from './value-forms.js';

/** The values of `?v0`, `?v1` and so on. */
export type Row = readonly TermText[];

export interface Lookup {
  /** Equal for lookups that give the same rows for a key. */
  readonly topic: unknown;
  readonly width: number;
  /** Whether a key has at most one row. */
  readonly isTest?: boolean;
  /** If nothing in the key narrows the search, a name that is equal for the keys that one download answers. */
  downloadFor?(key: Key): string | undefined;
  /** The keys agree in the kind of each of their values. */
  where(keys: readonly Key[]): Pattern[];
  /**
   * The same, with every spelling of the numbers that lead, if any do. Virtuoso finds a number by its value, and
   * can silently match nothing if a list has one value several times. So `where` lists each only once.
   */
  whereRespelled?(keys: readonly Key[]): Pattern[] | undefined;
  keyOf(row: Row): Key | undefined;
}

const [subject, predicate, object] = [variable('s'), variable('p'), variable('o')];

/** Which of the predicates occur. */
export const PROBE: Lookup = {
  topic: 'probe',
  width: 1,
  isTest: true,
  keyOf: (row) => row,
  where(keys: readonly Key[]): Pattern[] {
    const branches = keys.map(([text]): Pattern => {
      const property = factory.namedNode(iriOf(text!));
      const where = [triples([subject, property, object])];
      return keyed(property, selection({ variables: [subject], where, limit: 1 }));
    });
    return union(branches);
  },
};

/** Which of the IRIs occur as a subject or an object. */
export const MENTIONS: Lookup = {
  topic: 'mentions',
  width: 1,
  isTest: true,
  keyOf: (row) => row,
  where(keys: readonly Key[]): Pattern[] {
    const entity = variable(0);
    const occurs = [triples([entity, predicate, object]), triples([subject, predicate, entity])].map(
      (pattern) => operation('exists', pattern),
    );
    return [values(entity, spellingsOf(keys.flat(), 'iri', [])), filter(operation('||', ...occurs))];
  },
};

/** The kinds that can lead a lookup, the better first. Names and IRIs are best, as all their spellings can be listed. */
const LEADERS: readonly (readonly ValueKind[])[] = [
  ['string', 'iri'],
  ['day', 'time'],
  ['number', 'oddDate'],
  ['period'],
  ['boolean'],
];

/** What a keyed column stands for, from the most selective to the least. */
const ROLES = ['subject', 'value', 'constant', 'class'] as const;
type Role = (typeof ROLES)[number];

/** A keyed column, with its values in one batch. */
interface Column {
  readonly column: number;
  readonly role: Role;
  readonly kind: ValueKind;
  readonly texts: readonly TermText[];
}

const tierOf = ({ kind }: Column): number => LEADERS.findIndex((kinds) => kinds.includes(kind));
const canLead = (column: Column): boolean => tierOf(column) >= 0;
const isSelective = ({ role }: Column): boolean => role === 'subject' || role === 'value';

/** A column with few values in a batch is likely to have many rows for each. */
const varietyOf = ({ kind, texts }: Column): number => (kind === 'string' ? 2 : 1) * texts.length;

const betterLeadFirst = (left: Column, right: Column): number =>
  ROLES.indexOf(left.role) - ROLES.indexOf(right.role) ||
  tierOf(left) - tierOf(right) ||
  varietyOf(right) - varietyOf(left);

const leadOf = (columns: readonly Column[]): Column | undefined =>
  columns.filter(canLead).sort(betterLeadFirst)[0];

/** Fuseki keeps the written order when there are filters, so each pattern should touch an earlier one. */
function startingFrom(lead: Slot | undefined, patterns: readonly SubqueryPattern[]): SubqueryPattern[] {
  const reached = new Set([lead]);
  const waiting = [...patterns];
  return patterns.map(() => {
    const touching = waiting.findIndex(([from, , to]) => reached.has(from) || reached.has(to));
    const [next] = waiting.splice(Math.max(0, touching), 1);
    reached.add(next![0]).add(next![2]);
    return next!;
  });
}

/**
 * An external subquery. Virtuoso can silently miss rows of a several-column `VALUES`, so one column leads in a
 * `VALUES` of its own and the others only filter what it finds. A row may therefore combine values of different keys.
 */
export class SubqueryLookup implements Lookup {
  readonly topic: unknown;
  readonly width: number;
  private readonly patterns: readonly SubqueryPattern[];
  /** Each keyed column, with its place in the key. */
  private readonly keyed = new Map<number, number>();

  constructor(
    private readonly subquery: ExternalSubquery,
    private readonly languages: readonly string[],
  ) {
    const { patterns, keyCount } = subquery;
    let width = subquery.variableCount;
    for (let column = 0; column < keyCount; column++) this.keyed.set(column, column);
    // Two facts may spell one value differently, so each use of a keyed object gets a column of its own.
    this.patterns = patterns.map(([from, by, to], position): SubqueryPattern => {
      const isEntity = patterns.some(([other]) => other === to);
      if (to >= keyCount || isEntity || patterns.findIndex(([, , other]) => other === to) === position)
        return [from, by, to];
      this.keyed.set(width, to);
      return [from, by, width++];
    });
    this.width = width;
    this.topic = [patterns, keyCount, languages];
  }

  downloadFor(key: Key): string | undefined {
    const columns = this.columnsOf([key]);
    return this.isDownload(columns) ? JSON.stringify(columns.filter(canLead)) : undefined;
  }

  where(keys: readonly Key[]): Pattern[] {
    return this.patternsFor(this.columnsOf(keys), false);
  }

  whereRespelled(keys: readonly Key[]): Pattern[] | undefined {
    const columns = this.columnsOf(keys);
    return leadOf(columns)?.kind === 'number' ? this.patternsFor(columns, true) : undefined;
  }

  keyOf(row: Row): Key | undefined {
    const key: TermText[] = [];
    for (const [column, place] of this.keyed) {
      const value = canonicalText(row[column]!, this.languages);
      if ((key[place] ??= value) !== value) return undefined;
    }
    return key;
  }

  factsIn(row: Row): FactText[] {
    return this.patterns.map(([from, by, to]) => [
      row[from]!,
      typeof by === 'number' ? row[by]! : by,
      row[to]!,
    ]);
  }

  private patternsFor(columns: readonly Column[], respellsNumbers: boolean): Pattern[] {
    const isDownload = this.isDownload(columns);
    const lead = leadOf(columns);
    // A download has one value in each column. Of several classes, the server knows the smallest.
    const listed = columns.filter((each) => each === lead || (isDownload && each.kind === 'iri'));
    const filtered = columns.filter((each) => !listed.includes(each) && (canLead(each) || !isDownload));
    const term = (slot: Slot): ReturnType<typeof toTerm> =>
      typeof slot === 'number' ? variable(slot) : toTerm(slot);
    return [
      ...listed.map(({ column, texts, kind }) =>
        values(
          variable(column),
          kind === 'number' && !respellsNumbers
            ? canonicalTerms(texts, kind)
            : spellingsOf(texts, kind, this.languages),
        ),
      ),
      triples(
        ...startingFrom(lead?.column, this.patterns).map(
          ([from, by, to]) => [term(from), term(by), term(to)] as const,
        ),
      ),
      ...filtered.map(({ column, texts, kind }) =>
        filter(isAmong(variable(column), texts, kind, this.languages)),
      ),
    ];
  }

  private columnsOf(keys: readonly Key[]): Column[] {
    return [...this.keyed].map(([column, place]) => {
      const texts = [...new Set(keys.map((key) => key[place]!))];
      return { column, role: this.roleOf(column, place), kind: kindOfValue(texts[0]!), texts };
    });
  }

  private roleOf(column: number, place: number): Role {
    if (this.patterns.some(([from]) => from === column)) return 'subject';
    const isValue = this.patterns.some(
      ([, by, to]) => to === column && (typeof by === 'number' || !isClassifying(by)),
    );
    if (!isValue) return 'class';
    return this.subquery.constants?.includes(place) ? 'constant' : 'value';
  }

  /** Values that no index can look up narrow nothing either. */
  private isDownload(columns: readonly Column[]): boolean {
    const selective = columns.filter(isSelective);
    return this.subquery.isDownload || (selective.length > 0 && !selective.some(canLead));
  }
}
