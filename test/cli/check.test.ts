import { expect, test } from 'vitest';
import { samewise } from '../support/command.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';

test('check names sources, misspelt predicates and values that cannot join', async () => {
  const path = folder({
    'local.ttl': turtle(':a :name "Ada" ; :born "1815-12-10" .'),
    'remote.ttl': turtle(':b :label "Ada"@en ; :birthDate "1815-12-10"^^xsd:date .'),
    'r.srl': `PREFIX : <${EX}> RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y :label ?n ; :birthDate ?b ; :birthdat ?c }`,
  });
  const { stdout } = await samewise(['check', '-d', 'local.ttl', '-e', 'remote.ttl', '-r', 'r.srl'], {
    cwd: path(),
  });
  for (const finding of [
    ':label: remote.ttl',
    ':birthdat occurs in no source; did you mean :birthDate?',
    'languages: [en]',
    ':birthDate in remote.ttl has xsd:date',
  ]) {
    expect(stdout).toContain(finding);
  }
});
