/** Saved provenance: one JSON document, in format 1. */
import * as v from 'valibot';
import { SamewiseError } from '../errors.js';
import { readText } from '../sources/files/text/lines.js';
import type { Evidence } from './evidence.js';

const FORMAT = { format: 'samewise-provenance', version: 1 } as const;

const formula = v.array(v.array(v.pipe(v.number(), v.integer(), v.minValue(0))));
const SCHEMA = v.object({
  format: v.literal(FORMAT.format),
  version: v.literal(FORMAT.version),
  events: v.array(
    v.object({
      kind: v.picklist(['rule', 'fact', 'similarity']),
      label: v.string(),
      probability: v.pipe(v.number(), v.minValue(0), v.maxValue(1)),
    }),
  ),
  candidates: v.array(
    v.object({
      left: v.string(),
      right: v.string(),
      sides: v.tuple([v.string(), v.string()]),
      same: formula,
      different: formula,
      isLowerBound: v.boolean(),
    }),
  ),
  entities: v.number(),
  complete: v.boolean(),
  warnings: v.array(v.string()),
});

export const evidenceJson = (evidence: Evidence): string => `${JSON.stringify({ ...FORMAT, ...evidence })}\n`;

export async function readEvidence(file: string, warn: (message: string) => void): Promise<Evidence> {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), SCHEMA), await readText({ file }, warn));
  const isWhole = ({ events, candidates }: Evidence): boolean =>
    candidates.every(({ same, different }) =>
      [...same, ...different].flat().every((event) => event < events.length),
    );
  if (result.success && isWhole(result.output)) return result.output;
  throw new SamewiseError(
    'file-format',
    'it is not saved provenance, or is damaged',
    'Make it with "samewise link --save-provenance FILE".',
    { file },
  );
}
