import type { Admin } from '@trunkline/control/admin';
import { assetResponse } from './assets.ts';
import { cleanPath, type Location, locate } from './locate.ts';
import { type ConsoleOptions, checkOptions, misconfigured } from './options.ts';
import { pageResponse } from './page.ts';

type Handler = (request: Request) => Promise<Response>;

/** One handler under the name of each method, for a route file, and as `handle`, for other servers. */
export type ConsoleHandlers = Record<'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'handle', Handler>;

function bare(status: number, text: string | null, headers?: Record<string, string>): Response {
  return new Response(text, { status, headers: { 'cache-control': 'no-store', ...headers } });
}

/** A header holds no line break and nothing beyond Latin-1. Escapes that are already there stay as they are. */
function asLocation(address: string): string {
  // JavaScript's callers may give a `URL`.
  return `${address}`
    .trim()
    .toWellFormed()
    .replace(/[^!-~]+/g, encodeURI);
}

async function servePage(
  request: Request,
  { appPath, basePath, path }: Location,
  options: ConsoleOptions,
): Promise<Response> {
  const { authenticate, signInURL, gatewayURL = appPath } = options;
  // Loaded on first use, so that a cold start for the API does not read them.
  const { PAGES } = await import('./built-pages.ts');
  if (path.startsWith('/assets/')) return assetResponse(PAGES, path.slice('/assets/'.length));

  const isKeptOut = authenticate && !(await authenticate(request));
  if (isKeptOut && signInURL) {
    const returnTo = `${basePath}${path}${new URL(request.url).search}`;
    return bare(303, null, { location: asLocation(typeof signInURL === 'string' ? signInURL : signInURL(returnTo)) });
  }
  const settings = {
    basePath,
    gatewayURL: gatewayURL.trim().replace(/(\/v1)?\/*$/, ''),
    appSignIn: authenticate && { homeURL: appPath || '/', redirects: Boolean(signInURL) },
  };
  return pageResponse(PAGES, settings, isKeptOut ? 401 : 200);
}

/**
 * Serves the console's pages at `basePath`, and the admin API under `<basePath>/api`.
 *
 * @example
 * // app/admin/llm/[[...path]]/route.ts
 * export const { GET, POST, PUT, PATCH, DELETE } = createConsole(control, { basePath: '/admin/llm' });
 */
export function createConsole(control: { admin: Admin }, options: ConsoleOptions): ConsoleHandlers {
  if (!control?.admin?.handleMounted) {
    throw misconfigured('give it what `withAdmin` of @trunkline/control/admin returned.');
  }
  checkOptions(options);
  const mountedAt = cleanPath(options.basePath);

  async function handle(request: Request): Promise<Response> {
    const at = locate(new URL(request.url).pathname, mountedAt);
    if (!at) return bare(404, `The console is set up for ${mountedAt}. Give createConsole this route's \`basePath\`.`);
    if (`${at.path}/`.startsWith('/api/')) {
      const { authenticate } = options;
      const path = at.path.slice('/api'.length) || '/';
      return control.admin.handleMounted(request, { basePath: `${at.basePath}/api`, path, authenticate });
    }
    if (request.method === 'GET' || request.method === 'HEAD') return servePage(request, at, options);
    return bare(405, `A page takes only GET. The admin API is under ${at.basePath}/api.`, { allow: 'GET, HEAD' });
  }
  return { GET: handle, POST: handle, PUT: handle, PATCH: handle, DELETE: handle, handle };
}
