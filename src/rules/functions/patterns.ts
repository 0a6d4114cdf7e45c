/**
 * Regular expressions that end. JavaScript's matcher backtracks, and cannot be interrupted. It runs where a pattern's
 * worst case on the text is small. Elsewhere RE2 does, in linear time, and what that cannot do gets a time limit.
 */
import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import type * as Re2 from 're2js';
import { SamewiseError } from '../../errors.js';
import { excerpt } from '../../wording.js';

/** What each group has matched, the whole first. */
type Groups = readonly (string | undefined)[];

interface Match {
  readonly index: number;
  readonly groups: Groups;
}

const MOST_STEPS = 1e6;
const TIME_LIMIT_MS = 500;

const TOKEN =
  /\\[pPu]\{[^}]*\}|\\u[\da-f]{4}|\\.|\[(?:\\.|[^\]\\])*\]|\(\?<?[:=!]|[*+?]\??|\{[\d,]+\}\??|./gis;
/** What `\s` and `.` mean in JavaScript. */
const SPACES = String.raw`\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}`;
const IN_A_LINE = String.raw`[^\n\r\x{2028}\x{2029}]`;

/** On a text of length n, backtracking takes at most `choices` × n^`degree` steps. */
function worstCaseOf(tokens: readonly string[]): { degree: number; choices: number } {
  const hasChoice = [false];
  let [degree, choices, followsChoice] = [1, tokens.length, false];
  for (const token of tokens) {
    const repeats = /^[*+{]/.test(token);
    if ((repeats && followsChoice) || /^\\[1-9k]/.test(token)) degree = Infinity;
    if (repeats) degree++;
    else if (/^[?|]/.test(token)) choices *= 2;
    if (repeats || /^[?|]/.test(token)) hasChoice.fill(true);
    if (token.startsWith('(')) hasChoice.push(false);
    followsChoice = token === ')' && hasChoice.pop()!;
  }
  return { degree, choices };
}

function inRe2(token: string, flags: string): string {
  if (token === '.' && !flags.includes('s')) return IN_A_LINE;
  if (token === '\\s' || token === '\\S') return `[${token === '\\S' ? '^' : ''}${SPACES}]`;
  if (token === '[]' || token === '[^]') return `[${token === '[]' ? '^' : ''}\\x00-\\x{10ffff}]`;
  const isClass = token.startsWith('[');
  return token.replace(
    /\\u\{?([\da-f]+)(?<=u[\da-f]{4}|\{[\da-f]+)\}?|\\.|(?<!^)\[|(?<=\{)\w+=/gi,
    (part, code?: string) => {
      if (code) return `\\x{${code}}`;
      if (part === '\\S') throw new SyntaxError('RE2 has other spaces');
      return part === '\\s' && isClass
        ? SPACES
        : part === '['
          ? '\\['
          : part.endsWith('=') && !part.startsWith('\\')
            ? ''
            : part;
    },
  );
}

let timed: { readonly script: Script; readonly context: { work?: () => unknown } } | undefined;

export class Pattern {
  /** Texts up to this length are safe to backtrack on. */
  private readonly safeLength: number;
  private readonly tokens: readonly string[];
  private linear: Re2.RE2JS | null | undefined;

  /** It is global, and in Unicode mode. */
  constructor(readonly native: RegExp) {
    this.tokens = native.source.match(TOKEN) ?? [];
    const { degree, choices } = worstCaseOf(this.tokens);
    this.safeLength = degree === 1 && choices < 1000 ? Infinity : (MOST_STEPS / choices) ** (1 / degree);
  }

  test(text: string): boolean {
    if (text.length <= this.safeLength) return text.search(this.native) >= 0;
    return this.re2()?.test(text) ?? this.inTime(text, () => text.search(this.native) >= 0);
  }

  /** Those of the first match. */
  groupsIn(text: string): Groups | undefined {
    return this.matchesIn(text, 1)[0]?.groups;
  }

  /** In the template, `$1` is a group, and `\$` and `\\` are the signs themselves. */
  replace(text: string, template: string): string {
    let [result, end] = ['', 0];
    for (const { index, groups } of this.matchesIn(text, Infinity)) {
      const filled = template.replace(
        /\\([\\$])|\$(\d)(\d?)/g,
        (whole, sign?: string, first = '', second = ''): string => {
          if (sign) return sign;
          if (second && first !== '0' && Number(first + second) < groups.length)
            return groups[Number(first + second)] ?? '';
          return Number(first) < groups.length ? (groups[Number(first)] ?? '') + String(second) : whole;
        },
      );
      result += text.slice(end, index) + filled;
      end = index + groups[0]!.length;
    }
    return result + text.slice(end);
  }

  private matchesIn(text: string, most: number): Match[] {
    const matches: Match[] = [];
    const backtracking = (): Match[] => {
      for (const groups of text.matchAll(this.native))
        if (matches.push({ index: groups.index, groups }) === most) break;
      return matches;
    };
    if (text.length <= this.safeLength) return backtracking();
    const matcher = this.re2()?.matcher(text);
    if (!matcher) return this.inTime(text, backtracking);
    while (matches.length < most && matcher.find()) {
      const groups = Array.from(
        { length: matcher.groupCount() + 1 },
        (_, group) => matcher.group(group) ?? undefined,
      );
      matches.push({ index: matcher.start(), groups });
    }
    return matches;
  }

  /** Nothing for a back reference or a look-around, or where its lines would end elsewhere. */
  private re2(): Re2.RE2JS | null {
    if (this.linear !== undefined) return this.linear;
    const { flags } = this.native;
    const { RE2JS } = createRequire(import.meta.url)('re2js') as typeof Re2;
    const isBeyond = flags.includes('m') || this.tokens.some((token) => /^\\[1-9k]|^\(\?<?[=!]/.test(token));
    try {
      const modes =
        (flags.includes('i') ? RE2JS.CASE_INSENSITIVE : 0) | (flags.includes('s') ? RE2JS.DOTALL : 0);
      this.linear = isBeyond
        ? null
        : RE2JS.compile(this.tokens.map((token) => inRe2(token, flags)).join(''), modes);
    } catch {
      this.linear = null;
    }
    return this.linear;
  }

  private inTime<T>(text: string, work: () => T): T {
    timed ??= { script: new Script('work()'), context: createContext({}) };
    timed.context.work = work;
    try {
      return timed.script.runInContext(timed.context, { timeout: TIME_LIMIT_MS }) as T;
    } catch {
      throw new SamewiseError(
        'limit-exceeded',
        `the pattern "${excerpt(this.native.source)}" takes too long on "${excerpt(text)}"`,
        'Write it without back references, look-arounds and the m flag. It then takes linear time.',
      );
    }
  }
}

const compiled = new Map<string, Pattern | undefined>();

/** An XPath pattern, or nothing if it is invalid. */
export function compilePattern(pattern: string, flags: string = ''): Pattern | undefined {
  const key = `${flags}/${pattern}`;
  if (!compiled.has(key)) {
    if (compiled.size >= 1000) compiled.clear();
    const native = /^[smixq]*$/.test(flags) ? translatePattern(pattern, flags) : undefined;
    compiled.set(key, native && new Pattern(native));
  }
  return compiled.get(key);
}

function translatePattern(pattern: string, flags: string): RegExp | undefined {
  let source = flags.includes('q') ? pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : pattern;
  if (flags.includes('x') && !flags.includes('q'))
    source = source.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|\s/g, '$1');
  // Unicode mode knows \p{…} but refuses needless escapes such as \-, which XPath allows.
  source = source.replace(/\\(.)/gs, (escape: string, character: string): string =>
    /[-"'#&,:;<=>@_ !%~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
  );
  try {
    return new RegExp(source, `gu${[...'smi'].filter((flag) => flags.includes(flag)).join('')}`);
  } catch {
    return undefined;
  }
}
