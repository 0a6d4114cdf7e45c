/** Writes the reports in api/, or checks them. See docs/compatibility.md. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { ROOT } from '../folders.js';
import { commandFacts } from './commands.js';
import { configurationFacts, type Schema } from './configuration.js';
import { breaks } from './facts.js';
import { libraryFacts } from './library.js';
import { observe } from './observe.js';
import { routeFacts } from './routes.js';

type Reports = Record<string, string[]>;

const fileOf = (folder: string, report: string): string => join(ROOT, 'api', folder, `${report}.txt`);
const read = (folder: string, report: string): string[] =>
  readFileSync(fileOf(folder, report), 'utf8').split(/\r?\n/).filter(Boolean);

function entriesOf(root: string): Record<string, string> {
  const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
    name: string;
    exports: Record<string, { types?: string }>;
  };
  return Object.fromEntries(
    Object.entries(exports).flatMap(([path, { types }]) =>
      types ? [[name + path.slice(1), join(root, types)]] : [],
    ),
  );
}

async function schemaOf(root: string): Promise<Schema> {
  const files = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' });
  const file = files.find((each) => each.endsWith(join('config', 'schema.js')));
  if (!file) throw new Error('the build has no config/schema.js, which should export CONFIG');
  return ((await import(pathToFileURL(join(root, 'dist', file)).href)) as { CONFIG: Schema }).CONFIG;
}

async function reportsOf(root: string, releasedLibrary?: readonly string[]): Promise<Reports> {
  const { command, routes, openApi } = await observe(root);
  const reports = {
    library: libraryFacts(entriesOf(root), releasedLibrary),
    commands: commandFacts(command),
    configuration: configurationFacts(await schemaOf(root)),
    routes: routeFacts(routes, openApi),
  };
  return Object.fromEntries(
    Object.entries(reports).map(([name, lines]) => [name, [...new Set(lines)].sort()]),
  );
}

function write(folder: string, reports: Reports): void {
  mkdirSync(join(ROOT, 'api', folder), { recursive: true });
  for (const [name, lines] of Object.entries(reports))
    writeFileSync(fileOf(folder, name), `${lines.join('\n')}\n`);
}

function faultsOf(reports: Reports): string[] {
  return Object.entries(reports).flatMap(([name, lines]) => [
    ...breaks(read('released', name), lines).map((fault) => `${name}: ${fault}`),
    ...(read('current', name).join('\n') === lines.join('\n')
      ? []
      : [`api/current/${name}.txt is stale: run "npm run api"`]),
  ]);
}

const { check, release } = parseArgs({
  options: { check: { type: 'boolean' }, release: { type: 'string' } },
}).values;
let faults: string[] = [];
if (release === undefined) {
  const reports = await reportsOf(ROOT, read('released', 'library'));
  if (!check) write('current', reports);
  faults = faultsOf(reports);
} else if (existsSync(join(ROOT, 'api/released')))
  faults = ['api/released exists: remove it to mark a new release'];
else write('released', await reportsOf(resolve(release)));

// Exiting stops the observed server.
process.stdout.write(`${faults.join('\n') || 'Nothing that was released is gone or narrowed.'}\n`, () =>
  process.exit(faults.length > 0 ? 1 : 0),
);
