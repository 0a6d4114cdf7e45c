import { join } from 'node:path';
import { expect, test } from 'vitest';
import { samewise, scenario } from '../support/command.js';
import { folder } from '../support/folder.js';

test('compile --print gives rules that are partly filled in, and that run', async () => {
  const path = folder();
  const { stdout } = await samewise(['compile', '--print', '-o', path('snapshot')], scenario);
  expect(stdout).toContain(
    'RULE { ina:per1 owl:sameAs ?y } WHERE { ?y foaf:name "Jacques Martin" . ?y db:presenter "Le Petit Rapporteur" }',
  );
  const printed = [
    '-r',
    path('printed.srl', stdout),
    '-d',
    join(scenario.cwd, 'ina.ttl'),
    '-e',
    join(scenario.cwd, 'dbpedia.ttl'),
  ];
  for (const sources of [printed, ['--snapshot', 'snapshot']]) {
    expect((await samewise(['ask', 'ina:per1', 'ina:per3', ...sources], { cwd: path() })).stdout).toMatch(
      /^different:/,
    );
  }
});
