/** Reads a personal name as catalogues write it, in the common European languages. */
import { unique } from '../../collections.js';
import { folded, squeezed } from './folding.js';

/** Each word is as it was written. */
export interface NameParts {
  /** Given names first, with any particles, and without titles. */
  readonly words: readonly string[];
  /** Where the family name starts, particles included. Without a comma it is taken to be the last word. */
  readonly familyAt: number;
  /** "Jr.", "III", "the Elder". */
  readonly suffix: string | undefined;
  /** Of "6th Baron": the title folded, and which of its holders this is. */
  readonly holder: { readonly title: string; readonly number: number } | undefined;
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const TITLES = setOf(
  `mr mrs ms miss mx sir dame lord lady dr doctor prof professor rev revd reverend hon rt fr father sister saint
   capt captain col colonel gen general lt maj major admiral bishop baron baroness count countess earl viscount duke
   duchess prince princess king queen mme madame mlle monsieur abbe comte comtesse vicomte marquis marquise duc
   herr frau graf grafin freiherr freifrau furst ritter ing dipl mag sr sra srta dona conde fray dott dottssa
   sig conte fra jhr jonkheer mevr dhr drs ir sheikh shri`,
);
/** What follows a name and tells nobody apart. */
const HONOURS = setOf('phd md dds esq obe mbe cbe kbe dbe frs bart bt qc kc sj osb mp msc bsc llb');

const PARTICLES = setOf(
  `von vom zu zum zur van der den ten ter te het de del dell della delle dei degli di da das do dos du des la le les
   los las lo d l of af av al el ibn bin bint ben y e und`,
);

/** For each generation, its spellings without spaces. A son may be "Jr." in one source and "II" in the next. */
const GENERATIONS: ReadonlyMap<string, string> = new Map([
  ...Object.entries({
    i: 'sr snr senior theelder deraltere pere laine lancien ilvecchio elviejo deoude deoudere starszy',
    ii: 'jr jnr jun junior 2nd theyounger derjungere fils lejeune ilgiovane eljoven dejonge dejongere filho mlodszy',
    iii: '3rd',
    iv: '4th',
  }).flatMap(([generation, spellings]) => [...setOf(spellings)].map((each) => [each, generation] as const)),
  ...[...setOf('ii iii iv vi vii viii ix xii xiii xiv xv xvi xvii xviii')].map(
    (each) => [each, each] as const,
  ),
]);

/** After a full name, a bare I is "the first". Elsewhere it is an initial. */
export const generationOf = (suffix: string): string => GENERATIONS.get(squeezed(suffix)) ?? 'i';

/** A capital that stands alone is an initial, though "d", "e" and "y" are particles too. */
export const isParticle = (word: string): boolean =>
  PARTICLES.has(squeezed(word)) && !/^\p{Lu}\.?$|\.$/u.test(word);
export const isInitial = (word: string): boolean => /^(?:\p{Lu}\p{M}*(?:\.?-|\.|$))+$|^\p{Ll}\.$/u.test(word);
const isTitle = (word: string): boolean => TITLES.has(squeezed(word));

const BRACKETED = /[([（][^()[\]（）]*[)\]）]/g;
const HOLDER = /, *(\d+)(?:st|nd|rd|th|e|er|\.) (\p{L}+)/u;
const NICKNAME = /(?<=\s)["“„«][^"“”„«»]*["”“»]/g;

const wordsIn = (part: string): string[] =>
  part.split(/[\s_]+|(?<=\.)(?=\p{L})/u).filter((word) => /\p{L}/u.test(word));

/** How many words at the end are a suffix. */
function suffixLength(words: readonly string[]): number {
  const isSuffix = (length: number): boolean =>
    length <= words.length &&
    GENERATIONS.has(squeezed(words.slice(-length).join(''))) &&
    // "J. R." is two initials, and "Jun" and "Vi" are given names.
    !words.slice(-length).some((word) => /^\p{L}\.?$|^(?:Jun|Vi)$/u.test(word));
  return [2, 1].find(isSuffix) ?? 0;
}

/** Dates, honours and ranks, as in "Byron, George, 6th Baron, 1788-1824". */
const isRemark = (words: readonly string[]): boolean =>
  words.every((word) => HONOURS.has(squeezed(word)) || /^(?:b|d|c|ca|fl|born|died|active)\.?$/.test(word)) ||
  (/^\d/.test(words[0]!) && suffixLength(words) === 0);

export function partsOf(name: string): NameParts | undefined {
  const text = folded(name, 'entities');
  const bare = text.replace(BRACKETED, ' ').replace(NICKNAME, ' ');
  const [first, ...rest] = (/\p{L}/u.test(bare) ? bare : text)
    .split(/[,，]/)
    .map(wordsIn)
    .filter((words) => words.length > 0);
  if (!first) return undefined;
  const parts = [first, ...rest.filter((words) => !isRemark(words))];
  let suffix = text
    .match(BRACKETED)
    ?.map((each) => each.slice(1, -1))
    .find((each) => GENERATIONS.has(squeezed(each)));
  for (const words of parts) {
    while (words.length > 2 && HONOURS.has(squeezed(words.at(-1)!))) words.pop();
    const isFirst = words.at(-1) === 'I' && (words === parts[2] || (parts.length === 1 && words.length > 2));
    const length = isFirst ? 1 : suffixLength(words);
    // "Le Jeune" and "Senior" are family names too.
    const least =
      words !== first
        ? 0
        : parts.length === 1 && /^(?!Jr|Sr)\p{Lu}\p{Ll}/u.test(words.at(-length) ?? '')
          ? 2
          : 1;
    if (length > 0 && words.length - length >= least) suffix = words.splice(-length).join(' ');
  }
  const second = parts.slice(1).find((words) => words.length > 0) ?? [];
  // "Anne, Countess of Winchilsea" is not inverted, but "Jones, Earl" is.
  const isRank =
    second.length > 0 &&
    isTitle(second[0]!) &&
    (second.length === 1 ? first.length > 1 : isParticle(second[1]!));
  const given = isRank ? [] : second;
  const words = [...given, ...first];
  // Of two words the first may be a given name, as in "Earl Hines", unless it is cut short.
  while (
    words.length > 1 &&
    isTitle(words[0]!) &&
    (words.length > 2 || /\.$|^(?:mrs?|ms|dr|sir)$/i.test(words[0]!))
  )
    words.shift();
  let familyAt = Math.max(0, words.length - (given.length > 0 ? first.length : 1));
  while (familyAt > 1 && isParticle(words[familyAt - 1]!)) familyAt--;
  const [, number, title] = HOLDER.exec(bare) ?? [];
  return {
    words,
    familyAt,
    suffix,
    holder: title ? { title: folded(title), number: Number(number) } : undefined,
  };
}

const joined = (words: readonly string[]): string => words.join(' ').replace(/(?<=\b[dl]['’]) | (?=-)/g, '');

/** How another source may write the name, the likeliest first. Each keeps the suffix, lest it name the father. */
export function nameSpellings(name: string): string[] {
  const parts = partsOf(name);
  if (!parts) return [];
  const { words, familyAt, suffix } = parts;
  const [given, family] = [words.slice(0, familyAt), words.slice(familyAt)];
  const spelledOut = given.filter((word) => !isInitial(word));
  const givens = [given, spelledOut, spelledOut.slice(0, 1)].filter(
    (each) => each.length > 0 || given.length === 0,
  );
  const direct = givens.map((each) => joined([...each, ...family]));
  const inverted = given.length > 0 ? givens.map((each) => `${joined(family)}, ${joined(each)}`) : [];
  const spellings = suffix
    ? [
        ...direct.flatMap((each) => [`${each} ${suffix}`, `${each}, ${suffix}`]),
        ...inverted.map((each) => `${each}, ${suffix}`),
      ]
    : [...direct, ...inverted];
  return unique([name.trim(), ...spellings]);
}

/** For a word search: the family name with the first, and with the last, given name. Alone it would find too many. */
export function nameWords(name: string): string[] {
  const { words = [], familyAt = 0 } = partsOf(name) ?? {};
  const family = joined(words.slice(familyAt));
  const given = words
    .slice(0, familyAt)
    .filter((word) => !isInitial(word) && !isParticle(word) && word !== family);
  return unique([...given.slice(0, 1), ...given.slice(-1)]).map((word) => `${word} ${family}`);
}

/** The likeliest spelling with the given names first, and no titles, dates or qualifiers. */
export function directName(name: string): string | undefined {
  const parts = partsOf(name);
  return parts && joined(parts.suffix ? [...parts.words, parts.suffix] : parts.words);
}
