import * as v from 'valibot';
import { SAMPLE_NUMBERS } from './commands.js';
import { fact, requiring } from './facts.js';

/** The parts of Valibot's schemas that hold other schemas. */
export interface Schema extends v.GenericSchema {
  readonly entries?: Readonly<Record<string, Schema>>;
  readonly wrapped?: Schema;
  readonly item?: Schema;
  readonly value?: Schema;
  readonly pipe?: readonly Schema[];
  readonly options?: readonly (Schema | string)[];
  readonly getter?: (input: unknown) => Schema;
}

const SAMPLES = [...SAMPLE_NUMBERS, true, false, 'any text', 'en', 'http://example.org/'];

function partsOf(path: string, schema: Schema): string[] {
  const { entries, wrapped, item, value, pipe = [], options = [], getter } = schema;
  const alternatives = [wrapped, ...pipe, ...options, getter?.({}), getter?.([]), getter?.('')];
  const required = Object.entries(entries ?? {}).filter(([, entry]) => !v.is(entry, undefined));
  return [
    ...(entries ? [fact('in', path, requiring(required.map(([key]) => key)))] : []),
    ...Object.entries(entries ?? {}).flatMap(([key, entry]) => configurationFacts(entry, `${path}.${key}`)),
    ...(item ? configurationFacts(item, `${path}[]`) : []),
    ...(value ? configurationFacts(value, `${path}.*`) : []),
    ...alternatives.flatMap((each) => {
      if (typeof each === 'string') return [fact('in', path, JSON.stringify(each))];
      return each?.kind === 'schema' ? partsOf(path, each) : [];
    }),
  ];
}

/** Each key, with its choices and the samples that it accepts. */
export function configurationFacts(schema: Schema, path = 'config'): string[] {
  const accepted = SAMPLES.filter((sample) => v.is(schema, sample));
  const values = accepted.includes('any text')
    ? ['string', ...accepted.filter((each) => typeof each !== 'string').map(String)]
    : accepted.map((each) => JSON.stringify(each));
  return [...values.map((value) => fact('in', path, value)), ...partsOf(path, schema)];
}
