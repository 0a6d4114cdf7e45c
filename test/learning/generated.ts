/** Generated tables of restaurants, people and products, with the errors and the likenesses that real ones have. */
import { EX } from '../support/library.js';

type Cells = Record<string, string | number>;

export interface Kind {
  /** Each column's measure. Candidates are near in the first column. */
  readonly measures: Record<string, string>;
  /** A new thing, perhaps like one of those that there are. */
  thing(others: readonly Cells[]): Cells;
  /** As another catalogue would write it. */
  copy(thing: Cells): Cells;
}

/** `alike` is the share of things that are a branch of a chain, a namesake, or a variant of a product. */
export function kinds(seed: number, alike = 0.1) {
  let state = 7919 * seed;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const below = (bound: number) => Math.floor(random() * bound);
  const any = <T>(values: ArrayLike<T>) => values[below(values.length)];
  const common = <T>(values: readonly T[]) => values[Math.floor(values.length * random() ** 2.5)];
  const many = <T>(length: number, make: () => T) => Array.from({ length }, make);
  const word = () =>
    many(2 + below(2), () => any('bcdfghklmnprstvw') + any('aeiou') + any(['', '', 'n', 'r'])).join('');
  const digits = (length: number) => many(length, () => below(10)).join('');
  const at = <T>(share: number, rare: T, usual: T) => (random() < share ? rare : usual);
  const slip = (text: string, place = 1 + below(text.length - 1)) =>
    text.slice(0, place) + any(['', 'e', 't', text[place].repeat(2)]) + text.slice(place + 1);
  const [given, families, streets, towns, trades, terms] = [300, 3000, 150, 100, 25, 400].map((size) =>
    many(size, word),
  );
  const sibling = (others: readonly Cells[]) => at(alike, any(others), undefined);

  const restaurants: Kind = {
    measures: {
      name: 'gramCosine, graded',
      address: 'gramCosine, graded',
      city: 'exact, by rarity',
      phone: 'levenshtein',
      cuisine: 'tokenCosine',
      noise: 'levenshtein',
    },
    thing(others) {
      const city = below(5);
      const own = {
        address: `${1 + below(3000)} ${common(streets)} street`,
        city: towns[city],
        phone: `${212 + 101 * city} ${digits(3)} ${digits(4)}`,
      };
      // Those of one hotel share its address, and often its telephone.
      const { address, city: town, phone } = at(alike / 2, any(others), undefined) ?? own;
      const { name, cuisine } = sibling(others) ?? {
        name: `${at(0.3, `${common(terms)} `, '')}${word()}${any(['', '', ' cafe', ' grill'])}`,
        cuisine: common(trades),
      };
      return { name, address, city: town, phone: at(0.5, phone, own.phone), cuisine };
    },
    copy: ({ name, address, city, phone, cuisine }) => ({
      name: at(0.25, any([`${name} restaurant`, `the ${name}`, slip(`${name}`), `${name} (${city})`]), name),
      address: at(
        0.5,
        `${address}`.replace('street', any(['st.', `st. at ${common(streets)}`])),
        at(0.06, `${below(900)} ${word()} ave.`, address),
      ),
      city: at(0.4, `${city} city`, city),
      phone: at(0.05, `${phone}`.slice(0, -4) + digits(4), phone),
      cuisine: at(0.5, any([`${cuisine} (new)`, common(trades)]), cuisine),
    }),
  };
  const people: Kind = {
    measures: {
      name: 'personName, graded',
      born: 'date',
      town: 'exact, by rarity',
      trade: 'exact, by rarity',
      noise: 'levenshtein',
    },
    thing: (others) => ({
      name: sibling(others)?.name ?? `${common(given)} ${common(families)}`,
      born: 1800 + below(150),
      town: common(towns),
      trade: common(trades),
    }),
    copy: ({ name, born, town, trade }) => ({
      name: at(
        0.25,
        any([
          slip(`${name}`),
          `${name}`.replace(/(?<=^.)\w+/, '.'),
          `${name}`.replace(' ', ` ${any(given)} `),
        ]),
        name,
      ),
      born: at(0.1, '', at(0.07, Number(born) + any([-1, 1, 10]), born)),
      town: at(0.15, '', at(0.1, common(towns), town)),
      trade: at(0.15, '', at(0.2, common(trades), trade)),
    }),
  };
  const products: Kind = {
    measures: {
      name: 'gramCosine, graded',
      code: 'code, graded',
      about: 'tokenCosine, graded',
      price: 'number, graded',
      noise: 'levenshtein',
    },
    thing(others) {
      const like = sibling(others);
      const code = like ? `${like.code}`.slice(0, -2) + digits(2) : word().slice(0, 3) + digits(4);
      const line = like
        ? `${like.name}`.replace(/ \w+$/, '')
        : `${common(trades)} ${common(terms)} ${common(terms)}`;
      const price = Math.round(like ? Number(like.price) * (0.7 + 0.6 * random()) : 10 * 100 ** random());
      return {
        name: `${line} ${code}`,
        code,
        about: `${line} ${many(8, () => common(terms)).join(' ')}`,
        price,
      };
    },
    copy({ name, code, about, price }) {
      const some = (text: unknown, share: number) =>
        `${text}`
          .split(' ')
          .map((each, place) => at(place && share, common(terms), each))
          .join(' ');
      return {
        name: some(name, 0.2),
        code: at(0.25, '', at(0.2, `${code}b`, code)),
        about: at(0.3, '', some(about, 0.5)),
        price: at(0.4, '', Math.round(Number(price) * (0.75 + 0.35 * random()))),
      };
    },
  };
  const names: Kind = { ...people, measures: { name: people.measures.name } };

  /** Two tables of these sizes, or one. An id is the thing's number, and then the row's. */
  function tables(kind: Kind, sizes: readonly number[], shared: number): Cells[][] {
    const things: Cells[] = [];
    const total = sizes.reduce((one, other) => one + other) - shared;
    while (things.length < total) things.splice(below(things.length + 1), 0, kind.thing(things));
    const row = (cells: Cells, thing: number, side: number) => ({
      id: `${thing}-${side}`,
      ...cells,
      noise: word(),
    });
    const first = sizes.length > 1 ? sizes[0] : total;
    const left = things.slice(0, first).map((thing, number) => row(thing, number, 0));
    const right = things.flatMap((thing, number) =>
      number < shared || number >= first ? [row(kind.copy(thing), number, 1)] : [],
    );
    return sizes.length > 1 ? [left, right] : [[...left, ...right]];
  }
  return { restaurants, people, products, names, tables };
}

