/** Learning the weights of rules, and the threshold. */
export { learn, learnedLines, type LearnResult } from './learn.js';
export { LEARN_OPTIONS, type LearnOptions } from './options.js';
export { refit } from './refit.js';
export { carryingAnew } from './fitted-rules.js';
export { type LearnedModel, learnModel, NoCandidates } from './learn-model.js';
