import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pythonWith, SPARQL_WRAPPER } from '../../scripts/install.js';
import { startBrowser } from '../../scripts/servers/browser.js';
import { start } from '../support/command.js';
import { have } from '../support/needs.js';
import { newPage } from '../support/pages.js';
import { server } from '../support/servers.js';
import { catalogue, HOSTILE_NAME, serving } from '../support/serving.js';

describe.runIf(have('chromium'))('the workbench', () => {
  let browser;
  beforeAll(async () => void (browser = await startBrowser()));
  afterAll(() => browser.close());

  test('asks by keyboard, and shows the proof', async () => {
    const { url } = await serving(catalogue()());
    const { page, faults, expectAccessible } = await newPage(browser);
    await page.goto(url);
    await page.locator('#left:focus').waitFor();
    await page.keyboard.type('curie');
    await page.getByRole('option', { name: 'Marie Curie :curie' }).waitFor();
    for (const key of ['ArrowDown', 'Enter', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.type('r:curie\n');
    await page.getByRole('heading', { name: 'same', exact: true }).waitFor();
    expect(new URL(page.url()).searchParams.get('right')).toBe('http://remote.example/curie');
    await page.reload();
    await page.getByRole('cell', { name: '1867-11-07' }).nth(1).waitFor();
    expect(await page.locator('.step.derived').innerText()).toContain('by name-and-birth');
    expect(await page.locator('.step.imported .reason').allInnerTexts()).toEqual([
      'imported from remote',
      'imported from remote',
    ]);
    expect(await page.locator('.graph path').count()).toBe(4);
    expect(await page.locator('ol').innerText()).toContain('rdfs:label "Marie Curie"');
    await expectAccessible();
    expect(faults).toEqual([]);
  });

  test('shows markup as text, and what was missing, within a narrow screen', async () => {
    const { url } = await serving(catalogue()());
    const { page, faults } = await newPage(browser, { viewport: { width: 360, height: 700 } });
    await page.goto(`${url}/?left=:script&right=r:script`);
    await page.getByRole('cell', { name: HOSTILE_NAME }).nth(1).waitFor();
    expect([
      await page.locator('main script').count(),
      await page.evaluate('document.documentElement.scrollWidth'),
    ]).toEqual([0, 360]);
    await page.goto(`${url}/?left=meitner&right=r:curie`);
    await page.getByRole('heading', { name: 'What was missing' }).waitFor();
    await page.goto(`${url}/?left=<img src=x>&right=r:curie`);
    expect(await page.getByRole('alert').innerText()).toContain('No entity is called "<img src=x>"');
    expect(faults).toEqual([]);
  });

  test('makes an incomplete answer plain', async () => {
    const broken = await server((_, response) => response.writeHead(404).end());
    const { page } = await newPage(browser);
    await page.goto(`${(await serving(catalogue({ url: broken.url })())).url}/?left=:curie&right=r:curie`);
    await page.getByRole('heading', { name: 'unknown (incomplete)' }).waitFor();
    expect(await page.getByRole('alert').first().innerText()).toContain('HTTP 404');
  });
});

test.runIf(have('python3'))('SPARQLWrapper queries /sparql', async () => {
  const program = `
import sys
from SPARQLWrapper import SPARQLWrapper, JSON, XML, POST
client = SPARQLWrapper(sys.argv[1], returnFormat=JSON)
client.setQuery("SELECT ?y { :curie owl:sameAs ?y }")
print(client.queryAndConvert()["results"]["bindings"][0]["y"]["value"])
client.setMethod(POST)
client.setReturnFormat(XML)
print(client.queryAndConvert().getElementsByTagName("uri")[0].firstChild.data)`;
  const { url } = await serving(catalogue()());
  const { stdout, stderr } = await start(pythonWith(SPARQL_WRAPPER), ['-c', program, `${url}/sparql`]).ended;
  expect(stdout, stderr).toBe('http://remote.example/curie\n'.repeat(2));
});
