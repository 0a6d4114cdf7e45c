/** Entities go in waves, which fill their batches and still let progress show. */
const SMALLEST_WAVE = 400;
const MOST_WAVES = 50;

/** Tells of each wave as it begins. The end is for the caller to tell. */
export function* wavesOf<Entity>(
  entities: readonly Entity[],
  onProgress?: (done: number, total: number) => void,
): Generator<Entity[]> {
  const wave = Math.max(SMALLEST_WAVE, Math.ceil(entities.length / MOST_WAVES));
  for (let done = 0; done < entities.length; done += wave) {
    onProgress?.(done, entities.length);
    yield entities.slice(done, done + wave);
  }
}
