import { copyStore, memoryStore } from '@trunkline/control';
import { expect, vi } from 'vitest';
import { app } from '../../../admin/app.support.ts';
import { createIssuer, GOOGLE } from '../../../support/issuers.ts';
import { SECRET } from '../../wire.ts';
import { expectNoSecret, fuzz, outcomeOf } from '../fuzz.ts';
import { headerText, jsonMutator, membersOf, mutatedJson, mutateText } from '../mutate.ts';

const API = '/api/admin';
const JSON_BODY = { 'content-type': 'application/json' };
const onError = (error: Error) => console.error(error.stack);

async function withAda() {
  const { store, admin, browser } = app(memoryStore());
  const { oneTimePassword } = await admin.users.create({ username: 'ada', roles: [{ role: 'admin' }] });
  const { session, jar } = browser();
  await session.signIn({ username: 'ada', password: oneTimePassword });
  await session.changePassword({ current: oneTimePassword, password: SECRET });
  return { store, cookie: [...jar][0].join('=') };
}

const ADA = await withAda();

/** Each input has a store of its own, so that none uses up the tries of another. */
async function browserOfCopy() {
  const to = memoryStore();
  await copyStore({ from: ADA.store, to });
  return app(to, { control: { onError } }).browser;
}

// Few inputs, since each that gets far takes up to three hashes.
fuzz('passwords, to sign in and to change', 10, async (random) => {
  const browser = await browserOfCopy();
  const post = (path: string, body: RequestInit['body'], cookie = '') =>
    browser()
      .send(API + path, { method: 'POST', headers: { ...JSON_BODY, cookie }, body })
      .then(outcomeOf);
  if (random.chance(0.5)) {
    const body = mutatedJson({ username: 'ada', password: SECRET }, random);
    const outcome = await post('/session', body);
    if (outcome === 'taken') expect(JSON.parse(body.toString()).password.trim()).toBe(SECRET);
    return outcome;
  }
  const sample = { current: SECRET, password: mutateText(' Ｃafe\u0301 horse battery', random) };
  const body = random.chance(0.5) ? mutatedJson(sample, random) : JSON.stringify(sample);
  const outcome = await post('/session/password', body, ADA.cookie);
  if (outcome === 'refused') return outcome;
  // A password that was taken must open the account.
  const { password } = JSON.parse(body.toString());
  expect(await post('/session', JSON.stringify({ username: 'ada', password }))).toBe('taken');
  return outcome;
});

const HEADERS = {
  cookie: `a=b; ${ADA.cookie}; c="d"`,
  origin: 'http://app.test',
  host: 'app.test',
  'x-forwarded-host': 'app.test:80, proxy.test',
  'x-forwarded-proto': 'http',
};

fuzz("a session's cookie, and the headers that give its origin", 40, async (random) => {
  const name = random.pick(['cookie', ...Object.keys(HEADERS)]);
  const headers = { ...HEADERS, [name]: headerText(mutateText(HEADERS[name], random)), 'sec-fetch-site': '' };
  const [method, path] = random.pick([
    ['GET', '/sessions'],
    ['DELETE', '/sessions/a'],
  ]);
  const outcome = await outcomeOf(await (await browserOfCopy())().send(API + path, { method, headers }));
  if (outcome === 'taken') expect(headers.cookie).toContain(ADA.cookie.split('=')[1]);
  return outcome;
});

const ISSUER = 'https://issuer.invalid';
const VENDOR = { ...GOOGLE, clientSecret: SECRET };
const issuer = await createIssuer(ISSUER, VENDOR);
const CLAIMS = {
  ...{ sub: '1', email: 'Ada@example.com', email_verified: true, xms_edov: 'true' },
  ...{ name: 'Ada', preferred_username: 'ada', picture: 'https://example.com/a.png' },
};

fuzz("single sign-on's claims, replies, cookie and way back", 30, async (random) => {
  const changed = random.pick(['claims', 'claims', 'claims', 'replies', 'cookie', 'returnTo', 'query']);
  const text = (part: string, usual: string) => (changed === part ? mutateText(usual, random) : usual);
  using _ = vi.spyOn(globalThis, 'fetch').mockImplementation(async (url, init) => {
    const response = await issuer.handle(new Request(url, init));
    if (changed !== 'replies' || random.chance(0.5)) return response;
    return new Response(mutatedJson(await response.json(), random), response);
  });
  issuer.account = changed === 'claims' ? membersOf(jsonMutator([CLAIMS])(CLAIMS, random)) : CLAIMS;
  const oidc = { issuer: ISSUER, clientId: VENDOR.clientId, clientSecret: SECRET, domains: ['example.com'] };
  const { browser, errors } = app(memoryStore(), { admin: { oidc } });
  const { send, jar, session } = browser();
  async function follow(path: string) {
    const response = await send(path);
    if (response.status !== 303) await outcomeOf(response);
    return response.headers.get('location') ?? '';
  }

  const there = await follow(`${API}/sso/start?${new URLSearchParams({ returnTo: text('returnTo', '/keys?a=b') })}`);
  if (!there.startsWith(`${ISSUER}/authorize?`)) return 'refused';
  const { search } = new URL((await issuer.handle(new Request(there))).headers.get('location'));
  if (changed === 'cookie') {
    const pending = JSON.parse(decodeURIComponent(jar.get('trunkline_sso')));
    jar.set('trunkline_sso', encodeURIComponent(mutatedJson(pending, random).toString().toWellFormed()));
  }
  expect(await follow(`${API}/sso/callback?${text('query', search.slice(1))}`)).toMatch(/^http:\/\/app\.test\//);
  expectNoSecret(errors.map(({ message }) => message).join());
  const { user } = await session.get();
  if (user) expect(user.email).toMatch(/@example\.com$/);
  return user ? 'taken' : 'refused';
});
