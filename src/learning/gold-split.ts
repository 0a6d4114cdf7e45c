/** The gold in two parts. The split is by entity, so that a true link and its rivals fall on the same side. */
import { createHash } from 'node:crypto';
import { byText, entryOf } from '../collections.js';
import type { Link } from '../entities/link.js';
import { type Gold, measures, type Score } from '../linking/index.js';
import type { LearnRequest } from './options.js';

type Part = 'training' | 'heldOut';

export class GoldSplit {
  /** How many true links each part has. */
  readonly sizes: Readonly<Record<Part, number>>;
  private readonly lots = new Map<string, string>();
  private readonly cut: string;

  constructor(
    readonly gold: Gold,
    private readonly request: Pick<LearnRequest, 'train' | 'seed' | 'partialGold'>,
  ) {
    const lots = Array.from(gold.pairs, (key) => this.lotOf(key.slice(0, key.indexOf(' ')))).sort(byText);
    this.cut = lots[Math.floor(request.train * lots.length)] ?? 'z';
    const training = lots.filter((lot) => lot < this.cut).length;
    this.sizes = { training, heldOut: lots.length - training };
  }

  partOf(left: string, right: string): Part | undefined {
    if (!this.gold.judges(left, right, this.request.partialGold)) return undefined;
    return this.lotOf(left < right ? left : right) < this.cut ? 'training' : 'heldOut';
  }

  /** What the training part says of a pair. */
  labelOf(left: string, right: string): boolean | undefined {
    return this.partOf(left, right) === 'training' ? this.gold.has(left, right) : undefined;
  }

  within(links: readonly Link[], part: Part): Link[] {
    return links.filter(({ left, right }) => this.partOf(left.value, right.value) === part);
  }

  score(links: readonly Link[], part: Part): Omit<Score, 'unjudged'> {
    const judged = this.within(links, part);
    const correct = judged.filter(({ left, right }) => this.gold.has(left.value, right.value));
    const unasked = correct.filter(({ left, right }) => !this.gold.wants(left.value, right.value));
    return measures(correct.length, judged.length, this.sizes[part] + unasked.length);
  }

  private lotOf(iri: string): string {
    return entryOf(this.lots, iri, () =>
      createHash('md5').update(`${this.request.seed} ${iri}`).digest('hex'),
    );
  }
}
