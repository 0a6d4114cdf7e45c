/** The names of the months in the common European languages. */

const LANGUAGES = 'en-GB fr de de-AT es ca it pt nl sv da nb fi pl cs sk ro hu el ru uk tr'.split(' ');
const ROMAN = 'i ii iii iv v vi vii viii ix x xi xii'.split(' ');
const STYLES: readonly Intl.DateTimeFormatOptions[] = (['long', 'short'] as const).flatMap((month) => [
  { month },
  // Beside a day, many languages inflect the month.
  { month, day: 'numeric' },
]);

const plain = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFD')
    .replace(/^d(e |’)|\P{L}/gu, '');

function namesIn(languages: readonly string[]): Map<string, number | undefined> {
  const months = new Map<string, number | undefined>(ROMAN.map((name, position) => [name, position + 1]));
  for (const language of languages) {
    for (const style of STYLES) {
      const format = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const parts = format.formatToParts(Date.UTC(2000, month - 1, 15));
        const name = plain(parts.find(({ type }) => type === 'month')?.value ?? '');
        // A name that two languages give to different months names none.
        if (name) months.set(name, months.has(name) && months.get(name) !== month ? undefined : month);
      }
    }
  }
  return months;
}

let english: ReadonlyMap<string, number | undefined> | undefined;
let others: ReadonlyMap<string, number | undefined> | undefined;

/** From 1 to 12. The other languages take time to load, and so wait for a word that is not English. */
export function monthNamed(word: string): number | undefined {
  const name = plain(word);
  return (english ??= namesIn(['en'])).get(name) ?? (others ??= namesIn(LANGUAGES)).get(name);
}
