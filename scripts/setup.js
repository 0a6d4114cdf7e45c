// Installs and builds whatever is missing or stale, so that each npm script works in a fresh clone.
// Plain JavaScript, because it runs before TypeScript is installed.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const root = join(import.meta.dirname, '..');
const compiler = join(root, 'node_modules/typescript/bin/tsc');
const command = join(root, 'dist/cli/main.js');
const bundle = join(root, 'dist/cli/bundle.js');

function run(program, args, shell = false) {
  // Standard output is kept for the results of the command that follows.
  const { status } = spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function isStale() {
  if (![command, `${bundle}.cache`].every(existsSync)) return true;
  const built = statSync(command).mtimeMs;
  const sources = readdirSync(join(root, 'src'), { recursive: true });
  return sources.some((file) => statSync(join(root, 'src', file)).mtimeMs > built);
}

/** In one file, every `import` would load at the start. A `require` waits until its module is needed. */
const lazyPackages = {
  name: 'lazy-packages',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, kind, namespace }) => {
      if (kind === 'entry-point') return undefined;
      return namespace === 'lazy' ? { external: true } : { path, namespace: 'lazy' };
    });
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      // p-limit has no CommonJS build, so the bundle is handed it.
      contents: `module.exports = ${path === 'p-limit' ? 'importedLimit' : `require(${JSON.stringify(path)})`};`,
    }));
  },
};

/** Loading its modules one by one would take the command longer than most small jobs do. See src/cli/main.ts. */
async function bundleCommand() {
  const { build } = await import('esbuild');
  const starter = readFileSync(command);
  rmSync(join(root, 'dist/cli'), { recursive: true });
  mkdirSync(join(root, 'dist/cli'));
  await build({
    absWorkingDir: root,
    entryPoints: ['src/cli/process.ts'],
    outfile: bundle,
    bundle: true,
    format: 'iife',
    globalName: 'exported',
    platform: 'node',
    target: 'node20',
    plugins: [lazyPackages],
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "(function (require, moduleUrl, importedLimit) { 'use strict';" },
    footer: { js: 'return exported; })' },
  });
  // The cache holds the functions that have run, and so those that every start needs.
  const script = new Script(readFileSync(bundle, 'utf8'), { filename: bundle });
  script.runInThisContext()(
    createRequire(command),
    pathToFileURL(command).href,
    (await import('p-limit')).default,
  );
  writeFileSync(`${bundle}.cache`, script.createCachedData());
  writeFileSync(command, starter);
}

if (!existsSync(compiler)) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'], process.platform === 'win32');
}
if (process.argv.includes('--rebuild') || isStale()) {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  run(process.execPath, [compiler, '--noEmitOnError']);
  run(process.execPath, [compiler, '--noEmitOnError', '-p', 'src/web']);
  cpSync(join(root, 'src/web/static'), join(root, 'dist/web'), { recursive: true });
  cpSync(join(root, 'src/spark/python'), join(root, 'dist/spark/python'), { recursive: true });
  await bundleCommand();
  chmodSync(command, 0o755);
}
