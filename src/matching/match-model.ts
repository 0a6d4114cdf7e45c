/** The model that `match` declares, and what it adds to the fitted weights. */
import { type Field, logOdds, type Model, weightAt } from '../rules/models/model.js';
import type { Comparison } from './aligning/comparison.js';
import { isName } from './profiling/profile.js';

const GRADED = ['personName', 'gramCosine', 'tokenCosine', 'number', 'code'];
/** Names that are less alike than this have nothing in common. */
const UNLIKE = { from: 0.2, wholly: 0.15 };
const MOST_WITHOUT_NAME = 0.4;

const fieldOf = ({ own, far, measure }: Comparison): Field => ({
  left: own.map(({ path }) => path),
  right: far.map(({ path }) => path),
  measure,
  byRarity: measure === 'exact' || measure === 'jaroWinkler' || (measure === 'date' && own[0] === far[0]),
  isGraded: GRADED.includes(measure),
  levels: [],
});

export const declaredModel = (fields: readonly Comparison[]): Model => ({
  name: 'match',
  fields: fields.map(fieldOf),
});

/** With no candidates there is nothing to fit. Should the data change, equal values are offered for review. */
export const unfitted = (model: Model): Model => ({
  ...model,
  prior: 0.0002,
  fields: model.fields.map((field) => ({
    ...field,
    levels: [
      { atLeast: 1, weight: Number((10 / model.fields.length).toFixed(2)) },
      { atLeast: 0, weight: -5 },
    ],
  })),
});

/**
 * The restaurants of one hotel share an address and a telephone, and without labels they look like matches. So a pair
 * whose names have nothing in common is at most for review, however well the rest agrees.
 */
export function heedingNames(model: Model, compared: readonly Comparison[]): Model {
  const at = compared.findIndex(
    ({ own: [own], measure }) =>
      isName(own!) && own!.shares.numbered < 0.3 && ['gramCosine', 'personName'].includes(measure),
  );
  const name = model.fields[at];
  if (!name) return model;
  const others = model.fields.filter((field) => field !== name);
  const best = others.reduce(
    (sum, { levels }) => sum + Math.max(0, levels[0]!.weight!),
    logOdds(model.prior!),
  );
  const [edge, weight] = [weightAt(name, UNLIKE.from), logOdds(MOST_WITHOUT_NAME) - best].map((each) =>
    Number(each.toFixed(2)),
  ) as [number, number];
  if (weight >= name.levels.at(-1)!.weight! && weight >= weightAt(name, UNLIKE.wholly)) return model;
  const levels = [
    ...name.levels.filter(({ atLeast }) => atLeast > UNLIKE.from),
    { atLeast: UNLIKE.from, weight: edge },
    ...[UNLIKE.wholly, 0].map((atLeast) => ({ atLeast, weight })),
  ];
  return { ...model, fields: model.fields.with(at, { ...name, levels }) };
}
