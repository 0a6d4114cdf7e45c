import { expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';

test('a proof 20,000 steps deep is written', async () => {
  const chain = Array.from({ length: 20_000 }, (_, step) => `:n${step} :next :n${step + 1} .`).join('\n');
  const rules = `PREFIX : <${EX}> RULE { ?y a :On } WHERE { ?x :next ?y ; a :On } RULE { :a owl:sameAs :b } WHERE { :n20000 a :On }`;
  const path = folder({ 'd.ttl': turtle(`:n0 a :On . ${chain}`), 'r.srl': rules });
  for (const format of [[], ['--json']]) {
    const { status, stdout } = await samewise(['ask', ':a', ':b', '-d', 'd.ttl', '-r', 'r.srl', ...format], {
      cwd: path(),
    });
    expect([status, stdout.match(/next/g).length]).toEqual([0, 20_000]);
  }
});
