import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { CSV, DOCUMENTS, FACTS, MAPPING, N_TRIPLES, read } from '../../support/documents.js';
import { folder } from '../../support/folder.js';
import { EX, turtle } from '../../support/library.js';

const SAVINGS: Record<string, (text: string) => string | Buffer> = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'in UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'in big-endian UTF-16 with no mark': (text) => iconv.encode(text, 'utf-16be'),
  'in Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with no last line feed': (text) => text.trimEnd(),
  gzipped: (text) => gzipSync(text),
};

describe.each(Object.entries(DOCUMENTS))('%s', (extension, text) => {
  test.each(Object.keys(SAVINGS))('is read %s', async (saving) => {
    expect(
      await read({ ...MAPPING, file: folder()(`DATA.${extension.toUpperCase()}`, SAVINGS[saving](text)) }),
    ).toEqual(FACTS);
  });

  test('is recognised without its extension', async () => {
    expect(await read({ ...MAPPING, file: folder()('data', text) })).toEqual(FACTS);
  });
});

const BAD = {
  'a.nt': N_TRIPLES.replace('\n', '\n<oops> nonsense .\n'),
  'a.ttl': turtle(`:a :name "Zoë" .\n:c oops :d .\n:a :knows :b .\n:b :name "Émile, fils" .`),
  'a.csv': CSV.replace('\n', '\nc,too,many,cells\n'),
};

test.each(Object.entries(BAD))(
  'a bad line of %s is an error with its place, or is skipped and counted',
  async (name, text) => {
    const file = folder()(name, text);
    await expect(read({ ...MAPPING, file })).rejects.toMatchObject({
      code: 'data-syntax',
      location: { file, line: 2 },
    });
    const warnings: string[] = [];
    expect(
      await read({ ...MAPPING, file }, { lenient: true, onWarning: (message) => warnings.push(message) }),
    ).toEqual(FACTS);
    expect(warnings).toEqual([expect.stringContaining('skipped 1 bad line')]);
  },
);

test.each([
  [
    'a.nt',
    Buffer.concat([Buffer.from(N_TRIPLES), iconv.encode(N_TRIPLES, 'latin1')]),
    'a.nt:4: this line is not UTF-8',
  ],
  ['a.nt.gz', gzipSync(N_TRIPLES).subarray(0, 40), 'ends too early'],
  ['a.ttl', '<!DOCTYPE html><html></html>', 'web page'],
  ['a.ttl', turtle(':a :b """never\nends'), 'a.ttl:'],
  ['a.xlsx', Buffer.from('504b030400000000', 'hex'), 'workbook is damaged'],
  ['a.csv', 'id,name\na,b\nc,"open\nd,e\n', 'a.csv:3: a quoted cell'],
  ['a.csv', 'ident,name\na,b\n', 'no column "id"'],
  ['a.rdf', DOCUMENTS.rdf.replace('</rdf:RDF>', ''), 'ends before'],
  ['a.rdf', DOCUMENTS.rdf.replace('</name>', '</nome>'), 'a.rdf:3:'],
  ['a.jsonld', DOCUMENTS.jsonld.replace('"name"', 'name'), 'a.jsonld:6:'],
  ['a.jsonld', `${'['.repeat(500)}${']'.repeat(500)}`, 'nesting'],
  ['a.json', '{"name": "x"}', 'plain JSON'],
  ['a.n3', turtle('{ ?x :p ?y } => { ?y :p ?x } .'), 'holds rules'],
  ['a.nt', `<${EX}a> <${EX}p> "${'x'.repeat(17_000_000)}" .\n`, 'exceeds the limit'],
])('%s (case %#) is refused with its cause', async (name, content, message) => {
  await expect(read({ id: 'id', file: folder()(name, content) })).rejects.toMatchObject({
    name: 'SamewiseError',
    message: expect.stringContaining(message),
  });
});
