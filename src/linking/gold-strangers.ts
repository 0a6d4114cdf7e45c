/** IRIs of a gold that the data lacks. Their links count as missed, and nobody would see why. */
import type { Sources } from '../calls/call.js';
import { LOG } from '../rules/functions/n3.js';
import { callsAny, type Rule } from '../rules/rule.js';
import type { Workspace } from '../sources/workspace.js';
import type { Dictionary } from '../terms/dictionary.js';
import { iriOf, iriText } from '../terms/term-text.js';
import { count, excerpt } from '../wording.js';
import type { Gold } from './score.js';

const loosely = (iri: string): string => iri.normalize('NFC').toLowerCase();

/** For some of the IRIs, the data's way to write it. */
function lookAlikes(iris: readonly string[], terms: Dictionary): Map<string, string> {
  const sought = new Map(iris.map((iri) => [loosely(iri), iri]));
  const found = new Map<string, string>();
  for (let term = 0; term < terms.size; term++) {
    if (!terms.isIri(term)) continue;
    const written = iriOf(terms.text(term));
    const iri = sought.get(loosely(written));
    if (iri !== undefined) found.set(iri, written);
  }
  return found;
}

/** Whether a link may lead to an IRI that the local data lacks. */
function reachesFurther({ endpoints, addresses, rules }: Workspace): boolean {
  const computesIris = ({ conditions }: Rule): boolean =>
    conditions.some(({ expression }) => callsAny(expression, ['IRI', 'URI', `${LOG}uri`]));
  return endpoints.length > 0 || addresses !== undefined || rules.some(computesIris);
}

export function warnOfStrangers({ named }: Gold, file: string, { workspace, warn }: Sources): void {
  const { terms } = workspace.store;
  const strangers = [...named].filter((iri) => terms.find(iriText(iri)) < 0);
  if (strangers.length === 0) return;
  const alike = lookAlikes(strangers, terms);
  // Saved provenance needs no data.
  const mayBeElsewhere = reachesFurther(workspace) || workspace.own.sources === 0;
  const lacking = mayBeElsewhere
    ? [...alike.keys()]
    : [...alike.keys(), ...strangers.filter((iri) => !alike.has(iri))];
  const [first] = lacking;
  if (first === undefined) return;
  const written = alike.get(first);
  const cause =
    written === undefined
      ? 'Check the prefixes, and "base" in the configuration'
      : written.normalize('NFC') === first.normalize('NFC')
        ? 'The data composes the accents differently, which makes it another IRI'
        : `The data has ${excerpt(written, 160)}, which differs in letter case`;
  const which =
    lacking.length === 1
      ? `${excerpt(first, 160)} occurs`
      : `${count(lacking.length, 'IRI')}, such as ${excerpt(first, 160)}, occur`;
  warn(`${file}: ${which} in no ${workspace.endpoints.length > 0 ? 'local ' : ''}source. ${cause}`);
}
