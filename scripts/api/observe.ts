/**
 * Runs `samewise serve` from a build, and keeps the command and the router that it makes. The built command is one
 * bundle that exports neither, and its help and its OpenAPI document tell only a part of them.
 */
import { createRequire } from 'node:module';
import { type AddressInfo, Server } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Commander from 'commander';
import * as hono from 'hono';
import type { OpenApi } from './routes.js';

export interface Observed {
  readonly command: Commander.Command;
  readonly routes: hono.Hono['routes'];
  readonly openApi: OpenApi;
}

/** Gives the objects on which `method` is called from now on. */
function receivers<T extends object>(prototype: T, method: keyof T): T[] {
  const seen: T[] = [];
  const original = prototype[method] as (...args: unknown[]) => unknown;
  Object.assign(prototype, {
    [method](this: T, ...args: unknown[]): unknown {
      seen.push(this);
      return original.apply(this, args);
    },
  });
  return seen;
}

/** Gives what `action` would have printed. */
async function silently(action: () => Promise<unknown>): Promise<string> {
  let printed = '';
  const write = (text: string, done?: () => void): boolean => {
    printed += text;
    done?.();
    return true;
  };
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) Object.assign(stream, { write });
  try {
    await action();
  } finally {
    for (const stream of streams) Reflect.deleteProperty(stream, 'write');
  }
  return printed;
}

/** The server listens on loopback until this process exits. */
export async function observe(root: string): Promise<Observed> {
  const main = join(root, 'dist/cli/main.js');
  const require = createRequire(main);
  const commands = receivers((require('commander') as typeof Commander).Command.prototype, 'parseAsync');
  // Hono has one class for `require` and another for `import`.
  const routers = [require('hono') as typeof hono, hono].map(({ Hono }) =>
    receivers(Hono.prototype, 'route'),
  );
  const servers = receivers(Server.prototype, 'listen');
  const config = join(root, 'configs/starter/samewise.yaml');
  process.argv = [process.execPath, main, 'serve', '--config', config, '--port', '0', '--workers', '1'];
  const printed = await silently(() => import(pathToFileURL(main).href));
  const [command, router, server] = [commands[0], routers.flat().at(-1), servers[0]];
  if (!command || !router || !server) throw new Error(`${main} did not start its server:\n${printed}`);
  const { port } = server.address() as AddressInfo;
  const response = await fetch(`http://127.0.0.1:${port}/api/openapi.json`);
  return { command, routes: router.routes, openApi: (await response.json()) as OpenApi };
}
