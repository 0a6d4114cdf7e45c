import { packageFile } from '../../package.js';

const RULE_SETS: readonly string[] = ['rdfs', 'rdfs-full', 'owl-rl', 'owl-rl-full', 'web'];

export const isRuleSet = (name: string): boolean => RULE_SETS.includes(name);

export const pathOfRuleSet = (name: string): string => packageFile(`configs/rule-sets/${name}.srl`);
