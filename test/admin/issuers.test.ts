import { memoryStore } from '@trunkline/control';
import { afterEach, expect, test, vi } from 'vitest';
import { createIssuer, ENTRA, GOOGLE } from '../support/issuers.ts';
import { app } from './app.support.ts';

afterEach(() => vi.unstubAllGlobals());

const AT_GOOGLE = 'https://accounts.google.com';
const AT_ENTRA = 'https://login.microsoftonline.com/aaaabbbb-0000-cccc-1111-dddd2222eeee/v2.0';

/** Every request is answered in this process. `signIn` gives the user's address, or why they were refused. */
async function appWith(url, vendor, options = {}) {
  const issuer = await createIssuer(url, vendor);
  vi.stubGlobal('fetch', (input, init) => issuer.handle(new Request(input, init)));
  const { clientId, clientSecret } = vendor;
  const it = app(memoryStore(), { admin: { oidc: { issuer: url, clientId, clientSecret, ...options } } });
  async function signIn(account) {
    issuer.account = { sub: account.email, ...account };
    const client = it.browser();
    const next = (response) => response.headers.get('location');
    const back = next(await issuer.handle(new Request(next(await client.send('/api/admin/sso/start')))));
    const refused = new URL(next(await client.send(back))).searchParams.get('sso_error');
    return refused ?? (await client.session.get()).user.email;
  }
  return { ...it, issuer, signIn };
}

test("Google takes the secret at the first try, and `domains` admits only a Workspace's accounts", async () => {
  const { signIn, issuer, errors } = await appWith(AT_GOOGLE, GOOGLE, { domains: ['example.com'] });
  expect(await signIn({ email: 'ada@example.com', email_verified: true, hd: 'example.com' })).toBe('ada@example.com');
  expect([issuer.exchanges, issuer.scopes, errors]).toEqual([1, ['openid', 'email', 'profile'], []]);
  expect(await signIn({ email: 'left@example.com', email_verified: true })).toBe('domain');
});

test("with Entra, `domains` goes by `xms_edov`, and the scopes are the app's", async () => {
  const options = { domains: ['example.com'], scopes: ['email', 'User.Read'] };
  const { signIn, issuer, admin } = await appWith(AT_ENTRA, ENTRA, options);
  expect(await signIn({ email: 'ada@example.com', xms_edov: true })).toBe('ada@example.com');
  expect(issuer.scopes).toEqual(['openid', 'email', 'User.Read']);
  expect(await signIn({ email: 'eve@example.com', xms_edov: false })).toBe('domain');
  expect(await signIn({ email: 'eve@example.com' })).toBe('domain');
  expect((await admin.audit.list()).items.map(({ action }) => action)).toEqual(['sso.callback', 'users.create']);
});

test('a client that is set to post its secret works, and is not tried the other way again', async () => {
  const { signIn, issuer } = await appWith(AT_GOOGLE, { ...GOOGLE, takesBasic: false });
  for (const email of ['ada@gmail.com', 'bo@gmail.com']) expect(await signIn({ email })).toBe(email);
  expect(issuer.exchanges).toBe(3);
});

test('a wrong secret fails, and the owner hears why', async () => {
  const { signIn, errors } = await appWith(AT_GOOGLE, GOOGLE, { clientSecret: 'wrong' });
  expect(await signIn({ email: 'ada@gmail.com' })).toBe('failed');
  expect(errors[0].message).toContain('invalid_client');
});

test.each([[{ toString: 1 }], [['true']]])('an `email_verified` of %j verifies nothing', async (email_verified) => {
  const { signIn } = await appWith(AT_ENTRA, ENTRA, { domains: ['example.com'] });
  expect(await signIn({ email: 'eve@example.com', email_verified })).toBe('domain');
});
