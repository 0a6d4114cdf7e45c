import { expect, test } from 'vitest';
import { pairsIn, readRows } from '../../../../src/sources/files/tables/pairs.js';

test.each(['```csv\nleft,right\nex:a,ex:b\n```\n', 'ex:a\u200B,\u200Eex:b\n\u200B\n'])(
  '%j holds one pair',
  async (text) => {
    const rows = await readRows('pairs.csv', expect.unreachable, text);
    expect(pairsIn(rows, 'pairs.csv', (cell) => cell)).toEqual([['ex:a', 'ex:b']]);
  },
);
