/** How databases, spreadsheets and cataloguers write "nothing", and how to tell it from a value that looks the same. */

const WORDS = String.raw`null|nil|none|nan|nat|na|unknown|undefined|missing|empty|blank|tbd|unk|unbekannt|inconnue?|desconocido|sconosciuto|onbekend`;
const PHRASES = String.raw`n/[ad]|n\. ?[adn]\.?|s\. ?[adln]\.?|o\. ?[jo]\.|k\. ?a\.|not (?:available|applicable|known|given|specified)|no (?:data|date|value)|undated`;
const ERRORS = String.raw`#(?:n/a|nv|(?:value|ref|div/0|num|null|spill|calc|wert|bezug|valeur)!|name\?|#{2,})|err:5\d\d`;
const MARKS = String.raw`[-–—]+|\?+|\.`;

const PLACEHOLDER = new RegExp(
  String.raw`^(?:[[(<]?(?:${WORDS}|${PHRASES}|${MARKS})[\])>]?|${ERRORS}|\\N|0000-00-00(?:[ T]00:00:00)?|00[./]00[./]0000)$`,
  'i',
);
const NAMES = /^(?:null|nil|nan|nat|na|blank)$/i;
const INITIALS = /^(?:[A-Z]\. ?){2}$/;

export const looksMissing = (cell: string): boolean => cell.length < 20 && PLACEHOLDER.test(cell);

type Shape = 'signs' | 'initials' | 'other' | `${'upper' | 'lower' | 'capitalised'} ${'code' | 'words'}`;

function shapeOf(cell: string): Shape {
  if (/^[-+?±*/=~–]+$/.test(cell)) return 'signs';
  if (/^(?:\p{Lu}\. ?)+$/u.test(cell)) return 'initials';
  if (!/^\p{L}[^\d/@_]*$/u.test(cell)) return 'other';
  const length = cell.length <= 3 ? 'code' : 'words';
  if (cell === cell.toLowerCase()) return `lower ${length}`;
  return cell === cell.toUpperCase() ? `upper ${length}` : `capitalised ${length}`;
}

/** Whether a cell that `looksMissing`, and occurs so many `times` in `rows`, is a value like the column's others. */
export function isRealAmong(others: readonly string[], cell: string, times: number, rows: number): boolean {
  const share = (fits: (other: string) => boolean): number =>
    others.filter(fits).length / (others.length || 1);
  const shape = shapeOf(cell);
  if (shape === 'signs') return share((other) => shapeOf(other) === shape) > 0.3;
  if (INITIALS.test(cell)) return share((other) => shapeOf(other) === 'initials') > 0.5;
  if (!/^(?:[A-Z]?[a-z]+|[A-Z]+)$/.test(cell)) return false;
  if (
    shape.endsWith('code') &&
    share((other) => other.length === cell.length && shapeOf(other) === shape) > 0.8
  )
    return true;
  // A name or a title is rare in its column, and a placeholder is seldom alone.
  const [letterCase] = shape.split(' ') as [string];
  // Programs write their placeholders in one case, so in a column of that case a name must be rarer still.
  const asName =
    letterCase === 'capitalised' ? Math.max(3, rows / 50) : /^null$/i.test(cell) ? 1 : rows / 1000;
  const most = NAMES.test(cell) ? Math.max(1, asName) : 1;
  const isAlike = (other: string): boolean =>
    letterCase === 'capitalised'
      ? shapeOf(other).startsWith(letterCase)
      : shapeOf(other) === `${letterCase} words`;
  return times <= most && share(isAlike) > 0.6;
}
