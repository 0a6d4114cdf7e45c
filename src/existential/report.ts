import type { Classified, Guarantees, Method } from './analysis.js';
import { RULE_CLASSES, type RuleClass, type Witnesses } from './rule-classes.js';
import type { Workspace } from '../sources/workspace.js';
import { analysisOf } from './strategies.js';

export interface Classes extends Guarantees {
  readonly classes: Readonly<Record<RuleClass, boolean>>;
  /** For each class that fails, why. */
  readonly witnesses: Witnesses;
}

export interface RuleAnalysis {
  readonly rules: readonly (Classes & { readonly name: string })[];
  /** Positions in `rules`: the first may trigger the second. */
  readonly edges: readonly (readonly [number, number])[];
  /** Each after those that may trigger it. */
  readonly components: readonly (Classes & { readonly rules: readonly number[] })[];
  readonly whole: Classes;
  /** What `query` uses. */
  readonly method: Method;
  readonly halts: boolean;
  /** The axioms that no rule can say, and the disjunctive rules. */
  readonly leftOut: readonly string[];
}

function classesOf({ witnesses, fes, fus, bts, gbts }: Classified): Classes {
  const classes = Object.fromEntries(
    RULE_CLASSES.map((name) => [name, witnesses[name] === undefined]),
  ) as Classes['classes'];
  return { fes, fus, bts, gbts, classes, witnesses };
}

export function analyse(workspace: Workspace): RuleAnalysis {
  const analysis = analysisOf(workspace);
  const { method, halts } = analysis.strategy(workspace.endpoints.length > 0);
  return {
    rules: analysis.rules.map(({ name }, position) => ({
      name,
      ...classesOf(analysis.classified([position])),
    })),
    edges: analysis.graph.flatMap((successors, position) =>
      successors.map((next) => [position, next] as const),
    ),
    components: analysis.components.map((component) => ({
      rules: component.positions,
      ...classesOf(component),
    })),
    whole: classesOf(analysis.whole),
    method,
    halts,
    leftOut: workspace.rules
      .filter(({ leftOut, alternatives }) => leftOut ?? alternatives)
      .map(({ name }) => name),
  };
}
