/** The one worker that links keeps its review from job to job, and brings it up to the era before each. */
import { type Call, calling } from '../../calls/call.js';
import { resolved } from '../../calls/options.js';
import { forLinking, type Setup } from '../../library/index.js';
import { LINK_OPTIONS, type LinkRequest, openReview, type Review } from '../../linking/index.js';
import type { OnProgress } from '../../reviewing/index.js';
import type { Era } from './era.js';

const weightsOf = ({ tuning }: Era): string => JSON.stringify([tuning?.models, tuning?.weights]);

export class ReviewHost {
  private kept: { readonly review: Review; readonly setup: Setup; readonly era: Era } | undefined;

  constructor(
    private readonly era: () => Era,
    /** A new one, for the era. */
    readonly setUp: () => Setup,
    private readonly onProgress: OnProgress,
  ) {}

  forget(): void {
    this.kept = undefined;
  }

  request({ settings }: Setup): LinkRequest {
    return { ...resolved(LINK_OPTIONS, this.era().linking, settings), onProgress: this.onProgress };
  }

  async with<T>(work: (review: Review, call: Call) => Promise<T> | T): Promise<T> {
    const { review, setup } = await this.current();
    return calling(setup, {}, async (call) => work(review, call));
  }

  /** What fails half-way is not kept. */
  private async current(): Promise<NonNullable<ReviewHost['kept']>> {
    const [era, { kept }] = [this.era(), this];
    if (kept?.era === era) return kept;
    this.forget();
    if (kept && weightsOf(kept.era) === weightsOf(era)) {
      const { threshold } = this.request(kept.setup);
      if (await calling(kept.setup, {}, (call) => kept.review.follow(era.decisions, threshold, call)))
        return (this.kept = { ...kept, era });
    }
    const setup = forLinking(this.setUp());
    const review = await calling(setup, {}, (call) => openReview(this.request(setup), setup.decisions, call));
    return (this.kept = { review, setup, era });
  }
}
