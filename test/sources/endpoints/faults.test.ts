import { expect, test } from 'vitest';
import { type FaultName, FAULTS, faulty } from '../../../mocks/faults.js';
import { Random } from '../../../scripts/random.js';
import { someOf } from '../../support/needs.js';
import { opened, REMOTE } from '../../support/people.js';
import { server } from '../../support/servers.js';

const spoiled = (fault: FaultName, mostInRow: number) =>
  server(faulty(REMOTE, { faults: [fault], rate: 1, mostInRow }, new Random(1)));

const NAMES = Object.keys(FAULTS) as FaultName[];
const settingsFor = (fault: FaultName, patience: number) => ({ timeout: fault === 'stall' ? patience : 60 });

test.each(NAMES)('%s is overcome when it passes', async (fault) => {
  const samewise = await opened((await spoiled(fault, 1)).url, settingsFor(fault, 1));
  expect(await samewise.ask(':l1', ':r1', { goal: 'same' })).toMatchObject({
    verdict: 'same',
    complete: true,
  });
});

test.each(someOf(NAMES))(
  '%s makes the result incomplete when it lasts, and the endpoint is soon left alone',
  async (fault) => {
    const { url, requests } = await spoiled(fault, Infinity);
    const found = await (await opened(url, settingsFor(fault, 0.15))).link();
    expect(found).toMatchObject({
      links: [],
      complete: false,
      warnings: expect.arrayContaining([expect.stringMatching(/^remote: /)]),
    });
    expect(requests.length).toBeLessThan(50);
  },
);

test.each(
  someOf([
    ['round', { rows: 10, isAnnounced: false }, {}],
    ['configured', { rows: 7, isAnnounced: false }, { maxRows: 7 }],
    ['announced', { rows: 7, isAnnounced: true }, {}],
  ]),
)('a row cap that is %s is got round', async (_, cap, settings) => {
  const { url } = await server(faulty(REMOTE, { faults: [], rate: 0, mostInRow: 0, cap }, new Random(1)));
  const { links, complete } = await (await opened(url, settings)).link();
  expect([links.length, complete]).toEqual([30, true]);
});
