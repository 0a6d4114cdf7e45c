/** Graphs as DOT and Mermaid. Labels stay text: each is quoted and escaped, and nodes go by number. */
export interface Picture {
  readonly nodes: readonly string[];
  readonly edges: readonly (readonly [from: number, to: number, label?: string])[];
  /** Nodes to draw a box round. */
  readonly groups?: readonly (readonly number[])[];
}

export type PictureFormat = 'dot' | 'mermaid';

const dotLabel = (text: string): string =>
  `[label="${text
    .replace(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replace(/\p{Cc}/gu, ' ')}"]`;
const mermaidLabel = (text: string): string =>
  `"${text.replace(/[^\p{L}\p{N} :._/-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;

export function pictureText({ nodes, edges, groups = [] }: Picture, format: PictureFormat): string {
  const lines =
    format === 'dot'
      ? [
          'digraph {',
          ...nodes.map((label, node) => `  n${node} ${dotLabel(label)}`),
          ...groups.map(
            (members, group) =>
              `  subgraph cluster${group} { ${members.map((node) => `n${node}`).join(' ')} }`,
          ),
          ...edges.map(([from, to, label]) => `  n${from} -> n${to}${label ? ` ${dotLabel(label)}` : ''}`),
          '}',
        ]
      : [
          'flowchart LR',
          ...nodes.map((label, node) => `  n${node}[${mermaidLabel(label)}]`),
          ...groups.flatMap((members, group) => [
            `  subgraph g${group} [" "]`,
            ...members.map((node) => `    n${node}`),
            '  end',
          ]),
          ...edges.map(
            ([from, to, label]) => `  n${from} -->${label ? `|${mermaidLabel(label)}|` : ''} n${to}`,
          ),
        ];
  return `${lines.join('\n')}\n`;
}
