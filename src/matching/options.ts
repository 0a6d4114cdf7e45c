import type { CallOptions } from '../calls/call.js';
import { FLAG, type Given, type Kind, pick, type Table, TEXT } from '../calls/options.js';
import { LINK_OPTIONS, type Progress, TABLE_OPTIONS } from '../linking/index.js';

const COLUMNS: Kind<readonly string[]> = {
  wanted: 'a column',
  parse: (text, earlier = []) => [...earlier, text],
};

const PROPERTIES: Kind<Readonly<Record<string, string>>> = {
  wanted: 'a column, = and a property, as in Born=dbo:birthDate',
  accepts: (properties) => Object.entries(properties).flat().every(Boolean),
  parse: (text, earlier) => {
    const [, column = '', property = ''] = /^(.*?)=(.*)$/s.exec(text) ?? [];
    return { ...earlier, [column]: property };
  },
};

/** Those that the rules are found by. All but the first correct a guess. */
const FINDING_OPTIONS = {
  to: {
    flag: '--to <target>',
    help: "dbpedia, wikidata, an endpoint's URL, an RDF file or a table (default: find duplicates)",
    kind: TEXT,
  },
  class: { flag: '--class <class>', help: "of the target's entities", kind: TEXT },
  inputClass: { flag: '--input-class <class>', help: 'of the entities to link, in an RDF file', kind: TEXT },
  /** By the name of a column, the target's property, path or column. */
  columns: {
    flag: '--column <name=property>',
    help: "compare a column with this of the target's; repeatable",
    kind: PROPERTIES,
  },
  ignore: { flag: '--ignore <column>', help: 'take no evidence from it; repeatable', kind: COLUMNS },
  id: { flag: '--id <column>', help: 'that identifies a row', kind: TEXT },
  targetId: { flag: '--target-id <column>', help: 'the same for a table that is the target', kind: TEXT },
  sheet: { flag: '--sheet <name>', help: 'of a workbook, by name or number', kind: TEXT },
  targetSheet: { flag: '--target-sheet <name>', help: 'the same for the target', kind: TEXT },
  oneToOne: { flag: '--one-to-one', help: 'no two rows have the same counterpart', kind: FLAG },
  manyToOne: { flag: '--many-to-one', help: 'several rows may have the same counterpart', kind: FLAG },
  threshold: { ...LINK_OPTIONS.threshold, help: 'to accept a link (default: fitted)', default: undefined },
} satisfies Table;

export const MATCH_OPTIONS = {
  ...FINDING_OPTIONS,
  save: { flag: '--save <folder>', help: 'keep the configuration and the rules', kind: TEXT },
  ...TABLE_OPTIONS,
  ...pick(LINK_OPTIONS, 'gold', 'partialGold'),
} satisfies Table;

export interface Listeners extends CallOptions, Progress {
  /** Hears each sentence about what was found, before the linking starts. */
  readonly onFinding?: (sentence: string) => void;
}

export type MatchRequest = Given<typeof MATCH_OPTIONS> & Listeners;
