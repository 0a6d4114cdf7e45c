/**
 * The threshold that a reviewer has set, and the weights that were refitted from the decisions. They are kept beside
 * the decisions, so that the user's own files stay as they are, and they lapse when those files say something new.
 */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { SamewiseError } from '../errors.js';
import type { Model } from '../rules/models/model.js';
import type { Rule } from '../rules/rule.js';
import { modelsOf } from '../rules/uncertainty.js';
import { readText } from '../sources/files/text/lines.js';
import { writeWhole } from '../sources/files/writers/whole-file.js';

export interface Tuning {
  /** A checksum of the weights and the threshold that it replaces. */
  readonly basis: string;
  readonly threshold?: number;
  readonly models?: readonly Model[];
  /** By rule name. */
  readonly weights?: Readonly<Record<string, number>>;
}

const HEADER = { format: 'samewise-tuning', version: 1 } as const;

const fileBeside = (decisions: string): string =>
  `${decisions.replace(/(\.decisions)?\.jsonl$/, '')}.tuning.json`;

const withoutPlaces = (key: string, value: unknown): unknown => (key === 'location' ? undefined : value);

function basisOf(rules: readonly Rule[], threshold: number | undefined): string {
  const weights = rules.flatMap(({ name, weight }) => (weight ? [[name, weight.probability]] : []));
  const text = JSON.stringify([modelsOf(rules), weights, threshold], withoutPlaces);
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

async function tuningIn(file: string, warn: (message: string) => void): Promise<Tuning> {
  const v = await import('valibot');
  const share = v.pipe(v.number(), v.minValue(0), v.maxValue(1));
  const paths = v.array(v.array(v.object({ property: v.string(), isInverse: v.boolean() })));
  const field = v.object({
    left: paths,
    right: paths,
    measure: v.string(),
    byRarity: v.boolean(),
    isGraded: v.boolean(),
    levels: v.array(v.object({ atLeast: share, weight: v.number() })),
  });
  const model = v.object({
    name: v.string(),
    prior: share,
    threshold: v.optional(share),
    fields: v.array(field),
  });
  const schema = v.object({
    format: v.literal(HEADER.format),
    version: v.literal(HEADER.version),
    basis: v.string(),
    threshold: v.optional(share),
    models: v.optional(v.array(model)),
    weights: v.optional(v.record(v.string(), share)),
  });
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), await readText({ file }, warn));
  if (result.success) return result.output;
  throw new SamewiseError(
    'file-format',
    'it is damaged, or a newer samewise wrote it',
    'Remove it, which loses no decision, and set the threshold or refit again in review.',
    { file },
  );
}

/** `threshold` is the configured one. */
export async function readTuning(
  decisions: string | undefined,
  rules: readonly Rule[],
  threshold: number | undefined,
  warn: (message: string) => void,
): Promise<Tuning> {
  const basis = basisOf(rules, threshold);
  if (decisions === undefined || !existsSync(fileBeside(decisions))) return { basis };
  const tuning = await tuningIn(fileBeside(decisions), warn);
  if (tuning.basis === basis) return tuning;
  warn(
    `${fileBeside(decisions)}: set aside, because the weights or the threshold have changed since; remove it`,
  );
  return { basis };
}

export function writeTuning(decisions: string, tuning: Tuning): Promise<void> {
  const text = JSON.stringify({ ...HEADER, ...tuning }, withoutPlaces, 2);
  return writeWhole(fileBeside(decisions), (write) => write(`${text}\n`));
}
