import { SamewiseError } from '../../errors.js';

const TEXT_FORMATS = ['nt', 'nq', 'ttl', 'trig', 'n3', 'rdfxml', 'jsonld', 'csv', 'tsv'] as const;
export const DATA_FORMATS = [...TEXT_FORMATS, 'xlsx', 'ods'] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

/** A workbook is known by its content: what is exported as `.xlsx` is often plain text. */
const BY_EXTENSION: ReadonlyMap<string, DataFormat> = new Map([
  ...TEXT_FORMATS.map((format): [string, DataFormat] => [format, format]),
  ['turtle', 'ttl'],
  ['nquads', 'nq'],
  ['tab', 'tsv'],
  ['psv', 'csv'],
]);

/** In lower case, looking through the `.gz` and `.txt` that tools append. */
export function extensionOf(file: string): string {
  return /\.(\w+)$/.exec(file.toLowerCase().replace(/(\.gz|\.txt)+$/, ''))?.[1] ?? '';
}

/** Extensions such as `.owl` and `.rdf` go with any syntax, so there the first lines decide. */
export function formatOf(file: string, sample: string): DataFormat {
  const text = sample.replace(/^(?:\s*#.*)*\s*/, '');
  const named = BY_EXTENSION.get(extensionOf(file));
  if (/^<(!doctype html|html)[\s>]/i.test(text)) {
    throw new SamewiseError(
      'file-format',
      'it is a web page',
      'Download the raw file, not the page that shows it.',
      { file },
    );
  }
  if (named === 'nt' && /^@?(prefix|base)\s/i.test(text)) return 'ttl';
  if (named) return named;
  if (/^<(\?xml|!|[\w:]+\s+[\w:]+=)/.test(text)) return 'rdfxml';
  if (/^(\{|\[\s*[{\]]\s*["}\n])/.test(text)) return 'jsonld';
  if (/^((<[^>]*>|_:\S+)\s+){2}(<[^>]*>|_:\S+|".*"\S*)\s+<[^>]*>\s*\./m.test(text)) return 'nq';
  if (/^(@?(prefix|base|version)\s|[[(]|$)/i.test(text) || /^(<[^>]*>|_:\S+)\s+(<|a\s)/.test(text))
    return 'ttl';
  if (/^[\w-]*:\S*\s+\S+\s+\S/.test(text) || ['owl', 'rdf', 'xml'].includes(extensionOf(file))) return 'ttl';
  if (/[,\t;|]/.test(text)) return 'csv';
  const hint = `Give it one of the extensions ${TEXT_FORMATS.join(', ')}, or state "format" in the configuration.`;
  throw new SamewiseError('file-format', 'its format is not recognised', hint, { file });
}
