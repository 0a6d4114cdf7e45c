/** What follows `@compare`: `PATHS [with PATHS] by MEASURE [, by rarity] [, graded] [| LEVEL: WEIGHT]…`. */
import { SamewiseError } from '../../errors.js';
import { didYouMean, excerpt } from '../../wording.js';
import { MEASURE_NAMES } from '../measures/measure.js';
import type { Field, Level, Path } from './model.js';

const EXAMPLE = 'A field is written @compare ex:surname by jaroWinkler | 1: +9.5 | 0.9: +6 | else: -3.';
const MANNERS = ['by rarity', 'graded'];
const LONGEST_PATH = 4;
/** Odds of 2^1000 to one are near the end of what a number holds. */
const GREATEST_WEIGHT = 1000;

const PROPERTY = String.raw`<[^\s<>]*>|[^\s<>|/^:]*:(?:\\.|[^\s<>|/^\\])*`;

export const invalidModel = (problem: string, hint: string): SamewiseError =>
  new SamewiseError('invalid-annotation', problem, hint);

/** The text of the properties, and that from `by` on. */
export function partsOfField(text: string): [properties: string, comparison: string] {
  const start = text.search(/(?<=^|\s)by(\s|$)/);
  if (start < 0) throw invalidModel('the field has no "by" and measure', EXAMPLE);
  return [text.slice(0, start), text.slice(start)];
}

/** `expand` gives the IRI of a property as written. */
export function readField(text: string, expand: (written: string) => string): Field {
  const [properties, comparison] = partsOfField(text);
  const [left, right = left, ...more] = properties.split(/\swith\s/).map((side) => readPaths(side, expand));
  if (more.length > 0) throw invalidModel('the field has two "with"', 'Join alternatives with |.');
  const [manner, ...levels] = comparison.slice('by'.length).split('|');
  const [measure = '', ...manners] = manner!.split(',').map((part) => part.trim().replace(/\s+/g, ' '));
  const names: readonly string[] = MEASURE_NAMES;
  if (!names.includes(measure))
    throw invalidModel(
      `unknown measure "${excerpt(measure)}"`,
      `${didYouMean(measure, names)}The measures are ${names.join(', ')}. A comma goes before "by rarity" and "graded", and | before each level.`,
    );
  const unknown = manners.find((each) => !MANNERS.includes(each));
  if (unknown !== undefined)
    throw invalidModel(
      `a field cannot be "${excerpt(unknown)}"`,
      `${didYouMean(unknown, MANNERS)}It can be "by rarity" and "graded".`,
    );
  const [byRarity, isGraded] = [manners.includes('by rarity'), manners.includes('graded')];
  return { left: left!, right: right!, measure, byRarity, isGraded, levels: readLevels(levels) };
}

function readPaths(text: string, expand: (written: string) => string): Path[] {
  const step = new RegExp(String.raw`\s*(\^?)\s*(${PROPERTY})\s*([|/]|$)`, 'y');
  const paths: Path[] = [];
  for (let separator = '|'; separator !== '';) {
    const match = step.exec(text);
    if (!match)
      throw invalidModel(
        `cannot read "${excerpt(text)}" as properties`,
        'Write ex:name, or alternatives and paths such as rdfs:label|^ex:redirect/rdfs:label. A full IRI stands between < and >.',
      );
    const before = separator === '/' ? paths.pop()! : [];
    if (before.length === LONGEST_PATH)
      throw invalidModel(`a path has more than ${LONGEST_PATH} steps`, 'Let a rule derive the property.');
    paths.push([...before, { property: expand(match[2]!), isInverse: match[1] === '^' }]);
    separator = match[3]!;
  }
  return paths;
}

function readLevels(texts: readonly string[]): Level[] {
  const levels = texts.map(readLevel);
  if (levels.some(({ atLeast }, position) => position > 0 && atLeast >= levels[position - 1]!.atLeast))
    throw invalidModel('the levels are out of order', 'Write each once, from the highest down to "else".');
  const weighted = levels.filter(({ weight }) => weight !== undefined).length;
  if (weighted > 0 && weighted < levels.length)
    throw invalidModel(
      'only some of the levels have a weight',
      'Give all a weight, or leave all to "learn".',
    );
  if (levels.length === 0 || levels.at(-1)!.atLeast === 0) return levels;
  if (weighted === 0) return [...levels, { atLeast: 0 }];
  throw invalidModel('the field has no level "else"', 'End with what disagreement weighs, as in | else: -3.');
}

function readLevel(text: string): Level {
  const [, least, written] =
    /^\s*(else|\d*\.?\d+)\s*(?::\s*([+-]?\d*\.?\d+)\s*)?$/.exec(text.replace('−', '-')) ?? [];
  if (least === undefined) throw invalidModel(`cannot read the level "${excerpt(text)}"`, EXAMPLE);
  const atLeast = least === 'else' ? 0 : Number(least);
  if (atLeast > 1)
    throw invalidModel(`the level ${least} is above 1`, 'A level is a similarity from 0 to 1.');
  if (written === undefined) return { atLeast };
  if (Math.abs(Number(written)) > GREATEST_WEIGHT)
    throw invalidModel(
      `the weight ${excerpt(written)} is beyond ±${GREATEST_WEIGHT}`,
      'A weight is a logarithm: +10 multiplies the odds by 1,024.',
    );
  return { atLeast, weight: Number(written) };
}
