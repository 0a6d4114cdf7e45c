/** Fetches what the server tests need beyond Debian's packages, so that parallel tests do not race to do it. */
import { PROBLOG, PYSPARK, pythonWith, RDFLIB, SPARQL_WRAPPER, SSSOM } from '../install.js';
import { blazegraphClassPath } from './blazegraph.js';
import { fusekiClassPath } from './fuseki.js';

blazegraphClassPath();
fusekiClassPath();
for (const requirement of [PROBLOG, RDFLIB, SPARQL_WRAPPER, PYSPARK, SSSOM])
  if (!pythonWith(requirement)) throw new Error(`pip could not install ${requirement}`);
