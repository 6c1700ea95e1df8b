import { createControl, memoryStore } from '@trunkline/control';
import { withAdmin } from '@trunkline/control/admin';
import { createTrunkline } from '@trunkline/provider';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { PAGES } from './built-pages.ts';
import { createConsole } from './index.ts';

const ADA = { id: 'u1', name: 'Ada', roles: [{ role: 'admin' }] };

function app(options = {}, adminOptions = {}) {
  const errors = [];
  const control = withAdmin(
    createControl({ store: memoryStore(), onError: (error) => errors.push(error) }),
    adminOptions,
  );
  createTrunkline({ providers: {}, plugins: [control] });
  const { handle } = createConsole(control, { basePath: '/admin/llm', ...options });
  const get = (path, init) => handle(new Request(`http://app.test${path}`, init));
  const send = (method, path, body, headers) =>
    get(`/admin/llm/api${path}`, {
      method,
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
    });
  return { control, errors, get, send };
}

const filesOf = (html) => [...html.matchAll(/(?:src|href)="(.*?)"/g)].map(([, url]) => url);

afterEach(() => vi.unstubAllEnvs());

describe('where it is mounted', () => {
  test.each([
    ['/admin/llm', '/admin/llm', ''],
    [' admin//llm/ ', '/admin/llm', ''],
    ['/', '', ''],
    ['/api/llm', '/api/llm', ''],
    ['/büro', '/b%C3%BCro', ''],
    ['/admin/llm', '/admin/llm', '/shop'],
    ['/shop/admin/llm', '/admin/llm', '/shop'],
    ['/admin/llm', '/admin/llm', '/admin'],
    ['/', '', '/shop'],
  ])('basePath %j serves requests at %j, under a Next.js basePath of %j', async (basePath, local, prefix) => {
    vi.stubEnv('__NEXT_ROUTER_BASEPATH', prefix);
    const { get } = app({ basePath });
    for (const page of ['', '/', '/requests/req_1']) {
      const files = filesOf(await (await get(local + page)).text());
      expect(files.length).toBeGreaterThan(2);
      for (const url of files) {
        expect(url).toMatch(new RegExp(`^${prefix}${local}/(assets/.+|api/session)$`));
        expect((await get(url.slice(prefix.length))).status).toBe(200);
      }
    }
    const { servers } = await (await get(`${local}/api/openapi.json`)).json();
    expect(servers).toEqual([{ url: `${prefix}${local}/api` }]);
  });

  test('a request from outside says which option is wrong', async () => {
    const response = await app().get('/admin/llms');
    expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('`basePath`')]);
  });

  test.each([
    [{}, '/admin/llm/api/sso/start'],
    [{ basePath: '/api/admin' }, '/api/admin/sso/start'],
  ])('with the admin options %j, single sign-on starts at %s', async (given, url) => {
    const { get } = app({}, { ...given, oidc: { issuer: 'https://issuer.test', clientId: 'console' } });
    expect((await (await get('/admin/llm/api/session')).json()).sso.url).toBe(url);
  });

  test.each([
    [{ basePath: undefined }, '`basePath` must be'],
    [{ basePath: '/admin/[[...path]]' }, '`basePath` must be'],
    [{ basePath: 'https://app.test/admin' }, '`basePath` must be'],
    [{ authenticate: ADA }, '`authenticate` must be'],
    [{ signInURL: '/sign-in' }, 'needs `authenticate`'],
    [{ authenticat: () => null }, 'authenticate'],
  ])('the options %j are refused', (options, message) => {
    expect(() => app(options)).toThrow(message);
  });

  test('a control without the admin API is refused', () => {
    expect(() => createConsole(createControl({ store: memoryStore() }), { basePath: '/a' })).toThrow('withAdmin');
  });
});

describe('what it serves', () => {
  test('a page is never cached, and its policy allows nothing inline and no other origin', async () => {
    const { get } = app();
    const [first, second] = await Promise.all([get('/admin/llm'), get('/admin/llm')]);
    const policy = first.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|https?:|data:|\*/);
    expect(second.headers.get('content-security-policy')).not.toBe(policy);
    expect(first.headers.get('cache-control')).toBe('no-store');
  });

  test('a hashed file is cached for good, and a missing one is not', async () => {
    const { get } = app();
    const script = filesOf(await (await get('/admin/llm')).text()).find((url) => url.endsWith('.js'));
    expect(script).toMatch(/-[\w-]{8}\.js$/);
    expect(Object.fromEntries((await get(script)).headers)).toMatchObject({
      'cache-control': expect.stringContaining('immutable'),
      'content-type': expect.stringContaining('text/javascript'),
    });
    for (const name of ['gone.js', 'constructor', '']) {
      const { status, headers } = await get(`/admin/llm/assets/${name}`);
      expect([status, headers.get('cache-control')]).toEqual([404, 'no-store']);
    }
  });

  test('the script of all pages together is under 250 KB when compressed, so that of the first is too', () => {
    const scripts = Object.entries(PAGES.files).filter(([name]) => name.endsWith('.js'));
    expect(scripts.length).toBeGreaterThan(10);
    expect(scripts.reduce((sum, [, packed]) => sum + atob(packed).length, 0)).toBeLessThan(250_000);
  });

  test('a page takes no POST, and the API answers an unknown path in JSON', async () => {
    const { get } = app();
    expect((await get('/admin/llm/keys', { method: 'POST' })).status).toBe(405);
    expect((await (await get('/admin/llm/api')).json()).error.code).toBe('not_found');
  });
});

