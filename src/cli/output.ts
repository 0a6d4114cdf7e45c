import { writeAll } from '../calls/writing.js';
import { type Write, writeWhole } from '../sources/files/writers/whole-file.js';

/** An error goes to the stream's listener, which ends the process. */
function toStandardOutput(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

/** Without a file, to standard output. */
export function withOutput<T>(file: string | undefined, produce: (write: Write) => Promise<T>): Promise<T> {
  return file === undefined || file === '-' ? produce(toStandardOutput) : writeWhole(file, produce);
}

type Output<T> = readonly [
  file: string | undefined,
  textOf: (result: T) => Iterable<string> | Promise<Iterable<string>>,
];

/** Opens each output that has a file before the work starts, so that a bad path wastes none of it. */
export function withOutputs<T>(work: () => Promise<T>, ...outputs: readonly Output<T>[]): Promise<T> {
  const [file, textOf] = outputs.at(-1) ?? [];
  const earlier = (): Promise<T> => (textOf ? withOutputs(work, ...outputs.slice(0, -1)) : work());
  if (file === undefined) return earlier();
  return withOutput(file, async (write) => {
    const result = await earlier();
    await writeAll(await textOf!(result), write);
    return result;
  });
}
