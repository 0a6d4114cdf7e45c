/** The statements and rule instances that give a fact, each with its events. */
import { entryOf, groupBy } from '../collections.js';
import type { EngineRule } from '../engine/program/engine-rule.js';
import { valueIn } from '../engine/join/query.js';
import { inferenceOf } from '../engine/proofs/inference.js';
import { RuleMatcher } from '../engine/proofs/rule-matcher.js';
import { ANY_PREDICATE, predicateOf } from '../rules/dependencies.js';
import type { Frame } from '../rules/evaluator.js';
import type { Model } from '../rules/models/model.js';
import { type Atom, boundVariables, type Rule, variablesOfAtom } from '../rules/rule.js';
import { hasWeight, modelOf, scoresOf } from '../rules/uncertainty.js';
import type { Workspace } from '../sources/workspace.js';
import { type Annotation, probabilityAnnotations } from '../store/annotations.js';
import type { Fact } from '../store/store.js';
import { Comparison } from './comparisons.js';
import type { EventId, Events } from './events.js';
import type { Node, Step } from './ground-graph.js';
import { ModelEvents } from './model-events.js';

interface Producer {
  readonly rule: EngineRule;
  readonly matcher: RuleMatcher;
  readonly model: Model | undefined;
  readonly scores: readonly Comparison[];
  /** The variables that tell two instances apart by more than the values that they compare. */
  readonly identifying: readonly number[];
}

type Way = Pick<Step, 'events' | 'weighted'>;

export interface Scoring {
  readonly events: ModelEvents;
  /** Of a row of the predicate. A fact that is stated, or that the identity rules drew first, may or may not be scored too. */
  isOnlyScored(row: number): boolean;
}

export class Grounding {
  readonly annotations: ReadonlyMap<string, readonly Annotation[]>;
  private readonly heads: ReadonlyMap<number, (readonly [EngineRule, Atom])[]>;
  private readonly forms = new Map<string, number>();
  private readonly ruleEvents = new Map<Rule, EventId[]>();
  private readonly producers = new Map<number, Producer[]>();
  private readonly modelEvents = new Map<string, ModelEvents>();

  constructor(
    private readonly workspace: Workspace,
    private readonly events: Events,
    rules: readonly EngineRule[],
  ) {
    const { store } = workspace;
    this.annotations = groupBy(probabilityAnnotations(store), ({ fact }) => fact.join());
    this.heads = groupBy(
      rules.flatMap((rule) => rule.head.map((head) => [rule, head] as const)),
      ([, head]) => predicateOf(head),
    );
  }

  stepsFor(fact: Fact, nodeOf: (premise: Fact) => Node): Step[] {
    const statements = this.statementsOf(fact);
    if (statements.some(({ events }) => events.length === 0)) return statements;
    const instances = this.producersOf(fact[1]).flatMap((producer) =>
      this.bestMatches(producer, fact).map((frame) => this.instance(producer, fact, frame, nodeOf)),
    );
    return [...statements, ...instances];
  }

  /** The events of each statement and rule instance, without their premises or their wording. */
  branchesFor(fact: Fact): Way[] {
    const ways: Way[] = this.statementsOf(fact);
    if (ways.some(({ events }) => events.length === 0)) return ways;
    for (const producer of this.producersOf(fact[1]))
      for (const frame of this.bestMatches(producer, fact)) ways.push(this.wayOf(producer, frame));
    return ways;
  }

  rulesFor(predicate: number): Rule[] {
    const { program } = this.workspace;
    return this.producersOf(predicate).flatMap(({ rule }) =>
      rule.member === undefined ? [rule] : [rule, ...program.unfolded.filter(({ given }) => given)],
    );
  }

  /** Where one model alone weighs all the rules for a predicate, it does not matter which of them found a pair. */
  soleScoring(predicate: number): Scoring | undefined {
    const { store } = this.workspace;
    const producers = this.producersOf(predicate);
    const model = producers[0]?.model;
    const isAlike = (each: Producer): boolean =>
      each.model?.name === model?.name && each.scores.length === 0 && !hasWeight(each.rule);
    if (!model || !producers.every(isAlike)) return undefined;
    const facts = store.relation(predicate);
    const causes = new Set(producers.map(({ rule }) => rule.cause));
    return {
      events: this.eventsOf(model),
      isOnlyScored: (row) =>
        causes.has(facts.history.causeOf(row)) &&
        (!store.hasRestatements ||
          store.statedBy([facts.at(row, 0), predicate, facts.at(row, 1)]) === undefined),
    };
  }