describe('authenticate', () => {
  test('null is a 401 for all of the API, and a link or a redirect for a page', async () => {
    const { get } = app({ authenticate: () => null });
    for (const path of ['session', 'keys', 'openapi.json'])
      expect((await get(`/admin/llm/api/${path}`)).status).toBe(401);
    const page = await get('/admin/llm/keys');
    expect([page.status, await page.text()]).toEqual([401, expect.stringContaining('<a href="/">')]);

    const signInURL = (returnTo) => `/sign-in?${new URLSearchParams({ returnTo })}`;
    const sent = await app({ authenticate: () => null, signInURL }).get('/admin/llm/requests?outcome=error');
    expect([sent.status, sent.headers.get('location')]).toEqual([303, signInURL('/admin/llm/requests?outcome=error')]);
  });

  test.each([
    ['/ログイン?a=%20 b', '/%E3%83%AD%E3%82%B0%E3%82%A4%E3%83%B3?a=%20%20b'],
    [() => ' /büro\r\n\ud800', '/b%C3%BCro%0D%0A%EF%BF%BD'],
  ])('a `signInURL` that no header could hold is escaped (%#)', async (signInURL, location) => {
    const { headers } = await app({ authenticate: () => null, signInURL }).get('/admin/llm');
    expect(headers.get('location')).toBe(location);
  });

  test('the built-in sign-in is off, and its sessions do not count', async () => {
    let user = ADA;
    const { control, get, send } = app({ authenticate: () => user }, { firstPassword: 'the first password' });
    const credentials = { username: 'admin', password: 'the first password' };
    expect((await send('POST', '/session', credentials)).status).toBe(404);
    for (const path of ['sessions', 'sso/start']) expect((await get(`/admin/llm/api/${path}`)).status).toBe(404);

    const init = { method: 'POST', body: JSON.stringify(credentials), headers: { 'content-type': 'application/json' } };
    const { headers } = await control.admin.handle(new Request('http://app.test/api/admin/session', init));
    user = null;
    const cookie = headers.get('set-cookie').split(';')[0];
    expect((await get('/admin/llm/api/session', { headers: { cookie } })).status).toBe(401);
  });

  test('stored roles and tenants hold, and the audit log has the id and the name', async () => {
    const user = {
      id: 7,
      name: null,
      email: 'bo@example.com',
      roles: [{ role: ' Keys ', tenant: 'acme' }],
      image: null,
    };
    const { control, send } = app({ authenticate: async () => user });
    await control.admin.roles.save({ name: 'keys', statements: [{ effect: 'allow', actions: ['keys:*'] }] });
    for (const name of ['acme', 'other']) await control.admin.tenants.save({ name });
    const statuses = [];
    for (const tenant of ['acme', 'other', undefined])
      statuses.push((await send('POST', '/keys', { name: 'k', tenant })).status);
    expect(statuses).toEqual([200, 403, 403]);
    const { items } = await control.admin.audit.list({ tenant: 'acme' });
    expect(items.find(({ action }) => action === 'keys.create')).toMatchObject({
      actor: 'bo@example.com',
      actorId: '7',
    });
  });

  test.each([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://other.test' },
    { origin: 'null' },
  ])('a change with %j is a 403', async (headers) => {
    const { control, send } = app({ authenticate: () => ADA });
    expect((await send('POST', '/keys', { name: 'k' }, headers)).status).toBe(403);
    expect((await control.keys.list()).items).toEqual([]);
  });

  test.each([
    [() => ({ id: 'u1' }), '`roles`'],
    [() => ({ id: 'u1', roles: ['admin'] }), '`roles.0`'],
    [() => true, '`authenticate`'],
    [() => Promise.reject(new Error('The database is down.')), 'database'],
  ])('a fault in it lets nobody in, and goes to the log alone (%#)', async (authenticate, logged) => {
    const { get, errors } = app({ authenticate });
    const response = await get('/admin/llm/api/keys');
    expect([response.status, await response.text()]).toEqual([500, expect.not.stringContaining(logged)]);
    expect(errors[0].message).toContain(logged);
  });

  test('a role that does not exist allows nothing, and is reported', async () => {
    const { get, errors } = app({ authenticate: () => ({ ...ADA, roles: [{ role: 'owner' }] }) });
    expect((await (await get('/admin/llm/api/session')).json()).actions.global).toEqual([]);
    expect(errors[0].message).toContain("'owner'");
  });
});
