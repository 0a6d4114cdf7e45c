/**
 * A report holds one fact a line, `ROLE PATH: VALUE`, and a union has a line for each member. The value `{a, b}` says
 * that `a` and `b` are required there: the keys of an object, the parameters of a function, the arguments of a command.
 */

/** `in` is what a user gives, `out` is what a user gets, and `has` need only stay. */
export type Role = 'in' | 'out' | 'has';

interface Fact {
  readonly role: Role;
  readonly path: string;
  readonly value: string;
}

export const fact = (role: Role, path: string, value: string): string => `${role} ${path}: ${value}`;
export const requiring = (names: readonly string[]): string => `{${names.toSorted().join(', ')}}`;

function parse(line: string): Fact {
  const [, role, path, value] = /^(in|out|has) (.+?): (.+)$/.exec(line) ?? [];
  if (!role || !path || !value) throw new Error(`not a line of a report: ${line}`);
  return { role: role as Role, path, value };
}

const requiredBy = (value: string): string[] => value.slice(1, -1).split(', ').filter(Boolean);

function kindOf(value: string): string {
  if (value.startsWith('"')) return 'string';
  if (/^-?\d/.test(value)) return 'number';
  if (value === 'true' || value === 'false') return 'boolean';
  if (/^[{@]/.test(value)) return 'object';
  return value.replace('readonly ', '');
}

/** Whether whatever fits `narrow` also fits `wide`. */
function fits(narrow: string, wide: string): boolean {
  if (narrow.startsWith('{') && wide.startsWith('{'))
    return requiredBy(wide).every((name) => requiredBy(narrow).includes(name));
  if (narrow.startsWith('readonly ')) return narrow === wide || wide === 'unknown';
  return [narrow, kindOf(narrow), `readonly ${narrow}`, 'unknown'].includes(wide);
}

function keeps(now: Fact, before: Fact): boolean {
  if (before.role === 'has')
    return fits(before.value, now.value) || (now.value.startsWith('{') && fits(now.value, before.value));
  if (now.role !== before.role) return false;
  if (now.role === 'in') return fits(before.value, now.value);
  return before.value === 'void' || fits(now.value, before.value);
}

function byPath(lines: readonly string[]): Map<string, Fact[]> {
  const groups = new Map<string, Fact[]>();
  for (const each of lines.map(parse)) groups.set(each.path, [...(groups.get(each.path) ?? []), each]);
  return groups;
}

/** Each way in which a program written against `released` may fail against `current`. */
export function breaks(released: readonly string[], current: readonly string[]): string[] {
  const [before, now] = [byPath(released), byPath(current)];
  const lost = released.flatMap((line) => {
    const old = parse(line);
    const successors = now.get(old.path) ?? [];
    if (successors.some((each) => keeps(each, old))) return [];
    const values = new Set(successors.map(({ value }) => value));
    return [values.size === 0 ? `gone: ${line}` : `changed: ${line} (now ${[...values].join(' | ')})`];
  });
  // An output may gain a code or a variant, but text may not become a number or go missing.
  const widened = current.filter((line) => {
    const { role, path, value } = parse(line);
    const outputs = before.get(path)?.filter((old) => old.role === 'out' && old.value !== 'void') ?? [];
    const isKnown = (old: Fact): boolean => old.value === 'unknown' || kindOf(old.value) === kindOf(value);
    return role === 'out' && outputs.length > 0 && !outputs.some(isKnown);
  });
  return [...lost, ...widened.map((line) => `new kind of output: ${line}`)];
}
