/** From settings to a Spark job. It reads the rules, and none of the data. */
import type { FactText } from '../engine/remote.js';
import { SamewiseError } from '../errors.js';
import { RuleLoader } from '../sources/rules/rule-loader.js';
import { languagesIn, type SourceSettings } from '../sources/settings.js';
import { Store } from '../store/store.js';
import { Dictionary } from '../terms/dictionary.js';
import { Prefixes } from '../terms/prefixes.js';
import { ADDRESS_OF, NAME_HAS_WORDS } from '../terms/vocabulary.js';
import { compileJob, type Job, type JobRequest, type Source } from './job.js';
import { hadoopPath, sourceFor } from './paths.js';

function linesIn(store: Store): string[] {
  const { terms } = store;
  return [...store.properties].flatMap(([predicate, relation]) =>
    Array.from(
      { length: relation.size },
      (_, row) => [relation.at(row, 0), predicate, relation.at(row, 1)] as const,
    ).flatMap((fact) =>
      store
        .spellingsOf(fact)
        .map((object) => `${terms.text(fact[0])} ${terms.text(predicate)} ${terms.text(object)} .`),
    ),
  );
}

/** `decided` holds the review decisions. */
export async function planJob(
  settings: SourceSettings,
  decided: readonly FactText[],
  request: Omit<JobRequest, 'sources' | 'lenient'>,
  warn: (message: string) => void,
): Promise<Job> {
  const { data = [], rules = [], endpoints = {}, lenient = false } = settings;
  if (data.length === 0)
    throw new SamewiseError(
      'invalid-argument',
      'Spark needs the data as N-Triples',
      'Give it with --data, and no snapshot.',
    );
  if (Object.keys(endpoints).length > 0) warn('saturate covers the local data only, and asks no endpoint');
  const store = new Store(new Dictionary(languagesIn(settings)));
  const loader = new RuleLoader(store, new Prefixes(settings.prefixes), new Map(), warn);
  for (const source of rules) await loader.load(source);
  const provided = [ADDRESS_OF, NAME_HAS_WORDS].map((iri) => store.terms.iri(iri));
  const refused = loader.rules.find(({ body }) => body.some(({ predicate }) => provided.includes(predicate)));
  if (refused) {
    const problem = `rule ${refused.name} reads web addresses or searches for words, which Spark cannot`;
    throw new SamewiseError('rule-unsupported', problem, 'Run it without --spark.', refused.location);
  }
  const stated = [
    { name: 'the rules', lines: linesIn(store) },
    { name: settings.decisions ?? '', lines: decided.map((fact) => `${fact.join(' ')} .`) },
  ].filter(({ lines }) => lines.length > 0);
  const sources: Source[] = [...[...new Set(data)].map(sourceFor), ...stated];
  const hasOwlLists = loader.rules.some(({ location }) => location?.file === 'owl-rl');
  return compileJob(
    loader.rules,
    hasOwlLists,
    { ...request, output: hadoopPath(request.output).replace(/\/+$/, ''), sources, lenient },
    store.terms,
  );
}
