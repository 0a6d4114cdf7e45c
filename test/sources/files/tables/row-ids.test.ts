import { expect, test } from 'vitest';
import { tables } from './reading.js';

test.each([
  [['id,name\n1,A\n2,B\n1,C\n'], /t1.csv:4: the id "1" also names line 2, which has another "name"/],
  [['id,name\n1,\n1,B\n1,C\n'], /:4: the id "1" also names/],
  [['id,name\n1,A\n', { text: 'id,Name\n1,B\n', vocabulary: 'urn:v:' }], /t2.csv:2: .* t1.csv:2.*"base"/],
  [['a,b\nx,y\n', 'c,d\nx,y\n'], /"row=1" also names t1.csv:2/],
  [['id,name\n9912140000000010,A\n9912140000000120,B\n'], /"9912140000000010" looks rounded/],
  [['id,isbn\n1,9.78316E+12\n'], /"9.78316E\+12" in "isbn" looks rounded/],
  [['id,n\na,1\nb,2\nTotal,3\n'], /:4: the last row looks like a total/],
  [['No.,name\n7,A\n3,B\n'], /numbered.*"No\." looks like their id/],
  [['name,personId\nA,7\nB,3\n'], /numbered.*"personId"/],
])('%j gives a warning', async (sources, warning) => {
  expect((await tables(...sources)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [['id,name\n1,A\n1,A\n']],
  [['id,name\n1,A\n', 'id,name,born\n1,A,1900\n']],
  [['id,name\n1,A\n', { text: 'id,name\n1,B\n', base: 'urn:other:' }]],
  [['id,name\n9912140000000010,A\n9912140000000123,B\n']],
  [['name,paid\nA,1\nB,2\n']],
  [['name,group_id\nA,1\nB,1\n']],
])('%j gives none', async (sources) => {
  expect((await tables(...sources)).warnings).toEqual([]);
});

test('rows that have an evident id stay numbered', async () => {
  expect((await tables('Entity Id,t\n7,x\n')).facts.join()).toContain('row=1');
});
