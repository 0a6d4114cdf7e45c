import { createHash } from 'node:crypto';
import { escapeUTF8 } from 'entities';
import type { Link } from '../entities/link.js';
import { csvRow } from '../sources/files/writers/csv.js';
import { Prefixes } from '../terms/prefixes.js';
import { iriText, unicodeEscape } from '../terms/term-text.js';
import { OWL, PROBABILITY, RDF, RDFS, SAME_AS, SKOS, XSD } from '../terms/vocabulary.js';

type LinkWriter = (links: readonly Link[], prefixes: Prefixes) => Iterable<string>;

const ifWeighed = <T>(links: readonly Link[], cell: T): T[] =>
  links[0]?.probability === undefined ? [] : [cell];

function* nTriples(links: readonly Link[]): Generator<string> {
  for (const { left, right } of links)
    yield `${iriText(left.value)} <${SAME_AS}> ${iriText(right.value)} .\n`;
}

function* turtle(links: readonly Link[], known: Prefixes): Generator<string> {
  const isUsed = ([, namespace]: [string, string]): boolean =>
    namespace === OWL ||
    links.some(({ left, right }) => left.value.startsWith(namespace) || right.value.startsWith(namespace));
  const used = Object.entries({ ...known.toRecord(), owl: OWL }).filter(
    (entry) => /^([a-z][\w-]*)?$/i.test(entry[0]) && isUsed(entry),
  );
  const prefixes = new Prefixes(Object.fromEntries(used));
  for (const [prefix, namespace] of Object.entries(prefixes.toRecord()).filter(isUsed))
    yield `@prefix ${prefix}: ${iriText(namespace)} .\n`;
  yield '\n';
  for (const { left, right, probability = 1 } of links) {
    yield `${prefixes.write(left)} owl:sameAs ${prefixes.write(right)}${probability < 1 ? ` {| <${PROBABILITY}> ${probability} |}` : ''} .\n`;
  }
}

function* csv(links: readonly Link[]): Generator<string> {
  yield csvRow(['left', 'right', ...ifWeighed(links, 'probability')]);
  for (const { left, right, probability } of links)
    yield csvRow([left.value, right.value, ...ifWeighed(links, probability)]);
}

/** SSSOM's tools bind these prefixes themselves. */
const SSSOM_PREFIXES: Readonly<Record<string, string>> = {
  owl: OWL,
  rdf: RDF,
  rdfs: RDFS,
  skos: SKOS,
  semapv: 'https://w3id.org/semapv/vocab/',
  sssom: 'https://w3id.org/sssom/',
};

/** Up to the last character that sssom-py refuses in a CURIE. Escaping that one would make another IRI. */
const UNFIT_START = /^.*(?:[^\w.~!$&'()*+,;=:@/%-]|%(?![\da-f]{2})|\/(?=\/))/is;

/** JSON is YAML, but for the characters that YAML takes for line ends or forbids. */
const yamlString = (text: string): string =>
  JSON.stringify(text).replace(/[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g, unicodeEscape);

/** SSSOM allows only CURIEs, so a namespace that has no prefix gets one. */
function* sssom(links: readonly Link[], known: Prefixes): Generator<string> {
  const declared = Object.entries({ ...known.toRecord(), ...SSSOM_PREFIXES }).filter(([prefix]) =>
    /^(?!unnamed\d+$)[a-z][\w.-]*$/i.test(prefix),
  );
  const prefixOf = new Map(['owl', 'semapv'].map((prefix) => [SSSOM_PREFIXES[prefix]!, prefix]));
  const curie = (iri: string): string => {
    const unfit = UNFIT_START.exec(iri)?.[0] ?? '';
    const usual = /^[^/]*\/\/[^/]*\/(?:[^/#]*[/#])?|^[^:]*:/.exec(iri)![0];
    const [prefix, namespace = unfit.length > usual.length ? unfit : usual] =
      declared.find(([, start]) => iri.startsWith(start) && start.length >= unfit.length) ?? [];
    if (!prefixOf.has(namespace)) prefixOf.set(namespace, prefix ?? `unnamed${prefixOf.size - 1}`);
    return `${prefixOf.get(namespace)}:${iri.slice(namespace.length)}`;
  };
  const rows = links.map(({ left, right, probability }) =>
    csvRow(
      [
        curie(left.value),
        'owl:sameAs',
        curie(right.value),
        'semapv:LogicalReasoning',
        ...ifWeighed(links, probability),
      ],
      '\t',
    ),
  );
  const digest = rows.reduce((hash, row) => hash.update(row), createHash('sha256')).digest('hex');
  yield '#curie_map:\n';
  for (const [namespace, prefix] of prefixOf) yield `#  ${prefix}: ${yamlString(namespace)}\n`;
  yield `#mapping_set_id: https://w3id.org/sssom/mappings/samewise-${digest.slice(0, 16)}\n#license: https://w3id.org/sssom/license/unspecified\n#mapping_tool: samewise\n`;
  yield csvRow(
    ['subject_id', 'predicate_id', 'object_id', 'mapping_justification', ...ifWeighed(links, 'confidence')],
    '\t',
  );
  yield* rows;
}

function* alignment(links: readonly Link[]): Generator<string> {
  const resource = (iri: string): string =>
    `rdf:resource="${escapeUTF8(iri.replace(/\p{Cc}/gu, encodeURIComponent))}"`;
  yield `<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#" xmlns:rdf="${RDF}">
<Alignment>
  <xml>yes</xml>
  <level>0</level>
  <type>**</type>
`;
  for (const { left, right, probability = '1.0' } of links) {
    yield `  <map><Cell>
    <entity1 ${resource(left.value)}/>
    <entity2 ${resource(right.value)}/>
    <relation>=</relation>
    <measure rdf:datatype="${XSD}float">${probability}</measure>
  </Cell></map>
`;
  }
  yield '</Alignment>\n</rdf:RDF>\n';
}

export const LINK_WRITERS = { nt: nTriples, ttl: turtle, csv, sssom, alignment } satisfies Record<
  string,
  LinkWriter
>;

export type LinkFormat = keyof typeof LINK_WRITERS;
