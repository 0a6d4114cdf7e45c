/** Precompiling the data and rules into a snapshot. */
export { compile, type Compiled, ruleTexts } from './compile.js';
