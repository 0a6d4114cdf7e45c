import type { Sources } from '../calls/call.js';
import { SamewiseError } from '../errors.js';
import { holdsDecisions, readDecisions } from '../reviewing/index.js';
import { describeData } from '../sources/files/data.js';
import { readText } from '../sources/files/text/lines.js';
import { iriText } from '../terms/term-text.js';
import { Gold } from './score.js';

/** A gold CSV may hold the bare ids of the tables in the data. */
export async function readGold(file: string, { workspace, settings, warn }: Sources): Promise<Gold> {
  const { prefixes, store } = workspace;
  // The table reader takes long to load.
  const [{ mappingsIn }, { asIriPart }] = await Promise.all([
    import('../sources/files/mappings/mappings.js'),
    import('../sources/files/tables/table-facts.js'),
  ]);
  const bases = (settings.data ?? [])
    .map(describeData)
    .flatMap((data) => ('base' in data && data.base ? [prefixes.expand(data.base)] : []));
  const entityWithId = (id: string, column: number): string | undefined => {
    const candidates = bases
      .map((base) => base + asIriPart(id))
      .filter((iri) => store.terms.find(iriText(iri)) >= 0);
    // Where two tables use one id, the columns are in the order of the tables.
    return candidates.at(column === 0 ? 0 : -1);
  };
  const text = await readText({ file }, warn);
  const gold = holdsDecisions(text)
    ? new Gold((await readDecisions(file, warn)).asMappings(), true)
    : new Gold(await mappingsIn(text, file, { prefixes, warn, entityWithId }));
  if (gold.pairs.size === 0) {
    throw new SamewiseError(
      'data-syntax',
      'it holds no links',
      'Give owl:sameAs triples, two columns of IRIs, SSSOM or an alignment.',
      { file },
    );
  }
  return gold;
}
