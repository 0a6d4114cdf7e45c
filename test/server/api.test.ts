import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { catalogue, pair, serving } from '../support/serving.js';

test('/api/ask gives the JSON of the command, as its OpenAPI description says', async () => {
  const path = catalogue();
  const { json, get } = await serving(path());
  const { components } = await json('/api/openapi.json');
  const fits = (name: string) =>
    new Ajv2020({ strict: false }).compile({ components, $ref: `#/components/schemas/${name}` });
  const command = await samewise(['ask', ':curie', 'r:curie', '--json'], { cwd: path() });
  expect(await json('/api/ask', pair('curie'))).toEqual(JSON.parse(command.stdout));
  const answers = await Promise.all(['curie', 'meitner', 'bohr'].map((name) => json('/api/ask', pair(name))));
  expect(answers.map(({ verdict }) => verdict)).toEqual(['same', 'unknown', 'conflict']);
  expect(answers.filter((answer) => !fits('Answer')(answer))).toEqual([]);
  for (const [parameters, message] of [
    [{ left: ':curie' }, '"right" is missing'],
    [{ left: ':curie', right: 'q:x' }, 'unknown prefix'],
    [{ ...pair('curie'), threshold: '2' }, 'from 0 to 1'],
  ]) {
    const response = await get('/api/ask', parameters);
    const body = await response.json();
    expect([response.status, fits('Failure')(body), body.error.message]).toEqual([
      400,
      true,
      expect.stringContaining(message),
    ]);
  }
  expect((await get('/api/ask', {}, { method: 'DELETE' })).status).toBe(405);
});
