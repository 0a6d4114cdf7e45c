/** The shape of a configuration file. Each message completes "expected …". */
import * as v from 'valibot';
import { FLAG, type Kind } from '../../calls/options.js';
import { WORD_SEARCHES } from '../../sources/endpoints/settings.js';
import { DATA_FORMATS } from '../../sources/files/data-formats.js';
import { SETTING_OPTIONS } from './settings.js';

const text = v.pipe(v.string('text'), v.nonEmpty('text'));
const flag = v.boolean('true or false');
const positive = v.pipe(v.number('a number'), v.gtValue(0, 'a number above 0'));
const notNegative = v.pipe(v.number('a number'), v.minValue(0, 'a number that is not negative'));
const whole = v.pipe(notNegative, v.integer('a whole number'));
const size = v.pipe(whole, v.minValue(1, 'a number above 0'));
const tag = v.pipe(text, v.regex(/^[a-z]+(-[a-z\d]+)*$/i, 'a language tag such as en'));
const namespace = v.pipe(text, v.regex(/^[a-z][a-z\d+.-]*:[^\s<>"]*$/i, 'a full IRI, without < and >'));

const notList = v.custom<Record<string, unknown>>(
  (input) => !Array.isArray(input),
  'keys and values, not a list',
);

/** For an unknown key, the message lists the known ones. */
function keys<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, string> {
  return v.strictObject(entries, `keys among ${Object.keys(entries).join(', ')}`);
}

type Schema<T> = v.GenericSchema<unknown, T>;

/** One item may stand without its brackets. */
function list<T>(item: Schema<T>): Schema<T[]> {
  return v.pipe(
    v.unknown(),
    v.transform((input): unknown[] => (Array.isArray(input) ? input : [input])),
    v.array(item),
  );
}

function table<T>(value: Schema<T>): Schema<Record<string, T>> {
  return v.pipe(notList, v.record(v.string(), value, 'keys and values'));
}

function textOr<T>(long: Schema<T>): Schema<string | T> {
  return v.lazy((input) => (typeof input === 'object' && input !== null ? long : text));
}

const maybe = v.optional;

/** YAML reads a bare NULL as no text at all. */
const placeholders = list(
  v.pipe(v.union([v.string(), v.number()], "text in quotes, such as 'NULL'"), v.transform(String)),
);

const column = keys({
  predicate: maybe(text),
  datatype: maybe(text),
  language: maybe(tag),
  separator: maybe(text),
  dateOrder: maybe(v.picklist(['dmy', 'mdy'], 'dmy or mdy')),
  decimalMark: maybe(v.picklist(['.', ','], '"." or ","')),
  missing: maybe(placeholders),
  join: maybe(list(text)),
  skip: maybe(flag),
});

const dataFile = keys({
  file: text,
  format: maybe(v.picklist(DATA_FORMATS, `one of ${DATA_FORMATS.join(', ')}`)),
  encoding: maybe(text),
  sheet: maybe(v.union([text, size], 'the name of a sheet, or its number from 1')),
  id: maybe(v.union([text, v.literal(false)], 'the name of a column, or false')),
  base: maybe(text),
  vocabulary: maybe(text),
  class: maybe(text),
  delimiter: maybe(text),
  quote: maybe(flag),
  missing: maybe(placeholders),
  columns: maybe(table(column)),
});

const credentials = v.union(
  [keys({ bearerEnv: text }), keys({ usernameEnv: text, passwordEnv: text })],
  'either bearerEnv, or usernameEnv and passwordEnv, each the name of an environment variable',
);

const endpoint = keys({
  url: maybe(text),
  file: maybe(text),
  preset: maybe(text),
  graph: maybe(text),
  predicates: maybe(list(text)),
  entities: maybe(list(text)),
  search: maybe(v.picklist(WORD_SEARCHES, `one of ${WORD_SEARCHES.join(', ')}`)),
  labels: maybe(list(text)),
  auth: maybe(credentials),
  maxRows: maybe(size),
  batchSize: maybe(size),
  concurrency: maybe(size),
  requestsPerSecond: maybe(positive),
  timeout: maybe(positive),
  retries: maybe(whole),
  retryDelay: maybe(notNegative),
});

function valueOf(kind: Kind<unknown>): Schema<unknown> {
  if (kind.choices) return v.picklist(kind.choices, kind.wanted);
  if (!kind.parse) return kind === FLAG ? flag : text;
  return v.pipe(
    v.number('a number'),
    v.check((amount) => kind.accepts!(amount), kind.wanted),
  );
}

const options = Object.fromEntries(
  Object.entries(SETTING_OPTIONS).map(([name, { kind }]) => [name, maybe(valueOf(kind))]),
) as object;

export const CONFIG = keys({
  prefixes: maybe(table(namespace)),
  data: maybe(list(textOr(dataFile))),
  rules: maybe(list(text)),
  languages: maybe(list(tag)),
  endpoints: maybe(table(textOr(endpoint))),
  budget: maybe(
    keys({
      requests: maybe(whole),
      importedFacts: maybe(whole),
      downloadRows: maybe(whole),
      inventedNodes: maybe(size),
      seconds: maybe(positive),
    }),
  ),
  timeout: maybe(positive),
  cache: maybe(textOr(keys({ directory: text, expiryHours: maybe(notNegative) }))),
  offline: maybe(flag),
  lenient: maybe(flag),
  remoteContexts: maybe(flag),
  contact: maybe(text),
  ...options,
  decisions: maybe(text),
  labels: maybe(list(text)),
});
