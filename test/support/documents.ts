/** Three facts, in each format that is read. */
import { open } from '../../src/index.js';
import { closureOf, EX, turtle } from './library.js';

export const FACTS = [':a :knows :b', ':a :name "Zoë"', ':b :name "Émile, fils"'];
export const N_TRIPLES = `<${EX}a> <${EX}name> "Zoë" .\n<${EX}a> <${EX}knows> <${EX}b> .\n<${EX}b> <${EX}name> "Émile, fils" .\n`;
const TURTLE = ':a :name "Zoë" ;\n  :knows :b .\n:b :name "Émile, fils" .\n';
export const CSV = 'id,name,knows\na,Zoë,b\nb,"Émile, fils",\n';
export const MAPPING = { id: 'id', base: EX, vocabulary: EX, columns: { knows: { datatype: 'iri' } } };

export const DOCUMENTS = {
  nt: N_TRIPLES,
  nq: N_TRIPLES.replaceAll(' .\n', ` <${EX}g> .\n`),
  ttl: turtle(TURTLE),
  n3: turtle(TURTLE),
  trig: turtle(`:g { ${TURTLE} }`),
  rdf: `<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${EX}">
<rdf:Description rdf:about="${EX}a"><name>Zoë</name><knows><rdf:Description rdf:about="${EX}b"><name>Émile, fils</name></rdf:Description></knows></rdf:Description>\n</rdf:RDF>\n`,
  jsonld: JSON.stringify(
    {
      '@context': { '@vocab': EX },
      '@id': `${EX}a`,
      name: 'Zoë',
      knows: { '@id': `${EX}b`, name: 'Émile, fils' },
    },
    null,
    1,
  ),
  csv: CSV,
  tsv: 'id\tname\tknows\na\tZoë\tb\nb\tÉmile, fils\t\n',
};

export const read = (data, options = {}) =>
  closureOf(open({ prefixes: { '': EX }, data: [data].flat(), onWarning: () => undefined, ...options }));