  private eventsOf(model: Model): ModelEvents {
    return entryOf(this.modelEvents, model.name, () => new ModelEvents(model, this.workspace, this.events));
  }

  private statementsOf(fact: Fact): Step[] {
    const { store, endpoints, prefixes } = this.workspace;
    const source = store.statedBy(fact);
    if (source === undefined) return [];
    const annotations = this.annotations.get(fact.join());
    if (!annotations || endpoints.some(({ name }) => name === source))
      return [{ events: [], premises: [], source }];
    const label = prefixes.showTriple(store.terms.quad(fact));
    return annotations.map(({ reifier, probability, source: file }) => ({
      events: this.events.of(`${reifier} ${probability} ${label}`, { kind: 'fact', label, probability }),
      premises: [],
      source: file,
      probability,
    }));
  }

  private producersOf(predicate: number): Producer[] {
    const { runtime } = this.workspace;
    return entryOf(this.producers, predicate, () =>
      [predicate, ANY_PREDICATE]
        .flatMap((each) => this.heads.get(each) ?? [])
        .map(([rule, head]): Producer => {
          const scores = scoresOf(rule).map(
            (score) => new Comparison(score, rule, this.workspace, this.forms),
          );
          const compared = new Set(scores.flatMap(({ variables }) => variables));
          const identifying = rule.body
            .flatMap(variablesOfAtom)
            .filter((variable) => !compared.has(variable));
          return {
            rule,
            scores,
            identifying,
            model: modelOf(rule),
            matcher: new RuleMatcher(rule, head, runtime, [...boundVariables(rule)]),
          };
        }),
    );
  }

  /** Where entities have several values to compare, only the best pair counts. */
  private bestMatches({ matcher, scores, identifying }: Producer, fact: Fact): Frame[] {
    const matches = matcher.findAll(fact, Infinity);
    if (scores.length === 0 || matches.length < 2) return matches;
    const { terms } = this.workspace.store;
    const ranked = matches.map((frame) => ({
      frame,
      score: scores.reduce((product, score) => product * score.scoreIn(frame), 1),
      values: scores
        .flatMap(({ variables }) => variables)
        .map((variable) => terms.text(frame[~variable]!))
        .join(),
    }));
    return Array.from(
      groupBy(ranked, ({ frame }) => identifying.map((variable) => frame[~variable]).join()).values(),
      (rivals) =>
        rivals.reduce((best, rival) =>
          rival.score > best.score || (rival.score === best.score && rival.values < best.values)
            ? rival
            : best,
        ).frame,
    );
  }

  private wayOf({ rule, scores, model }: Producer, frame: Frame): Way {
    const written = this.workspace.program.writtenRule(rule, frame);
    const weighted = hasWeight(written) ? written : undefined;
    const ofRule = entryOf(this.ruleEvents, written, () =>
      weighted
        ? this.events.of(JSON.stringify(weighted.weight!.location), {
            kind: 'rule',
            label: written.name,
            probability: weighted.weight!.probability,
          })
        : [],
    );
    const events = [...ofRule];
    if (model) {
      const [x, y] = rule.head[0]!.args.map((arg) => valueIn(frame, arg));
      events.push(this.eventsOf(model).of(x!, y!));
    }
    for (const score of scores)
      for (const event of score.eventIn(frame, this.events)) if (!events.includes(event)) events.push(event);
    return { events: events.sort((one, other) => one - other), weighted };
  }

  private instance(producer: Producer, fact: Fact, frame: Frame, nodeOf: (premise: Fact) => Node): Step {
    const { rule, premises, notes = [] } = inferenceOf(producer.rule, fact, frame, this.workspace);
    const way = this.wayOf(producer, frame);
    return {
      ...way,
      premises: premises.map(nodeOf),
      rule,
      probability: way.weighted?.weight!.probability,
      notes: [...notes, ...producer.scores.flatMap((score) => score.notesIn(frame))],
    };
  }
}
