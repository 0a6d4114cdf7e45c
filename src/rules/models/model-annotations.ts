/** `@model` and its `@compare` lines. They are comments on lines of their own, anywhere in a rule file. */
import { type Location, locating } from '../../errors.js';
import { Prefixes, unknownPrefix } from '../../terms/prefixes.js';
import { unescape } from '../../terms/term-text.js';
import { didYouMean, excerpt } from '../../wording.js';
import { parseProbability } from '../syntax/annotations.js';
import { type Field, FLOOR, type Model } from './model.js';
import { comparisonText, headingText } from './print-model.js';
import { invalidModel, partsOfField, readField } from './read-fields.js';

const ANNOTATION = /^(\s*[#%]\s*)@(model|compare)\b:?(.*)$/;
const SETTINGS = ['prior', 'threshold'];
const EXAMPLE = 'A model begins # @model people  prior 0.0001  threshold 0.6';

/** The lines, with the break after each but the last as a piece of its own. */
const piecesOf = (text: string): string[] => text.split(/(\r\n?|\n)/);

/** `prefixes` are those that the file may use. */
export function readModels(text: string, file: string, prefixes: Readonly<Record<string, string>>): Model[] {
  if (!/@(model|compare)\b/.test(text)) return [];
  const models: (Model & { fields: Field[]; location: Location })[] = [];
  for (const [position, piece] of piecesOf(text).entries()) {
    const [, , key, rest = ''] = ANNOTATION.exec(piece) ?? [];
    if (key === undefined) continue;
    const location = { file, line: position / 2 + 1 };
    locating(location, () => {
      if (key === 'model') return models.push({ ...readHeading(rest), fields: [], location });
      const model = models.at(-1);
      if (!model) throw invalidModel('@compare comes before any @model', EXAMPLE);
      return model.fields.push(readField(rest, (written) => expand(written, prefixes)));
    });
  }
  const empty = models.find(({ fields }) => fields.length === 0);
  if (!empty) return models;
  const hint = 'Add a line below it for each field, such as # @compare ex:surname by jaroWinkler';
  throw invalidModel(`the model ${empty.name} compares nothing`, hint).at(empty.location);
}

/** The text with the numbers and measures of these models, which must have the fields that it gives them. */
export function withModels(text: string, models: readonly Model[]): string {
  let fields: Field[] = [];
  const rewritten = (piece: string): string => {
    const [, marker, key, rest = ''] = ANNOTATION.exec(piece) ?? [];
    if (key === 'model') {
      const model = models.find(({ name }) => name === readHeading(rest).name);
      fields = [...(model?.fields ?? [])];
      return model ? marker + headingText(model) : piece;
    }
    const field = key === 'compare' && fields.shift();
    return field ? `${marker}@compare${partsOfField(rest)[0]}${comparisonText(field)}` : piece;
  };
  return piecesOf(text).map(rewritten).join('');
}

function readHeading(text: string): Pick<Model, 'name' | 'prior' | 'threshold'> {
  const [name = '', ...words] = text.trim().split(/[\s,]+/);
  if (!/^[\p{L}\p{N}_.-]+$/u.test(name) || SETTINGS.includes(name))
    throw invalidModel('@model needs a name of letters, digits and hyphens', EXAMPLE);
  const settings: Record<string, number> = {};
  while (words.length > 0) {
    const [key, value = ''] = words.splice(0, 2) as [string, string?];
    if (!SETTINGS.includes(key))
      throw invalidModel(`a model has no setting "${excerpt(key)}"`, didYouMean(key, SETTINGS) + EXAMPLE);
    if (key in settings) throw invalidModel(`the model has two ${key}s`, 'Keep one.');
    settings[key] = parseProbability(value);
  }
  const { prior, threshold = 1 } = settings;
  if (prior === 0 || prior === 1)
    throw invalidModel(`no field can change a prior of ${prior}`, 'Give a number between 0 and 1.');
  if (threshold < FLOOR)
    throw invalidModel(
      `the threshold is below ${FLOOR}, under which a model keeps no pair`,
      'Raise the threshold, and the prior with it.',
    );
  return { name, ...settings };
}

function expand(written: string, prefixes: Readonly<Record<string, string>>): string {
  if (written.startsWith('<')) return new Prefixes().expand(unescape(written));
  const prefix = written.slice(0, written.indexOf(':'));
  if (!Object.hasOwn(prefixes, prefix))
    throw unknownPrefix(prefix, Object.keys(prefixes), 'Declare it in this file.');
  return prefixes[prefix] + written.slice(prefix.length + 1).replaceAll('\\', '');
}
