/** Modules: small parts of the data or the rules that stand on their own. */
export { boundedModule, type BoundedModule } from './bounded-module.js';
export { boundedText, prismText } from './formats.js';
export * from './options.js';
export { preservingModule, type PrismModule } from './preserving-module.js';
export { Roots } from './roots.js';
export { moduleSaver } from './saved-module.js';
