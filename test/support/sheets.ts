import { parse } from 'csv-parse/sync';

export const generator = (seed: number) => (bound: number) =>
  (seed = (seed * 48_271) % 2_147_483_647) % bound;

export const csvOf = (rows: unknown[][]) =>
  rows.map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join()).join('\n');

export const recordsIn = (text: string): Record<string, string>[] => parse(text, { columns: true });

export function shuffled<T>(items: T[], below: (bound: number) => number): T[] {
  return items
    .map((item) => ({ item, lot: below(1e9) }))
    .sort((one, other) => one.lot - other.lot)
    .map(({ item }) => item);
}

/** With letters for headers, a column of noise, and columns and rows in another order. */
export function scrambled([header, ...rows]: string[][], seed: number) {
  const below = generator(seed);
  const word = () => Array.from({ length: 3 + below(6) }, () => 'abcdefghiklmnoprstu'[below(19)]).join('');
  const order = shuffled([...header.keys(), header.length], below);
  const letter = (place: number) => String.fromCharCode(65 + place);
  const noisy = shuffled(rows, below).map((cells) => [
    ...header.map((_, at) => cells[at] ?? ''),
    `${word()} ${word()}`,
  ]);
  return {
    text: csvOf([
      order.map((_, place) => letter(place)),
      ...noisy.map((cells) => order.map((at) => cells[at])),
    ]),
    renamed: (name: string) => letter(order.indexOf(header.indexOf(name))),
  };
}

const GIVEN = 'Anna Carl David Elena Hans Ivan Julia Louis Maria Omar Paul Ruth Sofia Victor'.split(' ');

/** Generated people. */
export function people(size: number, seed: number = 1) {
  const below = generator(seed);
  const word = (syllables: number) =>
    Array.from({ length: syllables }, () => 'bdgklmnprstv'[below(12)] + 'aeiou'[below(5)])
      .join('')
      .replace(/^./, (letter) => letter.toUpperCase());
  const towns = Array.from({ length: 30 }, () => word(3));
  const padded = (amount: number) => String(amount).padStart(2, '0');
  return Array.from({ length: size }, (_, number) => ({
    number,
    given: GIVEN[below(GIVEN.length)],
    family: word(4),
    born: `${1800 + below(150)}-${padded(1 + below(12))}-${padded(2 + below(27))}`,
    town: towns[below(towns.length)],
    code: `${word(1).toUpperCase()}${100_000 + below(899_999)}`,
  }));
}
