import { Allowance } from '../../engine/remote.js';
import { Instance } from '../../library/instance.js';
import type { Setup } from '../../library/setup.js';
import { Records } from '../../entities/records.js';
import { factory } from '../../terms/term-text.js';
import type { Entity } from '../../web/protocol.js';

/** What a worker keeps from job to job. Nothing is ever derived in the workspace of `setup`. */
export class Desk {
  readonly records: Records;
  /** Its goal tables serve later questions. */
  readonly remembering: Instance;

  constructor(
    readonly setup: Setup,
    readonly onProgress: (done: number, total: number) => void,
  ) {
    this.records = new Records(setup.workspace, setup.settings.labels);
    this.remembering = this.fresh();
  }

  fresh(): Instance {
    return new Instance({ ...this.setup, workspace: this.setup.workspace.fresh() });
  }

  entity(iri: string, name: string | undefined = this.records.localName(iri)): Entity {
    return { iri, short: this.setup.workspace.prefixes.show(factory.namedNode(iri)), name };
  }

  async spending<T>(work: (allowance: Allowance) => Promise<T>): Promise<T> {
    const allowance = new Allowance(this.setup.budget);
    return work(allowance).finally(() => allowance.close());
  }
}
