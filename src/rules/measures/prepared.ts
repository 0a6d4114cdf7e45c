/** A similarity in two stages, so that the work on one text is not repeated for each of its pairs. */
export interface Measure<Prepared = unknown> {
  /** undefined: the text is no evidence (empty, no letters, not a date). */
  prepare(text: string): Prepared | undefined;
  /** From 0 to 1, and symmetric. Both must have been prepared by this same object. */
  compare(one: Prepared, other: Prepared): number;
}

/** The local data's values, one for each time that it occurs. */
export type Corpus = () => Iterable<string>;

export const isBlankText = (text: string): boolean => text.trim() === '';
