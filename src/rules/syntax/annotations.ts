/** Comments such as `# @name same-birth` above a rule annotate it, so its file still runs in other engines. */
import { basename } from 'node:path';
import { type Location, locating, SamewiseError } from '../../errors.js';
import { didYouMean, excerpt } from '../../wording.js';
import type { Rule } from '../rule.js';

export interface Comment {
  readonly text: string;
  readonly line: number;
}

const KEYS = ['name', 'probability', 'scoredBy'];

/** These belong to no rule. */
const MODEL_KEYS = ['model', 'compare'];

/** A commented-out N3 directive is no annotation. */
const DIRECTIVES = new Set(['prefix', 'base', 'forAll', 'forSome', 'keywords', 'version']);

export function parseProbability(text: string): number {
  const probability = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
  if (probability <= 1) return probability;
  throw new SamewiseError(
    'invalid-annotation',
    `the probability "${excerpt(text)}" is not a number from 0 to 1`,
    'Write it as a decimal, such as 0.9.',
  );
}

function annotationsIn(comments: readonly Comment[], file: string): Map<string, Comment> {
  const found = new Map<string, Comment>();
  for (const { text, line } of comments) {
    const [, key, value = ''] = /^[#%\s]*@(\w+):?(.*)$/s.exec(text) ?? [];
    if (key === undefined || DIRECTIVES.has(key) || MODEL_KEYS.includes(key)) continue;
    const refuse = (problem: string, hint: string): SamewiseError =>
      new SamewiseError('invalid-annotation', problem, hint, { file, line });
    if (!KEYS.includes(key)) {
      const known = [...KEYS, ...MODEL_KEYS];
      throw refuse(
        `unknown annotation @${key}`,
        `${didYouMean(key, known)}The annotations are @${known.join(', @')}.`,
      );
    }
    if (found.has(key))
      throw refuse(
        `the rule has two @${key} annotations`,
        'Keep one. A rule that is commented out takes its annotations with it.',
      );
    if (value.trim() === '')
      throw refuse(`@${key} has no value`, 'Write the value after it, on the same line.');
    found.set(key, { text: value.trim(), line });
  }
  return found;
}

/** A rule without a name goes by its file and line. */
export function readAnnotations(
  comments: readonly Comment[],
  { file, line }: Required<Location>,
  label?: string,
): Pick<Rule, 'name' | 'weight' | 'scoredBy'> {
  const found = annotationsIn(comments, file);
  const name = found.get('name')?.text ?? label ?? `${basename(file)}:${line}`;
  const model = found.get('scoredBy');
  const named = {
    name,
    ...(model && { scoredBy: { name: model.text, location: { file, line: model.line } } }),
  };
  const written = found.get('probability');
  if (!written) return named;
  const location = { file, line: written.line };
  return {
    ...named,
    weight: { probability: locating(location, () => parseProbability(written.text)), location },
  };
}

/** The lines with an annotation that would change answers, and that none of the rules has taken. */
export function strayAnnotations(text: string, rules: readonly Rule[]): number[] {
  const annotation = /(^|\s)[#%]+ ?@(probability|scoredBy)\b/;
  if (!annotation.test(text)) return [];
  const taken = new Set(
    rules.flatMap(({ weight, scoredBy }) => [weight?.location.line, scoredBy?.location.line]),
  );
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, position) => (annotation.test(line) && !taken.has(position + 1) ? [position + 1] : []));
}
