import { ASK_OPTIONS, type AskRequest } from '../../asking/index.js';
import { resolved } from '../../calls/options.js';
import { Records } from '../../entities/records.js';
import { Instance, type Setup } from '../../library/index.js';

/** What a worker keeps from job to job. Nothing is ever derived in the workspace of `setup`. */
export class WorkerState {
  readonly records: Records;
  readonly asking: AskRequest;
  /** Its goal tables serve later questions. */
  readonly remembering: Instance;

  constructor(readonly setup: Setup) {
    this.records = new Records(setup.workspace, setup.settings.labels);
    this.asking = resolved(ASK_OPTIONS, {}, setup.settings);
    this.remembering = this.fresh();
  }

  fresh(): Instance {
    return new Instance({ ...this.setup, workspace: this.setup.workspace.fresh() });
  }
}
