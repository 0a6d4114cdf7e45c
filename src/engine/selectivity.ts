/** What narrows a search at a large endpoint, as far as can be told without asking it. */
import { iriText, type TermText } from '../terms/term-text.js';
import { RDF_TYPE } from '../terms/vocabulary.js';

const CLASSIFYING: ReadonlySet<TermText> = new Set(
  [
    RDF_TYPE,
    // Instance of, sex or gender, citizenship, occupation.
    ...['P31', 'P21', 'P27', 'P106'].map((name) => `http://www.wikidata.org/prop/direct/${name}`),
    ...['gender', 'nationality', 'occupation'].map((name) => `http://dbpedia.org/ontology/${name}`),
    ...['gender', 'nationality', 'inLanguage'].map((name) => `http://schema.org/${name}`),
    'http://xmlns.com/foaf/0.1/gender',
  ].map(iriText),
);

/** Whether the objects of the predicate are classes, each of a great many subjects. */
export const isClassifying = (predicate: TermText): boolean => CLASSIFYING.has(predicate);
