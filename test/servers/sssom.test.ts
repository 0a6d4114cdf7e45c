import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { pythonWith, SSSOM } from '../../scripts/install.js';
import { LINK_WRITERS } from '../../src/linking/formats.js';
import { mappingsIn } from '../../src/sources/files/mappings/mappings.js';
import { Prefixes } from '../../src/terms/prefixes.js';
import { factory } from '../../src/terms/term-text.js';
import { folder } from '../support/folder.js';
import { EX } from '../support/library.js';
import { have } from '../support/needs.js';

const VALIDATE = `
import json, sys
from sssom.parsers import parse_sssom_table
from sssom.validators import validate
mappings = parse_sssom_table(sys.argv[1])
validate(mappings)
print(json.dumps([[mappings.converter.expand(row[name]) for name in ("subject_id", "object_id")] for _, row in mappings.df.iterrows()]))
`;

const SIGNS = [..."!#$%&'()*+,-./:;=?@[]_~ü東😀\u0301\u2028", '//', '%C3%BC'];
const IRIS = [
  ...SIGNS.flatMap((sign) => [`${EX}${sign}a`, `${EX}a${sign}b`, `http://other.example/r/a${sign}`]),
  EX,
  'http://münchen.example/a',
  'http://other.example/skos/a',
  'urn:isbn:0-00',
  'file:///my%20data/d.csv#row=1',
];

test.runIf(have('python3'))('sssom-py validates our SSSOM, and both readers get every IRI back', async () => {
  const pairs = IRIS.map((iri, position) => [`${EX}${position}`, iri]);
  const links = pairs.map(([left, right]) => ({
    left: factory.namedNode(left),
    right: factory.namedNode(right),
    probability: 0.5,
  }));
  const prefixes = new Prefixes({ ex: EX, skos: 'http://other.example/skos/', unnamed2: 'urn:isbn:' });
  const text = [...LINK_WRITERS.sssom(links as never, prefixes)].join('');
  const file = folder()('links.sssom.tsv', text);

  const ours = await mappingsIn(text, file, { prefixes: new Prefixes(), warn: expect.unreachable });
  expect(ours.map(({ subject, object }) => [subject, object])).toEqual(pairs);
  const theirs = JSON.parse(execFileSync(pythonWith(SSSOM), ['-c', VALIDATE, file], { encoding: 'utf8' }));
  expect(theirs.sort()).toEqual(pairs.sort());
});
