import { TrunklineError } from '@trunkline/provider/internal';
import type { Source } from '../app/files.ts';
import { interference, mountOf } from '../app/middleware.ts';
import { readNextConfig, STATIC_EXPORT } from '../app/next-config.ts';
import { about, type Check, within } from './check.ts';
import { type Load, loadProblem } from './load.ts';

/** Asks for the model list with no key, in this process, to see whom the route lets in. */
async function checkAuth({ path, text }: Source, load: Load, timeoutMs: number): Promise<Check> {
  const verdict = about('handlers', path);
  let response: Response;
  try {
    const { GET } = await load(path);
    if (typeof GET !== 'function') return verdict.ok('It loads.');
    const request = new Request(`http://localhost${mountOf(path).replace(/\/$/, '')}/models`);
    response = await within(timeoutMs, Promise.resolve(GET(request)));
  } catch (error) {
    const [message, fix] = loadProblem(error);
    // A route may import what runs only inside Next.js.
    const report = TrunklineError.isInstance(error) ? verdict.fault : verdict.warning;
    return report(`It does not load outside Next.js. ${message}`, fix);
  }
  if (response.ok) {
    const fix = 'Give createHandlers auth: { keys: [process.env.TRUNKLINE_API_KEY] }, unless you mean this.';
    return verdict.warning('It serves callers who send no key, so whoever reaches it can spend your money.', fix);
  }
  if ([401, 403].includes(response.status)) return verdict.ok('It refuses a caller who sends no key.');
  // The app may have wrapped the handler, so the body can be anything.
  const error = (await response.json().catch(() => undefined))?.error;
  if (error?.code !== 'configuration' || typeof error.message !== 'string')
    return verdict.skipped('It loads, but its auth could not be tried outside Next.js.');
  const variable = /\bkeys:\s*\[\s*process\.env\.(\w+)/.exec(text)?.[1];
  const fix = variable ? `Set ${variable} in .env.local to a long random text.` : 'Change the setting that it names.';
  return verdict.fault(error.message, fix);
}

export async function checkHandlers(root: string, routes: Source[], load: Load, timeoutMs: number): Promise<Check[]> {
  const checks: Check[] = [];
  for (const route of routes) {
    checks.push(await checkAuth(route, load, timeoutMs));
    const guard = interference(root, mountOf(route.path));
    if (guard) checks.push(about('handlers', guard.file).warning(guard.message, guard.fix));
  }
  if (routes.length > 0 && readNextConfig(root).isStaticExport) {
    checks.push(about('handlers', 'next.config').fault(STATIC_EXPORT.message, STATIC_EXPORT.fix));
  }
  return checks;
}
