/** Thirty people, known here and at an endpoint by the same names. */
import { oxigraph } from '../../mocks/upstreams.js';
import { openWith, turtle } from './library.js';

const people = (count: number, text: (number: number) => string) =>
  Array.from({ length: count }, (_, number) => text(number)).join('\n');
export const LOCAL = people(30, (number) => `:l${number} :name "n${number}" .`);
export const REMOTE = oxigraph(turtle(people(30, (number) => `:r${number} :label "n${number}" .`)));
export const RULE = '# @name by-name\nRULE { ?x owl:sameAs ?y } WHERE { ?x :name ?n . ?y :label ?n }';

export const opened = (url: string, settings = {}, options = {}) =>
  openWith(LOCAL, RULE, {
    endpoints: { remote: { url, retryDelay: 0, predicates: [':label'], ...settings } },
    ...options,
  });
