/** The uploads that are being reviewed. Each is served as `serve -c` would serve its folder. */
import { LRUCache } from 'lru-cache';
import { type Setup, setUp } from '../../library/index.js';
import { Backend, type Limits } from '../backend.js';
import type { Matcher } from './matcher.js';

/** Each holds its data and its workers. One that is closed opens again from its folder. */
const MOST_OPEN = 4;

interface Opened<Routes> {
  readonly backend: Backend;
  readonly routes: Routes;
}

export class OpenWorks<Routes> {
  private readonly opened: LRUCache<
    string,
    { readonly run: unknown; readonly opening: Promise<Opened<Routes>> }
  > = new LRUCache({
    max: MOST_OPEN,
    dispose: ({ opening }): void =>
      void opening.then(
        ({ backend }) => backend.close(),
        () => undefined,
      ),
  });

  constructor(
    private readonly matcher: Matcher,
    private readonly limits: Limits,
    private readonly common: { readonly offline?: boolean; readonly onWarning: Setup['warn'] },
    private readonly routesOf: (backend: Backend) => Routes,
  ) {}

  async routesFor(id: string): Promise<Routes> {
    const config = this.matcher.configOf(id);
    // A second run writes the rules anew.
    const run = this.matcher.work(id).result;
    if (this.opened.get(id)?.run !== run) this.opened.set(id, { run, opening: this.open(config) });
    const entry = this.opened.get(id)!;
    try {
      return (await entry.opening).routes;
    } catch (error) {
      if (this.opened.peek(id) === entry) this.opened.delete(id);
      throw error;
    }
  }

  private async open(config: string): Promise<Opened<Routes>> {
    const backend = new Backend(await setUp({ ...this.common, config }), this.limits, {});
    return { backend, routes: this.routesOf(backend) };
  }
}
