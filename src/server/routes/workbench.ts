import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { Hono } from 'hono';
import { packageFile } from '../../package.js';

const FOLDER = packageFile('dist/web');
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** Each file has a route of its own, so no request can name a path. */
export function workbenchRoutes(): Hono {
  const routes = new Hono();
  for (const name of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter(
    (each) => extname(each) in TYPES,
  )) {
    const text = readFileSync(join(FOLDER, name), 'utf8');
    routes.get(name === 'index.html' ? '/' : `/static/${name.replaceAll(sep, '/')}`, (context) =>
      context.body(text, 200, { 'Content-Type': `${TYPES[extname(name)]}; charset=utf-8` }),
    );
  }
  return routes;
}
