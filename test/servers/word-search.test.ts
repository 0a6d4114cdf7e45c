import { describe, expect, onTestFinished, test } from 'vitest';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { folder } from '../support/folder.js';
import { turtle } from '../support/library.js';
import { AWKWARD, IN_NO_NAME, named, searching, shortLinks } from '../support/names.js';
import { have } from '../support/needs.js';

const NAMES = [...AWKWARD.map(([, name]) => name), ...Array.from({ length: 600 }, (_, n) => `Smith n${n}`)];

async function virtuoso(options) {
  const started = await startVirtuoso([folder()('names.ttl', turtle(named(NAMES)))], options);
  onTestFinished(started.stop);
  return started.url;
}

describe.runIf(have('virtuoso-t'))('word search on Virtuoso', () => {
  test('its text index is found by a probe, text stays text, and too many hits are reported', async () => {
    const url = await virtuoso({ hasTextIndex: true, maxRows: 200 });
    const found = await (await searching([...AWKWARD.map(([text]) => text), ...IN_NO_NAME], url)).link();
    expect(found.warnings).toEqual([]);
    expect(shortLinks(found).sort()).toEqual(AWKWARD.map((_, n) => `l${n} r${n}`).sort());

    const many = await (await searching(['Smith'], url)).link();
    expect(many).toMatchObject({
      complete: false,
      warnings: [expect.stringContaining('more than 500 hits')],
    });
    expect(many.links).toHaveLength(501);
  });

  test('without the index, link is incomplete and ask still answers', async () => {
    const remote = { url: await virtuoso({}), search: 'virtuoso' };
    expect(await (await searching(['Bohr'], remote)).link()).toMatchObject({
      links: [],
      complete: false,
      warnings: [expect.stringContaining('no text index')],
    });
    expect(await (await searching(['Bohr'], remote)).ask(':l0', ':r0', { goal: 'same' })).toMatchObject({
      verdict: 'same',
      complete: true,
    });
  });
});
