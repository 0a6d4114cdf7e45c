/** The roots of a module, from arguments and from a file. Every bad one is named, with its place. */
import type { Iri } from '../calls/options.js';
import { type Location, SamewiseError } from '../errors.js';
import { readText } from '../sources/files/text/lines.js';
import type { Prefixes } from '../terms/prefixes.js';
import { factory } from '../terms/term-text.js';
import { count, excerpt } from '../wording.js';
import { absenceWarning, type BoundedModule } from './bounded-module.js';

export class Roots {
  private readonly iris: Iri[] = [];
  private readonly faults: SamewiseError[] = [];
  /** For the warning that a root would get if it were absent, that warning with its place. */
  private readonly absences = new Map<string, string>();

  private constructor(private readonly prefixes: Prefixes) {}

  static async read(
    given: readonly Iri[],
    file: string | undefined,
    prefixes: Prefixes,
    warn: (message: string) => void,
  ): Promise<Roots> {
    const roots = new Roots(prefixes);
    for (const root of given) roots.add(root);
    if (file === undefined) return roots;
    for (const [position, line] of (await readText({ file }, warn)).split('\n').entries()) {
      const root = line.trim().replace(/^"(.*)"$/, '$1');
      if (root !== '' && !root.startsWith('#')) roots.add(root, { file, line: position + 1 });
    }
    return roots;
  }

  /** If a root cannot be read, `moduleOf` only checks the others, so that one run names all that are bad. */
  async extract(
    moduleOf: (roots: Iri[], isCheck: boolean) => Promise<BoundedModule>,
  ): Promise<BoundedModule> {
    const { iris, faults, absences } = this;
    const [first] = faults;
    if (!first) {
      const found = await moduleOf(iris, false);
      return { ...found, warnings: found.warnings.map((warning) => absences.get(warning) ?? warning) };
    }
    const { warnings = [] } = iris.length > 0 ? await moduleOf(iris, true) : {};
    const bad = [
      ...faults.map(({ message }) => message),
      ...warnings.flatMap((each) => absences.get(each) ?? []),
    ];
    if (bad.length === 1) throw first;
    throw new SamewiseError(
      first.code,
      `${count(bad.length, 'root')} are bad`,
      [...bad, first.hint].join('\n'),
    );
  }

  private add(root: Iri, location?: Location): void {
    try {
      const iri = typeof root === 'string' ? factory.namedNode(this.prefixes.expand(root)) : root;
      const warning = absenceWarning(this.prefixes.show(iri));
      this.iris.push(iri);
      this.absences.set(warning, location ? `${location.file}:${location.line}: ${warning}` : warning);
    } catch (error) {
      if (!(error instanceof SamewiseError) || typeof root !== 'string') throw error;
      const problem =
        error.code === 'unknown-prefix' ? `${error.problem} in ${excerpt(root)}` : error.problem;
      this.faults.push(new SamewiseError(error.code, problem, error.hint, location));
    }
  }
}
