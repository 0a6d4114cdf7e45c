import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startBrowser } from '../../scripts/servers/browser.js';
import { startVirtuoso } from '../../scripts/servers/virtuoso.js';
import { rowsOfWorkbook } from '../../src/sources/files/workbooks/workbook.js';
import { folder } from '../support/folder.js';
import { have } from '../support/needs.js';
import { nobel } from '../support/nobel.js';
import { newPage } from '../support/pages.js';
import { serving } from '../support/serving.js';
import { csvOf, people } from '../support/sheets.js';

async function cellsIn(workbook: string) {
  const rows: (readonly string[])[] = [];
  for await (const some of rowsOfWorkbook(workbook, { warn: () => undefined }))
    rows.push(...some.map(({ cells }) => cells));
  return rows;
}

describe.runIf(have('chromium'))('the whole job in the browser', () => {
  let browser;
  beforeAll(async () => void (browser = await startBrowser()));
  afterAll(() => browser.close());

  test.runIf(have('shared', 'virtuoso-t'))(
    'the laureates go in, are reviewed by keyboard, and come out',
    async () => {
      const virtuoso = await startVirtuoso([nobel('dbpedia.nt')]);
      onTestFinished(virtuoso.stop);
      const path = folder();
      const { url, json } = await serving(path(), ['-e', virtuoso.url]);
      const { page, faults, press, settled, tabTo, expectAccessible } = await newPage(browser);
      await page.goto(`${url}/?match`);
      await page.getByRole('radio', { name: virtuoso.url, checked: true }).waitFor();
      await page.getByLabel('Your file', { exact: true }).setInputFiles(nobel('laureates.xlsx'));
      await expectAccessible();
      await tabTo(page.getByRole('button', { name: 'Match' }));
      await page.keyboard.press('Enter');
      await page.locator('a:focus', { hasText: 'Review the links' }).waitFor({ timeout: 240_000 });
      expect(await page.locator('#findings').innerText()).toContain('birthDate');
      await expectAccessible();
      await page.keyboard.press('Enter');
      await page.locator('#row h2:focus').waitFor({ timeout: 120_000 });
      await settled();

      const work = '1-laureates';
      const { statuses } = (await json('/api/review', { work })).summary;
      const queue = await json('/api/review/rows', { work, limit: 200 });
      expect(new Set(queue.rows.map(({ iri }) => iri)).size).toBe(statuses.review + statuses.conflict);
      expect(queue.total).toBeGreaterThan(0);
      expect(queue.total).toBeLessThanOrEqual(60);
      const position = () => page.locator('#position').innerText();
      await press('s', 'b', 'n', 'u');
      expect(await position()).toBe(`To review: 1 of ${queue.total}`);
      for (const colorScheme of ['dark', 'light']) {
        await page.emulateMedia({ colorScheme });
        await expectAccessible();
      }
      await press('p');
      await page.locator('dialog .step').first().waitFor();
      await expectAccessible();
      await press('Escape');

      // The gold links stand in for the curator.
      const gold = new Map<string, string>(parse(readFileSync(nobel('laureates-gold.csv'))));
      const chosen = new Map<string, string>();
      while ((await position()) !== 'To review') {
        const id = (await page.locator('.own code').innerText()).replace('row:', '');
        expect(chosen.has(id), `${id} is in the queue again`).toBe(false);
        const offered = await page
          .locator('.candidate:not(.rejected) h3 a')
          .evaluateAll((links) => links.map((link) => link.getAttribute('href')));
        const place = offered.indexOf(gold.get(id));
        chosen.set(id, offered[place] ?? '');
        await press(place < 0 ? 'n' : String(place + 1));
      }
      await page.getByRole('heading', { name: 'Nothing is left to review' }).waitFor();

      const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('d')]);
      expect(download.suggestedFilename()).toMatch(/^laureates-.*\.xlsx$/);
      await download.saveAs(path('linked.xlsx'));
      const [header, ...rows] = await cellsIn(path('linked.xlsx'));
      const linked = new Map(
        rows
          .filter((cells) => cells[header.indexOf('match_status')] === 'linked')
          .map((cells) => [cells[0], cells[header.indexOf('match_id')]]),
      );
      expect([...chosen.keys()].map((id) => [id, linked.get(id) ?? ''])).toEqual([...chosen]);
      expect(rows.map((cells) => cells[header.indexOf('match_status')])).not.toContain('review');
      expect([...linked].filter(([id, iri]) => gold.get(id) === iri).length).toBeGreaterThanOrEqual(
        0.95 * (gold.size - 1),
      );
      expect(faults).toEqual([]);
    },
  );

  test('a bad file gives its message and remedy, and the next one has its duplicates found', async () => {
    const path = folder();
    const { url } = await serving(path());
    const { page, faults } = await newPage(browser);
    await page.goto(url);
    await page.getByRole('radio', { name: 'Itself', checked: true }).waitFor();
    const dataTransfer = await page.evaluateHandle(`{
      const dropped = new DataTransfer();
      dropped.items.add(new File(['<html></html>'], '<img src=x>.csv'));
      dropped;
    }`);
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await page.getByText('<img src=x>.csv').waitFor();
    await page.getByRole('button', { name: 'Match' }).click();
    expect(await page.getByRole('alert').innerText()).toMatch(/it is a web page.\s+Download the raw file/);
    await page.getByRole('link', { name: 'Start anew' }).click();
    expect(await page.locator('.works li').innerText()).toContain('failed');
    const rows = people(60).map(({ given, family, born, town }) => [`${given} ${family}`, born, town]);
    const text = csvOf([['name', 'born', 'town'], ...rows, ...rows.slice(0, 10)]);
    await page.setInputFiles('#file', path('people.csv', text));
    await page.getByRole('button', { name: 'Match' }).click();
    await page.getByRole('link', { name: 'Review the links' }).click();
    await page.getByRole('button', { name: 'Linked 20' }).click();
    await page.getByRole('heading', { name: 'Its cluster of 2 records' }).waitFor();
    expect(faults).toEqual([]);
  });
});
