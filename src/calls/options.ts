/**
 * An option is declared once, in its capability's table: its flag, its check and its default. The command's flags,
 * the library's types and the configuration's keys are made from the tables.
 */
import type * as RDF from '@rdfjs/types';
import { SamewiseError } from '../errors.js';
import { excerpt } from '../wording.js';

/** A full IRI, with or without `<>`, a prefixed name, or an RDF/JS term. */
export type Iri = string | RDF.NamedNode;

export interface Kind<Value> {
  /** Completes "Give …". */
  readonly wanted: string;
  readonly choices?: readonly string[];
  accepts?(value: Value): boolean;
  /** From the command line, where the text is not the value itself. `earlier` is that of a repeated flag. */
  parse?(text: string, earlier?: Value): Value;
}

export interface Declaration<Value = unknown> {
  readonly flag: string;
  readonly help: string;
  readonly kind: Kind<Value>;
  readonly default?: Value;
  /** Whether the configuration can give it too. */
  readonly isSetting?: true;
}

export type Table = Readonly<Record<string, Declaration>>;

type ValueOf<Declared> = Declared extends { kind: Kind<infer Value> } ? Value : never;

/** What a caller may give. */
export type Given<Declared> = { readonly [Name in keyof Declared]?: ValueOf<Declared[Name]> };

/** What the work gets. */
export type Resolved<Declared> = {
  readonly [Name in keyof Declared]:
    ValueOf<Declared[Name]> | (Declared[Name] extends { default: unknown } ? never : undefined);
};

export const FLAG: Kind<boolean> = { wanted: 'true or false' };
export const TEXT: Kind<string> = { wanted: 'text' };
export const IRI: Kind<Iri> = { wanted: 'an IRI' };
export const IRIS: Kind<readonly Iri[]> = { wanted: 'IRIs' };

export function numberWhere(accepts: (amount: number) => boolean, wanted: string): Kind<number> {
  return { wanted, accepts, parse: (text) => (text.trim() === '' ? NaN : Number(text)) };
}

export const SHARE = numberWhere((amount) => amount >= 0 && amount <= 1, 'a number from 0 to 1');
export const POSITIVE = numberWhere((amount) => amount > 0, 'a number above 0');
export const WHOLE = numberWhere((amount) => amount >= 0 && Math.floor(amount) === amount, 'a whole number');
export const COUNT = numberWhere(
  (amount) => amount > 0 && Math.floor(amount) === amount,
  'a whole number above 0',
);

export function oneOf<const Choice extends string>(...choices: Choice[]): Kind<Choice> {
  return { wanted: `one of ${choices.join(', ')}`, choices, accepts: (value) => choices.includes(value) };
}

/** The entries that have these names. */
export function pick<Whole extends object, Name extends keyof Whole>(
  whole: Whole,
  ...names: Name[]
): Pick<Whole, Name> {
  return Object.fromEntries(names.filter((name) => name in whole).map((name) => [name, whole[name]])) as Pick<
    Whole,
    Name
  >;
}

/** Each option as it is given, or else configured, or else by default. */
export function resolved<Declared extends Table>(
  table: Declared,
  given: NoInfer<Given<Declared>>,
  settings: object = {},
): Resolved<Declared> {
  const entries = Object.entries(table).map(([name, { kind, isSetting, default: usual }]) => {
    const value = given[name] ?? (isSetting ? (settings as Given<Table>)[name] : undefined) ?? usual;
    if (value !== undefined && kind.accepts?.(value) === false)
      throw new SamewiseError(
        'invalid-argument',
        `"${name}" is not ${kind.wanted}`,
        `Give another value than ${excerpt(JSON.stringify(value))}.`,
      );
    return [name, value];
  });
  return Object.fromEntries(entries) as Resolved<Declared>;
}

/** For uncertain rules, wherever a verdict is drawn from them. */
export const WEIGHING_OPTIONS = {
  threshold: {
    flag: '--threshold <probability>',
    help: 'at which a goal counts as proved',
    kind: SHARE,
    default: 0.5,
    isSetting: true,
  },
  maxBranches: {
    flag: '--max-branches <number>',
    help: "in a fact's provenance; 0 for no cap",
    kind: WHOLE,
    default: 8,
    isSetting: true,
  },
} satisfies Table;
