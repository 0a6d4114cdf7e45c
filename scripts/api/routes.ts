import type { Hono } from 'hono';
import { fact, requiring } from './facts.js';

interface JsonSchema {
  readonly $ref?: string;
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
}

interface Operation {
  readonly parameters?: readonly { name: string; required?: boolean; schema?: JsonSchema }[];
  readonly requestBody?: { readonly content: Readonly<Record<string, { schema: JsonSchema }>> };
}

type Schemas = Readonly<Record<string, JsonSchema>>;

export interface OpenApi {
  readonly components?: { readonly schemas: Schemas };
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
}

function inputFacts(path: string, { type = 'unknown', properties, ...schema }: JsonSchema = {}): string[] {
  if (!properties)
    return (schema.enum?.map((each) => JSON.stringify(each)) ?? [type]).map((each) => fact('in', path, each));
  return [
    fact('in', path, requiring(schema.required ?? [])),
    ...Object.entries(properties).flatMap(([name, each]) => inputFacts(`${path}.${name}`, each)),
  ];
}

function operationFacts(
  route: string,
  { parameters = [], requestBody }: Operation,
  named: Schemas,
): string[] {
  return [
    ...inputFacts(`${route} query`, {
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
      properties: Object.fromEntries(parameters.map(({ name, schema = {} }) => [name, schema])),
    }),
    ...Object.entries(requestBody?.content ?? {}).flatMap(([type, { schema }]) =>
      inputFacts(`${route} ${type}`, named[schema.$ref?.split('/').at(-1) ?? ''] ?? schema),
    ),
  ];
}

/** `/:kind{a|b}` is two routes. */
function spelledOut(path: string): string[] {
  const [pattern, choices] = /:\w+\{([\w|]+)\}/.exec(path) ?? [];
  return pattern ? choices!.split('|').flatMap((each) => spelledOut(path.replace(pattern, each))) : [path];
}

/** The router knows every route, and OpenAPI the inputs of some. The page's own files are no promise. */
export function routeFacts(routes: Hono['routes'], { paths, components }: OpenApi): string[] {
  return [
    ...routes
      .filter(({ method, path }) => method !== 'ALL' && !path.startsWith('/static/'))
      .flatMap(({ method, path }) => spelledOut(path).map((each) => fact('in', each, method))),
    ...Object.entries(paths).flatMap(([path, operations]) =>
      Object.entries(operations).flatMap(([method, operation]) =>
        operationFacts(`${path} ${method.toUpperCase()}`, operation, components?.schemas ?? {}),
      ),
    ),
  ];
}
