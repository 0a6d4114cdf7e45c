import { statSync } from 'node:fs';
import { SamewiseError } from '../errors.js';
import type { Setup } from './setup.js';

function identityOf(file: string | undefined): string | undefined {
  try {
    const status = statSync(file ?? '');
    return status.isFile() ? `${status.dev} ${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** `otherInputs` are the files that the command reads beside those of the set-up. */
export function refuseToOverwrite(
  outputs: readonly (string | undefined)[],
  { inputs, endpoints, decisions }: Setup,
  ...otherInputs: (string | undefined)[]
): void {
  const files = [...inputs.map(({ path }) => path), ...Object.values(endpoints).map(({ file }) => file)];
  refuseToReplace(outputs, [...files, decisions.file, ...otherInputs]);
}

export function refuseToReplace(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): void {
  const read = inputs.map(identityOf);
  const file = outputs.find(
    (output, position) =>
      output !== undefined && (outputs.indexOf(output) < position || read.includes(identityOf(output) ?? '')),
  );
  if (file !== undefined)
    throw new SamewiseError(
      'file-unwritable',
      'the output would replace another file of this run',
      'Write to another path.',
      { file },
    );
}