export const isRight = (left: string, right: string) =>
  /(\d+)-\d+$/.exec(left)[1] === /(\d+)-\d+$/.exec(right)[1];

/** What `open` takes to link the tables by a model of these columns. */
export function sourcesOf(tables: readonly Cells[][], measures: Kind['measures']) {
  const columns = Object.keys(measures);
  const sides = tables.length > 1 ? ['a', 'b'] : ['a', 'a'];
  const line = (cells: unknown[]) => cells.map((cell) => `"${`${cell}`.replaceAll('"', '""')}"`).join();
  const text = `PREFIX a: <${EX}a/>
PREFIX b: <${EX}b/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX sw: <urn:samewise:>
# @model things
${columns.map((column) => `# @compare a:${column} with ${sides[1]}:${column} by ${measures[column]}`).join('\n')}

# @scoredBy things
RULE { ?x owl:sameAs ?y } WHERE { ?x a:name ?a . ?y ${sides[1]}:name ?b FILTER(sw:nearest(?a, ?b, 5)) }
`;
  const data = tables.map((rows, side) => ({
    text: [['id', ...columns], ...rows.map((row) => ['id', ...columns].map((column) => row[column]))]
      .map(line)
      .join('\n'),
    format: 'csv' as const,
    base: `http://${sides[side]}.example/`,
    vocabulary: `${EX}${sides[side]}/`,
  }));
  return { data, rules: [{ text }] };
}
