import { importLines } from '../calls/totals.js';
import { unique } from '../collections.js';
import { factJson } from '../engine/proofs/proof-json.js';
import { type PictureFormat, pictureText } from '../sources/files/writers/pictures.js';
import type { Prefixes } from '../terms/prefixes.js';
import type { BoundedModule } from './bounded-module.js';
import type { PrismModule } from './preserving-module.js';

function picture(edges: readonly (readonly [string, string, string?])[], format: PictureFormat): string {
  const numbers = new Map(
    unique(edges.flatMap(([from, to]) => [from, to])).map((node, number) => [node, number]),
  );
  return pictureText(
    {
      nodes: [...numbers.keys()],
      edges: edges.map(([from, to, label]) => [numbers.get(from)!, numbers.get(to)!, label]),
    },
    format,
  );
}

export function boundedText(
  found: BoundedModule,
  format: PictureFormat | 'json' | undefined,
  prefixes: Prefixes,
): Iterable<string> {
  const { facts } = found;
  if (format === 'json')
    return [
      `${JSON.stringify({ ...found, facts: facts.map(factJson), text: undefined, imports: undefined })}\n`,
    ];
  if (!format) return importLines(facts.map((fact) => ({ fact })));
  const edges = facts.map(
    ({ subject, predicate, object }) =>
      [prefixes.show(subject), prefixes.show(object), prefixes.show(predicate)] as const,
  );
  return [picture(edges, format)];
}

export function prismText(
  { text, edges, ...rest }: PrismModule,
  format: PictureFormat | 'json' | undefined,
): string[] {
  return [format === 'json' ? `${JSON.stringify(rest)}\n` : format ? picture(edges, format) : text];
}
