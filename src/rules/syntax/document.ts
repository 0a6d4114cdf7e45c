import { entryOf } from '../../collections.js';
import type { Dictionary } from '../../terms/dictionary.js';
import type { Arg, NamedQuery, Rule } from '../rule.js';
import type { Location } from '../../errors.js';
import type { Measures } from '../functions/catalogue.js';
import type { Fact } from '../../store/store.js';
import type { Ontology } from '../owl/ontology.js';

export interface ReadingContext {
  /** The file's name, for messages. */
  readonly file: string;
  readonly baseIri: string;
  /** Goes before blank node labels, to keep this file's apart from all others. */
  readonly blankScope: string;
  /** Prefixes that the file may use without declaring them. */
  readonly prefixes: Readonly<Record<string, string>>;
  readonly terms: Dictionary;
  readonly measures?: Measures;
  /** For what is well formed, and has no effect. */
  readonly warn?: (message: string) => void;
}

/** What a rule file holds. */
export interface RuleDocument {
  readonly rules: Rule[];
  /** Subject, predicate and object, as written. */
  readonly facts: Fact[];
  /** The prefixes that it declares. */
  readonly prefixes: Record<string, string>;
  readonly imports?: { readonly iri: string; readonly location: Location }[];
  /** Rules that the file does not write, and that define reserved properties which it reads. */
  readonly definitions?: readonly Rule[];
  readonly queries?: NamedQuery[];
  readonly ontology?: Ontology;
}

/** Numbers the variables of one rule. */
export class VariableScope {
  readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();

  named(name: string): Arg {
    return ~entryOf(this.indexes, name, () => this.names.push(name) - 1);
  }

  /** A new variable, whose name shows where it came from. */
  copyOf(variable: Arg): Arg {
    return ~(this.names.push(`${this.names[~variable]}_${this.names.length}`) - 1);
  }

  /** The variable that a blank node stands for; without a label, a new one. */
  anonymous(label: string = ` ${this.names.length}`): Arg {
    return ~entryOf(this.indexes, `_:${label}`, () => this.names.push(`_${this.names.length}`) - 1);
  }
}
