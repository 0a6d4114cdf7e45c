import { readFileSync, renameSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '../../../src/index.js';
import { folder } from '../../support/folder.js';
import { EX, turtle } from '../../support/library.js';
import { runs } from '../../support/needs.js';

async function compiled() {
  const path = folder({
    'in/data.ttl': turtle(':a :key 1 . :b :key 1 .'),
    'in/rules.srl': `PREFIX : <${EX}> RULE { ?x owl:sameAs ?y } WHERE { ?x :key ?k . ?y :key ?k }`,
  });
  await (
    await open({ data: [path('in/data.ttl')], rules: [path('in/rules.srl')] })
  ).compile(path('in/snapshot'));
  return path;
}

test('a snapshot that is cut or changed anywhere is refused', async () => {
  const path = await compiled();
  const bytes = readFileSync(path('in/snapshot'));
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(8), async (place, bit) => {
      const damaged = bit === 8 ? bytes.subarray(0, place) : bytes.with(place, bytes[place] ^ (1 << bit));
      await expect(open({ snapshot: path('damaged', damaged) })).rejects.toMatchObject({
        code: 'snapshot-damaged',
      });
    }),
    runs(500),
  );
});

test('a snapshot is refused once an input has changed, or beside other inputs', async () => {
  const path = await compiled();
  const snapshot = path('in/snapshot');
  await expect(open({ snapshot, data: [path('more.ttl', '')] })).rejects.toMatchObject({
    code: 'snapshot-stale',
  });
  await expect(open({ snapshot, languages: ['en'] })).rejects.toMatchObject({ code: 'snapshot-stale' });
  path('in/data.ttl', turtle(':a :key 1 .'));
  await expect(open({ snapshot })).rejects.toThrow(/data\.ttl has changed/);
});

test('a snapshot moves with its folder, and works without its inputs after a warning', async () => {
  const path = await compiled();
  renameSync(path('in'), path('moved'));
  rmSync(path('moved/data.ttl'));
  const warnings: string[] = [];
  const samewise = await open({
    snapshot: path('moved/snapshot'),
    onWarning: (message) => warnings.push(message),
  });
  expect((await samewise.ask(':a', ':b')).verdict).toBe('same');
  expect(warnings).toEqual([expect.stringContaining('data.ttl is gone')]);
});
