import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, SamewiseError } from '../../../src/index.js';
import { folder } from '../../support/folder.js';
import { EX, turtle } from '../../support/library.js';
import { ROOT, runs, scaled } from '../../support/needs.js';

const example = (name: string) => readFileSync(join(ROOT, 'configs', name), 'utf8');
const asRules = (file) => open({ rules: [file], onWarning: () => undefined });
const asData = (file, lenient) => open({ data: [file], lenient, onWarning: () => undefined });
const asGold = async (gold) => (await open({ onWarning: () => undefined })).link({ gold });

const SAMPLES: [name: string, text: string, read: (file: string, lenient: boolean) => Promise<unknown>][] = [
  ['rules.srl', example('jacques-martin/rules.srl') + example('silk-movies/rules.srl'), asRules],
  [
    'rules.n3',
    turtle(
      '@prefix math: <http://www.w3.org/2000/10/swap/math#> .\n{ ?x :p ?y . (?y 1) math:sum ?z } => { ?x :q ?z } .\n:a :p 1 .',
    ),
    asRules,
  ],
  [
    'data.nt',
    `<${EX}a> <${EX}p> "x\\u0041"@en .\n_:b <${EX}p> "1"^^<${EX}t> .\n<${EX}a> <${EX}p> <<( _:b <${EX}p> _:c )>> .\n`,
    asData,
  ],
  ['data.ttl', example('jacques-martin/ina.ttl'), asData],
  ['data.csv', example('starter/people.csv'), asData],
  ['gold.csv', `left,right\n${EX}a,"${EX}b"\n`, asGold],
  [
    'gold.tsv',
    `#curie_map:\n#  ex: ${EX}\nsubject_id\tpredicate_id\tobject_id\tconfidence\nex:a\towl:sameAs\tex:b\t0.5\n`,
    asGold,
  ],
  [
    'samewise.yaml',
    example('nobel/samewise.yaml').replace('rules: [rules.srl]', 'budget: { seconds: 5 }'),
    (config) => open({ config, onWarning: () => undefined }),
  ],
];

const edit = fc.record({
  place: fc.nat(),
  removed: fc.nat(8),
  inserted: fc.oneof(
    fc
      .constantFrom(
        ...'{}()[]<>"\'\\.,;:#@?^_*&!|-\n\t\0',
        '"""',
        '\\u',
        '\\U99999999',
        '('.repeat(3000),
        '<<( ',
      )
      .map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  ),
});

test.each(SAMPLES)('damage to %s gives only located errors', async (name, text, read) => {
  const path = folder();
  let errors = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.boolean(), async (edits, lenient) => {
      const damaged = edits.reduce((bytes, { place, removed, inserted }) => {
        const start = place % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
      }, Buffer.from(text));
      await read(path(name, damaged), lenient).catch((error) => {
        if (!(error instanceof SamewiseError)) throw error;
        expect(error.location?.file).toBeDefined();
        errors++;
      });
    }),
    runs(400),
  );
  expect(errors).toBeGreaterThan(scaled(10));
});
