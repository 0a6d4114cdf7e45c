import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startBrowser } from '../../scripts/servers/browser.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';
import { have } from '../support/needs.js';
import { newPage } from '../support/pages.js';
import { catalogue, HOSTILE_NAME, serving } from '../support/serving.js';

describe.runIf(have('chromium'))('the review page', () => {
  let browser;
  beforeAll(async () => void (browser = await startBrowser()));
  afterAll(() => browser.close());

  async function reviewing(cwd: string, query = '', options = {}) {
    const server = await serving(cwd);
    const tab = await newPage(browser, options);
    const { page, settled } = tab;
    await page.goto(`${server.url}/?review${query}`);
    await settled();
    return {
      ...tab,
      server,
      count: async (status: string) => Number(await page.locator(`#statuses .${status} b`).textContent()),
      async click(name: string | RegExp, within = page) {
        await within.getByRole('button', { name, exact: true }).click();
        await settled();
      },
    };
  }

  test('decides, undoes and searches by keys, within a narrow screen, and keeps it over a restart', async () => {
    const path = catalogue();
    const { page, faults, press, click, count, server, expectAccessible } = await reviewing(path(), '', {
      viewport: { width: 360, height: 700 },
    });
    const name = () => page.locator('.own h2').innerText();
    expect([await count('open'), await count('conflict'), await count('linked')]).toEqual([3, 1, 1]);
    await click(/^<script>/);
    expect(await name()).toContain(HOSTILE_NAME);
    expect([
      await page.locator('main script').count(),
      await page.evaluate('document.documentElement.scrollWidth'),
    ]).toEqual([0, 360]);
    await expectAccessible();
    await press('n');
    expect([await count('open'), await count('none')]).toEqual([2, 1]);
    await press('u');
    expect([await name(), await count('open')]).toEqual([expect.stringContaining(HOSTILE_NAME), 3]);

    await click(/^Lise Meitner/);
    await press('/');
    await page.keyboard.type('r:script\n');
    await page.locator('#found h2:focus').waitFor();
    await press('2');
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('d')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/meitner,\S*remote.example\/script/);

    await server.kill();
    await press('s');
    expect(await page.locator('#problems').innerText()).toContain('The server does not answer');
    const again = await reviewing(path(), '&status=decided');
    expect(await again.page.locator('#row').innerText()).toMatch(/Lise Meitner[^]*accepted/);
    expect([...faults, ...again.faults]).toEqual([]);
  });

  test('moves the threshold, and accepts and undoes a whole filter', async () => {
    const { page, faults, click, count } = await reviewing(catalogue()());
    const slider = page.getByRole('slider');
    const { x, y, width } = await slider.boundingBox();
    await page.mouse.move(x + width / 2, y + 40);
    await page.mouse.down();
    await page.mouse.move(x + width / 5, y + 40);
    await page.mouse.up();
    await expect.poll(() => count('linked'), { timeout: 20_000 }).toBe(3);
    for (let step = 0; step < 4; step++) await slider.press('PageUp');
    await expect.poll(() => count('linked'), { timeout: 20_000 }).toBe(1);

    await click(/^Doubtful/);
    await page.getByRole('combobox', { name: 'Rule' }).selectOption('name');
    for (const [choice, linked] of [
      ['Cancel', 1],
      ['Accept all', 3],
    ] as const) {
      await click('Accept all');
      await click(choice, page.getByRole('dialog'));
      await expect.poll(() => count('linked'), { timeout: 20_000 }).toBe(linked);
    }
    await page.getByRole('combobox', { name: 'Rule' }).selectOption('');
    await click(/^Decided by you/);
    await click('Undo all');
    await click('Undo all', page.getByRole('dialog'));
    await expect.poll(() => count('linked'), { timeout: 20_000 }).toBe(1);
    expect(faults).toEqual([]);
  });

  test('shows a cluster of duplicates, and takes a record out', async () => {
    const path = folder({
      'people.ttl': turtle(['a', 'b', 'c', 'd'].map((id) => `:${id} :name "Ada Vask" .`).join('\n')),
      'rules.srl': '# @probability 0.9\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :name ?n }',
      'samewise.yaml': JSON.stringify({
        prefixes: { '': EX },
        data: ['people.ttl'],
        rules: ['rules.srl'],
        clusters: 'split',
      }),
    });
    const { page, faults, press, click, count, expectAccessible } = await reviewing(path(), '&status=linked');
    const cluster = () => page.getByRole('heading', { name: 'Its cluster' }).innerText();
    expect(await cluster()).toBe('Its cluster of 4 records');
    await expectAccessible();
    await click('Take out', page.getByRole('row').last());
    expect(await cluster()).toBe('Its cluster of 3 records');
    await press('x');
    expect(await count('linked')).toBe(2);
    await press('u', 'u');
    expect(await count('linked')).toBe(4);
    expect(faults).toEqual([]);
  });
});
