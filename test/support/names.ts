import { EX, openWith } from './library.js';
import { linkTexts } from './nobel.js';

export const SEARCH_RULE = 'RULE { ?x owl:sameAs ?y } WHERE { ?x :words ?w . ?y sw:nameHasWords ?w }';

const stating = (subject: string, property: string, texts: readonly string[]) =>
  texts.map((text, number) => `:${subject}${number} ${property} ${JSON.stringify(text)} .`).join('\n');

/** `:r0`, `:r1` and so on, each with its name. */
export const named = (names: readonly string[]) => stating('r', 'rdfs:label', names);

/** `:l0`, `:l1` and so on are each the same as what a search for their text finds. */
export const searching = (texts: readonly string[], remote, options = {}) =>
  openWith(stating('l', ':words', texts), SEARCH_RULE, { endpoints: { remote }, ...options });

export const shortLinks = (found) => linkTexts(found).map((text) => text.replaceAll(EX, ''));

/** Texts that would mean something in a search syntax, each with the one name that has its words. */
export const AWKWARD = [
  ['bohr, NIELS', 'Niels Henrik Bohr'],
  ['Röntgen', 'Wilhelm RÖNTGEN'],
  ['Schrödinger', 'Erwin Schrodinger'],
  ['Капица', 'Пётр Капица'],
  ['湯川秀樹', '湯川秀樹'],
  ['war AND peace', 'War and Peace'],
  ['near', 'Holly Near'],
  ['"Lise\\" (Meitner*', 'Lise Meitner'],
  ['X Malcolm', 'Malcolm X'],
  ['Li', 'Li Zhengdao'],
  ["O'Neill", "Eugene O'Neill"],
  ['d’Alembert', 'Jean d’Alembert'],
  ['Joliot-Curie', 'Irène Joliot-Curie'],
  ['1984', '1984'],
  ['Q', 'Q'],
];

/** None of these is in any of those names. */
export const IN_NO_NAME = [
  '',
  ' *" ',
  'Niel*',
  'Bohr" OR "Meitner',
  "Bohr' OR 'Lise",
  'Bohr -Li',
  'inlabel:Bohr',
  'Y Malcolm',
  `Bohr ${'z'.repeat(400)}`,
];
