/** The bare ids by which a gold file names the rows of the tables in the data. */
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Sources } from '../calls/call.js';
import { SamewiseError } from '../errors.js';
import { describeData } from '../sources/files/data.js';
import { asIriPart, visibleText } from '../sources/files/tables/cell-text.js';
import { nameOf } from '../sources/files/text/lines.js';
import type { Dictionary } from '../terms/dictionary.js';
import { iriText } from '../terms/term-text.js';
import { excerpt } from '../wording.js';

/** What is left of an id when a spreadsheet or a person has retyped it. */
const loosely = (id: string): string => id.toLowerCase().replace(/^0+(?=.)|\.0+$/g, '');

export class TableIds {
  private readonly found = new Map<string, string | undefined>();

  constructor(
    readonly file: string,
    private readonly base: string,
    private readonly terms: Dictionary,
  ) {}

  get isNumbered(): boolean {
    return this.entity('row=1') !== undefined;
  }

  entity(id: string): string | undefined {
    if (!this.found.has(id)) {
      const iri = this.base + asIriPart(visibleText(id));
      this.found.set(id, id && this.terms.find(iriText(iri)) >= 0 ? iri : undefined);
    }
    return this.found.get(id);
  }

  /** Whether a column's heading, such as `nga_id`, names this table. */
  isNamedBy(heading: string): boolean {
    const words = (text: string): string => ` ${text.toLowerCase().replace(/[^\p{L}\d]+/gu, ' ')} `;
    return words(heading).includes(words(basename(this.file).split('.')[0]!));
  }

  idLike(id: string): string | undefined {
    const [start, wanted] = [iriText(this.base).slice(0, -1), loosely(asIriPart(id))];
    for (let term = 0; term < this.terms.size; term++) {
      const text = this.terms.isIri(term) ? this.terms.text(term) : '';
      const own = text.slice(start.length, -1);
      if (text.startsWith(start) && loosely(own) === wanted) return own;
    }
    return undefined;
  }
}

export function tableIds({ workspace: { prefixes, store }, settings }: Sources): TableIds[] {
  return (settings.data ?? []).map(describeData).flatMap((data, position) => {
    if ('quads' in data) return [];
    const file = 'file' in data ? nameOf(data) : (data.name ?? `data ${position + 1}`);
    return [
      new TableIds(
        file,
        data.base ? prefixes.expand(data.base) : `${pathToFileURL(file).href}#`,
        store.terms,
      ),
    ];
  });
}

/** Says why none of the tables has a row with this id. */
export function unknownId(id: string, tables: readonly TableIds[]): SamewiseError {
  const error = (cause: string, hint: string): SamewiseError =>
    new SamewiseError('invalid-term', `"${excerpt(id)}" is not an IRI, nor the id of a row${cause}`, hint);
  for (const table of tables) {
    const like = table.idLike(id);
    if (like === undefined) continue;
    const difference = like.toLowerCase() === asIriPart(id).toLowerCase() ? 'letter case' : 'its zeros';
    const hint =
      'Write the ids alike in both files. A spreadsheet keeps zeros in a column formatted as text.';
    return error(`: ${table.file} has "${excerpt(like)}", which differs in ${difference}`, hint);
  }
  const numbered = tables.find(({ isNumbered }) => isNumbered);
  if (numbered) {
    const hint = 'Name the column that holds its ids under "id" in the configuration.';
    return error(`: the rows of ${numbered.file} are numbered, because no id column is configured`, hint);
  }
  return error(
    tables.length === 1 ? ` of ${tables[0]!.file}` : '',
    'Correct it, or check "id" in the configuration. A column of cluster names needs the heading "cluster".',
  );
}
