/** The functions of a query: those of rules, but where SPARQL means something else or allows what no proof could repeat. */
import { randomUUID } from 'node:crypto';
import { resolve } from 'relative-to-absolute-iri';
import { FUNCTIONS } from '../../rules/functions/catalogue.js';
import { not } from '../../rules/functions/comparison.js';
import {
  builtIn,
  type BuiltIn,
  iri,
  number,
  type Result,
  string,
  truth,
  typed,
  type Value,
} from '../../rules/functions/value.js';
import { XSD_DATE_TIME } from '../../terms/vocabulary.js';
import { compare, equal } from './comparisons.js';
import { shifted, TIME_FUNCTIONS } from './times.js';

const ordering = (accept: (order: number) => boolean): BuiltIn =>
  builtIn((left, right) => {
    const order = compare(left, right);
    return order === undefined ? undefined : truth(accept(order));
  });

const additive = (name: string, sign: 1 | -1): BuiltIn =>
  builtIn((left, right) =>
    left.kind === 'number' ? FUNCTIONS.get(name)!.apply(left, right) : shifted(left, right, sign),
  );

function absolute(value: Value, base: string | undefined): Result {
  if (value.kind !== 'string' || base === undefined) return value;
  try {
    return string(resolve(value.lexical, base), value.language);
  } catch {
    return undefined;
  }
}

export function queryFunctions(base: string | undefined): ReadonlyMap<string, BuiltIn> {
  const now = typed(new Date().toISOString(), XSD_DATE_TIME);
  return new Map([
    ...FUNCTIONS,
    ...Object.entries(TIME_FUNCTIONS).map(([name, apply]) => [name, builtIn(apply)] as const),
    ...Object.entries({
      '=': builtIn((left, right) => truth(equal(left, right))),
      '!=': builtIn((left, right) => truth(not(equal(left, right)))),
      '<': ordering((order) => order < 0),
      '<=': ordering((order) => order <= 0),
      '>': ordering((order) => order > 0),
      '>=': ordering((order) => order >= 0),
      '+': additive('+', 1),
      '-': additive('-', -1),
      IRI: builtIn((value) => {
        const whole = absolute(value, base);
        return whole && FUNCTIONS.get('IRI')!.apply(whole);
      }),
      NOW: builtIn(() => now),
      RAND: builtIn(() => number(Math.random(), 'double')),
      UUID: builtIn(() => iri(`urn:uuid:${randomUUID()}`)),
      STRUUID: builtIn(() => string(randomUUID())),
    }),
  ]);
}
