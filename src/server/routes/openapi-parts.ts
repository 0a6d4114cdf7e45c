/** What the descriptions of routes are made of. */
export const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
export const listOf = (items: object): object => ({ type: 'array', items });
export const json = (name: string): object => ({ 'application/json': { schema: ref(name) } });
export const record = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});
export const parameter = (name: string, schema: object, required: boolean = false): object => ({
  name,
  in: 'query',
  required,
  schema,
});

export const TEXT = { type: 'string' };
export const FLAG = { type: 'boolean' };
export const COUNT = { type: 'integer', minimum: 0 };
export const PROBABILITY = { type: 'number', minimum: 0, maximum: 1 };
export const ENTITY = { type: 'string', description: 'A full IRI or a prefixed name.' };
export const FAILURE = {
  description: '400 for bad input, 401 or 403 for a refused caller, and 413, 429 or 503 for a limit.',
  content: json('Failure'),
};
