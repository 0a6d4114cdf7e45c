/** The page that OpenRefine shows in a frame, when the pointer rests on a candidate. */
import { createHash } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { html, raw } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import type { Preview } from '../../reconciling/index.js';
import type { Access } from '../access.js';

export const PREVIEW_SIZE = { width: 430, height: 260 };

const STYLE = `
:root { color-scheme: light dark; font: 13px/1.4 system-ui, sans-serif; background: Canvas }
body { margin: 8px 12px; max-width: 50rem; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 16px }
p { margin: 0 0 8px }
dl { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: 2px 12px; margin: 0 }
dt { font-weight: 600 }
dd { margin: 0 }`;

/** OpenRefine leaves the `#` of an id as it is, so that the rest of the id never reaches the server. */
const SCRIPT = `if (location.hash) location.replace(location.href.replaceAll('#', '%23'));`;

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Goes before the middleware that forbids frames, so that it has the last word. */
export function allowFraming({ allowOrigin }: Access): MiddlewareHandler {
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    `style-src ${hashOf(STYLE)}`,
    `script-src ${hashOf(SCRIPT)}`,
    ['frame-ancestors', 'http://127.0.0.1:*', 'http://localhost:*', ...allowOrigin].join(' '),
  ].join('; ');
  return async (context, next) => {
    await next();
    context.res.headers.set('Content-Security-Policy', policy);
    context.res.headers.delete('X-Frame-Options');
  };
}

/** All that follows `id=`, since OpenRefine escapes neither `&` nor `+`. */
export function previewedId({ req }: Context): string {
  const written = /[?&]id=(.+)/s.exec(req.url)?.[1];
  if (written === undefined) throw new HTTPException(400, { message: '"id" is missing' });
  try {
    return decodeURIComponent(written);
  } catch {
    return written;
  }
}

export async function previewPage({ iri, name, fields, gaps }: Preview): Promise<string> {
  const address = /^https?:\/\//i.test(iri)
    ? html`<a href="${iri}" target="_blank" rel="noreferrer">${iri}</a>`
    : iri;
  const notes = gaps.length > 0 || fields.length > 0 ? gaps : ['No source describes this entity.'];
  const rows = fields.map(
    (field) =>
      html`<dt>${field.name}</dt>
        <dd>${field.values.join('; ')}${field.more > 0 ? `; and ${field.more} more` : ''}</dd>`,
  );
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${name}</title>
        ${raw(`<style>${STYLE}</style><script>${SCRIPT}</script>`)}
      </head>
      <body>
        <main>
          <h1>${name}</h1>
          <p>${address}</p>
          ${notes.map((note) => html`<p role="alert">${note}</p>`)}
          <dl>${rows}</dl>
        </main>
      </body>
    </html>`;
  return String(page);
}
