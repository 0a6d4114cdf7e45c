/** Saturating on Spark. */
export { type Job, type JobRequest, MOST_INVENTING_ROUNDS } from './job.js';
export { planJob } from './plan-job.js';
export { emit, type Report, submit } from './submit.js';
