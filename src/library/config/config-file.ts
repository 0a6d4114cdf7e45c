/** `samewise.yaml`, or the same in JSON. */
import { dirname, relative, resolve } from 'node:path';
import * as v from 'valibot';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { locating, messageOf, SamewiseError } from '../../errors.js';
import { decisionsFileFor } from '../../reviewing/index.js';
import {
  describeEndpoint,
  type EndpointSettings,
  resolveEndpoint,
} from '../../sources/endpoints/settings.js';
import { STANDARD_INPUT } from '../../sources/files/text/bytes.js';
import { readText } from '../../sources/files/text/lines.js';
import { isUri } from '../../sources/files/text/paths.js';
import { isRuleSet } from '../../sources/rules/rule-sets.js';
import { Prefixes } from '../../terms/prefixes.js';
import { didYouMean, excerpt } from '../../wording.js';
import { CONFIG } from './schema.js';
import type { Settings } from './settings.js';

const YAML_HINT =
  'Indent with spaces, and put quotes round a value that holds ": " or " #", or ends in a colon.';

/** The offset of the deepest part of the path that the document has. */
function offsetOf(document: Document, path: readonly unknown[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
      : undefined;
    const item: unknown = isSeq(node) ? node.items[step as number] : pair?.key;
    if (isNode(item)) offset = item.range?.[0] ?? offset;
    node = pair ? pair.value : item;
  }
  return offset;
}

function explain({
  type,
  expected,
  message,
  input,
  path,
}: v.BaseIssue<unknown>): [problem: string, hint: string] {
  const steps = path?.map(({ key }) => String(key)) ?? [];
  const key = steps.at(-1) ?? '';
  if (type === 'strict_object' && expected === 'never') {
    const known = message.replace('keys among ', '');
    return [
      `unknown key "${excerpt(key)}"`,
      `${didYouMean(key, known.split(', '))}The keys here are ${known}.`,
    ];
  }
  if (input === undefined) return [`"${key}" is missing`, 'docs/configuration.md lists the keys.'];
  return [
    `${steps.join('.') || 'the configuration'}: expected ${message}`,
    'docs/configuration.md lists the keys and their values.',
  ];
}

export async function readConfig(file: string, warn: (message: string) => void): Promise<Settings> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText({ file }, warn), {
    lineCounter,
    prettyErrors: false,
    merge: true,
  });
  const lineOf = (path: readonly unknown[]): number => lineCounter.linePos(offsetOf(document, path)).line;
  const [syntaxError] = document.errors;
  if (syntaxError) {
    const { line } = lineCounter.linePos(syntaxError.pos[0]);
    throw new SamewiseError('invalid-config', excerpt(syntaxError.message, 160), YAML_HINT, { file, line });
  }
  const result = v.safeParse(CONFIG, plainValue(document, file));
  if (!result.success) {
    const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
    throw new SamewiseError('invalid-config', ...explain(issue), {
      file,
      line: lineOf(issue.path?.map(({ key }) => key) ?? []),
    });
  }
  const { data = [], rules = [], endpoints = {}, cache, ...rest } = result.output;
  const beside = (path: string): string => {
    const fromHere = relative('', resolve(dirname(file), path));
    if (path === STANDARD_INPUT || isUri(path)) return path;
    return fromHere.startsWith('..') ? resolve(fromHere) : fromHere || '.';
  };
  const placed = Object.entries(endpoints).map(([name, given]): [string, EndpointSettings] => {
    const settings = describeEndpoint(given);
    locating({ file, line: lineOf(['endpoints', name]) }, () =>
      resolveEndpoint(name, settings, new Prefixes(rest.prefixes)),
    );
    return [name, { ...settings, file: settings.file && beside(settings.file) }];
  });
  return {
    ...rest,
    data: data.map((entry) =>
      typeof entry === 'string' ? beside(entry) : { ...entry, file: beside(entry.file) },
    ),
    rules: rules.map((entry) => (isRuleSet(entry) ? entry : beside(entry))),
    endpoints: Object.fromEntries(placed),
    decisions: beside(rest.decisions ?? decisionsFileFor(file)),
    cache:
      typeof cache === 'object' ? { ...cache, directory: beside(cache.directory) } : cache && beside(cache),
  };
}

/** A key with nothing after it, as when its entries are commented out, counts as absent. */
function plainValue(document: Document, file: string): unknown {
  try {
    visit(document, {
      Pair: (_, { value }) => (isScalar(value) && value.value === null ? visit.REMOVE : undefined),
    });
    return document.toJS() ?? {};
  } catch (error) {
    throw new SamewiseError('invalid-config', excerpt(messageOf(error), 160), YAML_HINT, { file });
  }
}
