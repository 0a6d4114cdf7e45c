/** Makes the README's picture of the workbench: the review of the README's own example. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './folders.js';
import { startBrowser } from './servers/browser.js';
import { startSamewise } from './servers/samewise.js';

const folder = await mkdtemp(join(tmpdir(), 'samewise-screenshot-'));
const server = await startSamewise(folder);
const browser = await startBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 776 } });
  await page.goto(new URL('/', server.url).href);
  await page.getByRole('radio', { name: 'A second file' }).check();
  await page.setInputFiles('#file', join(ROOT, 'configs/match/scientists.csv'));
  await page.setInputFiles('#target-file', join(ROOT, 'configs/match/dbpedia.ttl'));
  await page.getByRole('button', { name: 'Match' }).click();
  await page.getByRole('link', { name: 'Review the links' }).click();
  await page.getByRole('button', { name: /^All/ }).click();
  await page
    .getByRole('button', { name: /^Bragg/ })
    .first()
    .click();
  await page.locator('.own', { hasText: 'Bragg' }).waitFor();
  await page.mouse.move(0, 0);
  await page.evaluate('scrollTo(0, 0)');
  await page.screenshot({ path: join(ROOT, 'docs/workbench.png') });
} finally {
  await browser.close();
  await server.stop();
  await rm(folder, { recursive: true });
}
