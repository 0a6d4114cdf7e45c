/** Existential rules: the chase, rewriting, and the analysis that tells which of them ends. */
export { type Method, takesPart } from './analysis.js';
export { chase, type ChaseVariant } from './chase.js';
export { obsoleteFacts, withEquality } from './equality.js';
export { analysisText, rewritingsText } from './formats.js';
export { representative, shifted, unifiedAtoms } from './piece-unifier.js';
export { analyse, type Classes, type RuleAnalysis } from './report.js';
export { conjunctiveQueries, isDlgp, rewrite, type Rewriting, sparqlOf } from './rewrite.js';
export { analysisOf, certainAnswering, decidingIdentity, inconsistency } from './strategies.js';
