/** In JSON an IRI is plain text, and any other term is in N-Triples syntax. */
import type * as RDF from '@rdfjs/types';
import { toText } from '../../terms/term-text.js';
import type { Proof } from './proof.js';

/** Written as a tree, a proof that reuses its facts can grow exponentially. Past this size it refers back. */
const MOST_STEPS_REPEATED = 10_000;

export const termJson = (term: RDF.Term): string =>
  term.termType === 'NamedNode' ? term.value : toText(term);

export function factJson({ subject, predicate, object }: RDF.Quad): Record<string, string> {
  return { subject: termJson(subject), predicate: termJson(predicate), object: termJson(object) };
}

/** `JSON.stringify` would overflow the stack on a deep proof. */
export function proofJson(proof: Proof): string {
  const parts: string[] = [];
  const written = new Set<Proof>();
  const stack: (Proof | string)[] = [proof];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (typeof next === 'string') parts.push(next);
    else if ('source' in next) parts.push(JSON.stringify({ ...next, fact: factJson(next.fact) }));
    else {
      const provedAbove = written.has(next) && parts.length > MOST_STEPS_REPEATED ? true : undefined;
      written.add(next);
      parts.push(
        `${JSON.stringify({ ...next, fact: factJson(next.fact), provedAbove, premises: undefined }).slice(0, -1)},"premises":[`,
      );
      stack.push(
        ']}',
        ...(provedAbove ? [] : next.premises)
          .flatMap((premise) => [',', premise])
          .slice(1)
          .reverse(),
      );
    }
  }
  return parts.join('');
}

/** The fields, and then the proofs. */
export function jsonWithProofs(fields: object, proofs: Readonly<Record<string, Proof>>): string {
  const entries = Object.entries(proofs).map(([goal, proof]) => `"${goal}":${proofJson(proof)}`);
  return `${JSON.stringify(fields).slice(0, -1)},"proofs":{${entries.join()}}}`;
}
