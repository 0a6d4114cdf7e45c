import { expect, test } from 'vitest';
import { read } from '../../../support/documents.js';
import { folder } from '../../../support/folder.js';
import { EX, turtle } from '../../../support/library.js';
import { server } from '../../../support/servers.js';

test('the blank nodes of different files stay apart', async () => {
  const path = folder({
    'a.nt': `_:x <${EX}p> "1" .\n`,
    'b.ttl': `_:x <${EX}p> "1" .\n${turtle('_:x :p "1" . [] :p "1" .')}`,
  });
  expect(await read([path('a.nt'), path('b.ttl')])).toHaveLength(3);
});

test('JSON-LD fetches a remote context only when allowed', async () => {
  const { url, requests } = await server((_, response) =>
    response.end(JSON.stringify({ '@context': { '@vocab': EX } })),
  );
  const data = { text: JSON.stringify({ '@context': url, '@id': `${EX}a`, name: 'x' }), format: 'jsonld' };
  await expect(read(data)).rejects.toThrow('needs the remote context');
  expect(requests).toEqual([]);
  expect(await read(data, { remoteContexts: true })).toEqual([':a :name "x"']);
});
