import type { Sources } from '../calls/call.js';
import { SamewiseError } from '../errors.js';
import { holdsDecisions, readDecisions } from '../reviewing/index.js';
import { isWorkbook } from '../sources/files/text/bytes.js';
import { readText } from '../sources/files/text/lines.js';
import { SAME_AS } from '../terms/vocabulary.js';
import { count } from '../wording.js';
import { warnOfStrangers } from './gold-strangers.js';
import { Gold, isJudgement } from './score.js';

async function mappedGold(text: string, file: string, sources: Sources): Promise<Gold> {
  const { workspace, warn } = sources;
  // The table reader takes long to load.
  const [{ mappingsIn }, { goldPairs }] = await Promise.all([
    import('../sources/files/mappings/mappings.js'),
    import('./gold-table.js'),
  ]);
  const mappings = await mappingsIn(text, file, {
    prefixes: workspace.prefixes,
    warn,
    pairsAmong: (rows) => goldPairs(rows, file, sources),
  });
  const skipped = mappings.filter((mapping) => !isJudgement(mapping));
  if (skipped.length > 0)
    warn(
      `${file}: skipped ${count(skipped.length, 'mapping')} with a relation such as ${skipped[0]!.relation}, which says neither "same" nor "different"`,
    );
  return new Gold(mappings);
}

async function workbookGold(file: string, sources: Sources): Promise<Gold> {
  const [{ readRows }, { goldPairs }] = await Promise.all([
    import('../sources/files/tables/pairs.js'),
    import('./gold-table.js'),
  ]);
  const pairs = goldPairs(await readRows(file, sources.warn), file, sources);
  return new Gold(pairs.map(([subject, object]) => ({ subject, relation: SAME_AS, object })));
}

async function textGold(file: string, sources: Sources): Promise<Gold> {
  const text = await readText({ file }, sources.warn);
  return holdsDecisions(text)
    ? new Gold((await readDecisions(file, sources.warn, sources.workspace.store)).asMappings(), true)
    : mappedGold(text, file, sources);
}

export async function readGold(file: string, sources: Sources): Promise<Gold> {
  const gold = await ((await isWorkbook(file)) ? workbookGold : textGold)(file, sources);
  if (gold.size === 0) {
    throw new SamewiseError(
      'data-syntax',
      'it holds no links',
      'Give owl:sameAs triples, two columns of IRIs or ids, SSSOM or an alignment.',
      { file },
    );
  }
  warnOfStrangers(gold, file, sources);
  return gold;
}
