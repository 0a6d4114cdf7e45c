import { expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { turtle } from '../support/library.js';

function extract(roots: string) {
  const path = folder({ 'data.ttl': turtle(':a :p :b .'), 'roots.txt': roots });
  return samewise('module -d data.ttl --roots roots.txt --property :p --depth 1'.split(' '), { cwd: path() });
}

test('one run names every bad root, with its place', async () => {
  const { status, stdout, stderr } = await extract(':a\n:absent\nzz:x\n\nno name\n');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('roots.txt:2: :absent occurs in no source');
  expect(stderr).toContain('roots.txt:3: unknown prefix "zz:" in zz:x');
  expect(stderr).toContain('roots.txt:5: "no name" is not an IRI');
});

test('a root that is only absent leaves the module of the others', async () => {
  const { stdout, stderr } = await extract('# roots\n:a\n:absent\n');
  expect(stdout).toContain('<http://example.org/b>');
  expect(stderr).toContain('roots.txt:3: :absent occurs in no source');
});
