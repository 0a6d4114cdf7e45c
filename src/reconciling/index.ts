/** Reconciling the rows of someone else's table, as OpenRefine asks for it. */
export { Catalogue } from './catalogue.js';
export { extend, type Extension, type ExtensionQuery } from './extension.js';
export { type Preview, previewOf } from './preview.js';
export { type Candidate, reconcile } from './reconcile.js';
export type { Row } from './row-facts.js';
export {
  ANY_TYPE,
  defaultTypes,
  type Item,
  proposeProperties,
  suggestEntities,
  suggestProperties,
  suggestTypes,
} from './vocabulary.js';
