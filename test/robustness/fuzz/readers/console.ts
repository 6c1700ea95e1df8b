import { createConsole } from '@trunkline/console';
import { memoryStore } from '@trunkline/control';
import { expect } from 'vitest';
import { PAGES } from '../../../../packages/console/src/built-pages.ts';
import type { Random } from '../../random.ts';
import { fuzz, type Outcome, outcomeOfCall } from '../fuzz.ts';
import { AWKWARD_TEXTS, headerText, mutated, mutateText } from '../mutate.ts';
import { shopOn } from './shop.ts';

const { control } = shopOn(memoryStore());
const ADA = { id: 'ada', name: 'Ada', email: 'ada@example.com', roles: [{ role: 'admin', tenant: 'acme' }] };
const MARKUP = '"><b>';

const PATHS = ['', '/keys/a?tab=usage', `/assets/${PAGES.icon}`, `/assets/${PAGES.style}`, '/assets/'];
const HEADERS = {
  'accept-encoding': 'gzip, br;q=0.5',
  'if-none-match': 'W/"a", *',
  range: 'bytes=0-1',
  host: 'a.test',
};

async function visit(handle: (request: Request) => Promise<Response>, path: string, random: Random): Promise<Outcome> {
  const headers = Object.entries(HEADERS).map(([name, value]) => [name, headerText(mutateText(value, random))]);
  const method = random.pick(['GET', 'GET', 'GET', 'HEAD', 'POST', 'OPTIONS']);
  const response = await handle(new Request(`http://app.test/${path.replace(/^\//, '')}`, { method, headers }));
  expect([200, 303, 401, 404, 405]).toContain(response.status);
  expect(await response.text()).not.toContain(MARKUP);
  if (response.headers.get('content-type')?.includes('html'))
    expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
  return response.status < 404 ? 'taken' : 'refused';
}

fuzz("requests for the console's pages and assets", 100, (random) => {
  const user = random.pick([ADA, null]);
  const signInURL = random.pick([undefined, (returnTo: string) => `/sign-in?to=${returnTo}`]);
  const { handle } = createConsole(control, { basePath: '/admin', authenticate: () => user, signInURL });
  const usual = `/admin${random.pick(PATHS)}`;
  return visit(handle, random.pick([usual, mutateText(usual, random), usual + random.pick(AWKWARD_TEXTS)]), random);
});

const OPTIONS = { basePath: '/admin', signInURL: '/sign-in?from=console', gatewayURL: `https://a.test/${MARKUP}/v1/` };

fuzz("the console's options", 100, (random) =>
  outcomeOfCall(() => {
    const [name, usual] = random.pick(Object.entries(OPTIONS));
    const options = random.chance(0.3) ? mutated(OPTIONS, random) : { ...OPTIONS, [name]: mutateText(usual, random) };
    const user = random.pick([ADA, null]);
    if (options?.signInURL) Object.assign(options, { authenticate: () => user });
    return visit(createConsole(control, options).handle, '/admin/keys', random);
  }),
);
