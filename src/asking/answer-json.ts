/** The JSON of `ask --json`. */
import { factJson, jsonWithProofs, proofJson } from '../engine/proofs/proof-json.js';
import type { Branch } from '../probability/weigher.js';
import type { Answer } from './answer.js';

export function answerJson({ left, right, proofs, imports, branches, ...rest }: Answer): string {
  const imported = imports.map(({ fact, source }) => ({ fact: factJson(fact), source }));
  const json = jsonWithProofs({ left: left.value, right: right.value, ...rest, imports: imported }, proofs);
  if (!branches) return json;
  const branchJson = ({ proof, ...fields }: Branch): string =>
    `${JSON.stringify(fields).slice(0, -1)},"proof":${proofJson(proof)}}`;
  const entries = Object.entries(branches).map(
    ([goal, ways]) => `"${goal}":[${ways.map(branchJson).join()}]`,
  );
  return `${json.slice(0, -1)},"branches":{${entries.join()}}}`;
}
