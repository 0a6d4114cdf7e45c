/** What to change in the set-up, for each cause. */
import { unique } from '../collections.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory, literalText } from '../terms/term-text.js';
import type { Cause } from './report.js';
import { IRI, namespaceOf, partsOf } from './spellings.js';
import type { ValuePair } from './trial.js';

export interface Mismatch {
  /** The left value, as the rule writes it. */
  readonly value: string;
  /** Values of both sides, the most typical first. */
  readonly pairs: readonly ValuePair[];
  readonly languages: readonly string[];
  readonly prefixes: Prefixes;
}

const joinOn = (expression: string): string => `join on ?key, with SET(?key := ${expression})`;
const filterBy = (test: string): string =>
  `give the sides their own variables ?a and ?b, join on another key, and add FILTER(${test})`;

function forOrder({ value, pairs }: Mismatch): string {
  const [left, right] = pairs[0]!.map((each) => partsOf(each).lexical.includes(','));
  if (left === right) return filterBy('sw:tokenJaccard(sw:fold(?a), sw:fold(?b)) = 1');
  return joinOn(
    left ? `REPLACE(${value}, "^(.+?), *(.+)$", "$2 $1")` : `REPLACE(${value}, "^(.+) ([^ ]+)$", "$2, $1")`,
  );
}

function forLanguage({ pairs, languages }: Mismatch): string {
  const tags = unique(pairs.flat().map((value) => partsOf(value).language)).filter(Boolean);
  return `add to the configuration: languages: [${[...languages, ...tags.slice(0, 4)].join(', ')}]`;
}

function forDatatype({ value, pairs, prefixes }: Mismatch): string {
  const [left, right] = [partsOf(pairs[0]![0]), partsOf(pairs[0]![1])];
  const [ours, theirs] = [left, right].map(({ lexical }) => lexical.includes('://') && namespaceOf(lexical));
  let text = `STR(${value})`;
  if (theirs && !ours) text = `CONCAT(${literalText(theirs)}, ${text})`;
  if (ours && !theirs) text = `STRAFTER(${text}, ${literalText(ours)})`;
  if (!right.datatype) return joinOn(text);
  const datatype = right.datatype === IRI ? IRI : prefixes.show(factory.namedNode(right.datatype));
  const conversion = joinOn(datatype === IRI ? `IRI(${text})` : `STRDT(${text}, ${datatype})`);
  return !ours === !theirs ? `give a CSV column "datatype: ${datatype}", or ${conversion}` : conversion;
}

function forAddress({ value, pairs }: Mismatch): string {
  const [left, right] = [partsOf(pairs[0]![0]), partsOf(pairs[0]![1])];
  const [from, to] = [namespaceOf(left.lexical), namespaceOf(right.lexical)];
  const name = left.lexical.slice(from.length);
  if (!name || to + name !== right.lexical) return `write the local addresses as the other side does`;
  const text = `CONCAT(${literalText(to)}, STRAFTER(STR(${value}), ${literalText(from)}))`;
  return joinOn(right.datatype === IRI ? `IRI(${text})` : text);
}

const folding = (): string => filterBy('sw:fold(?a) = sw:fold(?b)');

const REMEDIES: Readonly<Record<Cause, (mismatch: Mismatch) => string>> = {
  case: folding,
  accents: folding,
  punctuation: folding,
  'name order': forOrder,
  language: forLanguage,
  datatype: forDatatype,
  precision: () => filterBy('sw:compatibleDates(?a, ?b)'),
  'address form': forAddress,
  entities: ({ pairs }) => {
    const beginnings = unique(pairs.map(([, subject]) => namespaceOf(partsOf(subject).lexical)));
    return `add to the endpoint's "entities": ${beginnings.slice(0, 3).join(', ')}`;
  },
};

export function remedyFor(causes: readonly Cause[], mismatch: Mismatch): string {
  return `remedy: ${unique(causes.map((cause) => REMEDIES[cause](mismatch))).join('; and ')}`;
}
