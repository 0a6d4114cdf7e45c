import type { Prefixes } from '../terms/prefixes.js';
import { factory } from '../terms/term-text.js';
import type { Member } from './evidence.js';
import type { Objection } from './split.js';

/** Why two clusters were kept apart, in words. */
export function objectionText(
  { reason, between, probability }: Objection,
  members: readonly Member[],
  prefixes: Prefixes,
): string {
  const [one, other] = [between?.left, between?.right].map(
    (end) => end !== undefined && prefixes.show(factory.namedNode(members[end]!.iri)),
  );
  const figure = Number(probability?.toPrecision(3));
  switch (reason) {
    case 'different':
      return `${one} and ${other} differ${figure < 1 ? `, with probability ${figure}` : ''}`;
    case 'one-to-one':
      return between
        ? `${one} and ${other} are of one data set, and a likelier link is taken`
        : 'one of the two has a likelier link, which is tied';
    case 'tie':
      return 'another link is just as likely, and only one can be right';
    case 'weak-evidence':
      return `the other pairs across the two clusters do not bear it out: their mean probability is ${figure}`;
  }
}
