import { expect, onTestFinished } from 'vitest';
import { MAIN, start } from './command.js';
import { folder } from './folder.js';
import { EX, turtle } from './library.js';

/** Starts `samewise serve` for one test. */
export async function serving(cwd: string, args: string[] = [], env?: Record<string, string>) {
  const { child, output, ended } = start(process.execPath, [MAIN, 'serve', '--port', '0', ...args], {
    cwd,
    env,
  });
  const kill = () => (child.kill('SIGKILL'), ended);
  onTestFinished(async () => void (await kill()));
  await Promise.race([new Promise((resolve) => child.stdout.once('data', resolve)), ended]);
  expect(output.stdout, output.stderr).toMatch(/^http/);
  const url = output.stdout.trim();
  const get = (path: string, parameters = {}, init?: RequestInit) =>
    fetch(`${url}${path}?${new URLSearchParams(parameters)}`, init);
  return {
    url,
    kill,
    get,
    json: async (path: string, parameters = {}) => (await get(path, parameters)).json(),
    post: (path: string, body: object = {}) =>
      fetch(`${url}${path}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      }),
    decide: (left: string, right: string, decision: string) =>
      fetch(`${url}/api/decisions`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ left, right, decision }),
      }),
  };
}

export const HOSTILE_NAME = '<script>document.title="run"</script>';

export const REMOTE_PEOPLE = turtle(`
  <http://remote.example/curie> rdfs:label "Marie Curie"@en ; :birth "1867-11-07"^^xsd:date .
  <http://remote.example/meitner> rdfs:label "Lise Meitner"@en ; :birth "1878-11-07"^^xsd:date .
  <http://remote.example/script> rdfs:label ${JSON.stringify(HOSTILE_NAME)} .
  <http://remote.example/bohr> rdfs:label "Niels Bohr"@en ; :birth "1885-10-07"^^xsd:date .`);

export const pair = (name: string) => ({ left: `:${name}`, right: `r:${name}` });

/** Curie is a sure link, Meitner and the hostile name are for review, and Bohr is a conflict. */
export function catalogue(endpoint: object = { file: 'remote.ttl' }) {
  return folder({
    'remote.ttl': REMOTE_PEOPLE,
    'local.ttl': turtle(`
      :curie :name "Marie Curie" ; :born "1867-11-07"^^xsd:date .
      :meitner :name "Lise Meitner" ; :born "1878-11-17"^^xsd:date .
      :script :name ${JSON.stringify(HOSTILE_NAME)} .
      :bohr :name "Niels Bohr" ; :born "1885-10-07"^^xsd:date ; owl:differentFrom <http://remote.example/bohr> .`),
    'rules.srl': `
      # @name name-and-birth
      RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n ; :born ?b . ?y rdfs:label ?n ; :birth ?b }
      # @name name
      # @probability 0.4
      RULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y rdfs:label ?n }`,
    'samewise.yaml': JSON.stringify({
      prefixes: { '': EX, r: 'http://remote.example/' },
      data: ['local.ttl'],
      rules: ['rules.srl'],
      languages: ['en'],
      endpoints: { remote: { entities: ['r:'], retries: 0, ...endpoint } },
    }),
  });
}
