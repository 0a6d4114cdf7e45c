import type { Sources } from '../calls/call.js';
import { SamewiseError } from '../errors.js';
import { holdsDecisions, readDecisions } from '../reviewing/index.js';
import { isWorkbook } from '../sources/files/text/bytes.js';
import { readText } from '../sources/files/text/lines.js';
import { iriText } from '../terms/term-text.js';
import { SAME_AS } from '../terms/vocabulary.js';
import { count, excerpt } from '../wording.js';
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

/** Such IRIs look alike, so nobody would see why a link counts as wrong. */
function warnOfAccents({ named }: Gold, file: string, { workspace, warn }: Sources): void {
  const isKnown = (iri: string): boolean => workspace.store.terms.find(iriText(iri)) >= 0;
  const [first, ...others] = [...named].filter(
    (iri) => !isKnown(iri) && (isKnown(iri.normalize('NFC')) || isKnown(iri.normalize('NFD'))),
  );
  if (first !== undefined)
    warn(
      `${file}: the data composes the accents of ${excerpt(first, 160)} differently, which makes it another IRI (${count(others.length + 1, 'IRI')} in all)`,
    );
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
  warnOfAccents(gold, file, sources);
  return gold;
}
