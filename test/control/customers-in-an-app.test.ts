import { generateText, streamText } from 'ai';
import { describe, expect, test, vi } from 'vitest';
import { gateway, using } from './gateway.support.ts';

const PLANS = {
  plans: {
    free: { allowance: { usd: 0.5, period: 'month' }, messages: { count: 20, period: 'day' } },
    lite: { routes: ['one'] },
  },
  defaultPlan: 'free',
};
const ADA = { id: 'app', user: 'ada' };
const ask = (model, messages = [{ role: 'user', content: 'Hi' }], more = {}) =>
  generateText({ model, messages, maxOutputTokens: 100, maxRetries: 0, ...more });

describe('a page that stops reading a call with no abort signal', () => {
  const text = 'word '.repeat(200);
  async function leave() {
    const app = gateway({ ...PLANS, respond: () => ({ ...using(200), text }) });
    const result = streamText({ model: app.trunkline.as(ADA)('one'), prompt: 'Hi', maxOutputTokens: 400 });
    const reader = result.toUIMessageStreamResponse().body.getReader();
    for (let parts = 0; parts < 5; parts++) await reader.read();
    void reader.cancel();
    return { ...app, result };
  }

  test('is charged for the answer, which a later reader still gets whole', async () => {
    const { control, upstream, result } = await leave();
    const charged = { allowanceLeftUsd: 0.3, messagesLeft: 19 };
    await vi.waitFor(async () => expect(await control.customers.status('ada')).toMatchObject(charged), 15_000);
    expect([upstream.inFlight, await result.text]).toEqual([0, text]);
  }, 20_000);
});

describe('a caller that would be under no plan', () => {
  test.each([
    [{ id: 'app', user: undefined }, 'an empty `user`'],
    [{ id: 'app', user: null }, 'an empty `user`'],
    [{ id: 'app', user: ' ' }, 'an empty `user`'],
    [{ id: 'app', customer: undefined }, 'an empty `customer`'],
    [{ id: 'app', userId: 'ada' }, '`userId` and no `user`'],
    [{ id: 'ada', email: 'ada@example.com' }, '`email` and no `user`'],
  ])('%j is refused only under requireCaller with plans', async (caller, words) => {
    const strict = gateway({ ...PLANS, requireCaller: true });
    await expect(ask(strict.trunkline.as(caller)('one'))).rejects.toThrow(words);
    expect(strict.upstream.requests).toEqual([]);
    for (const options of [PLANS, { requireCaller: true }]) await ask(gateway(options).trunkline.as(caller)('one'));
  });

  test("the app's own call, a key and a team are served", async () => {
    const { trunkline, control, key, upstream } = gateway({ ...PLANS, requireCaller: true });
    const ofKey = await control.keys.caller((await key()).id, { user: undefined });
    const team = { id: 'app', customer: 'team', user: undefined };
    for (const caller of [{ id: 'cron', tenant: 'acme' }, ofKey, team]) await ask(trunkline.as(caller)('one'));
    expect(upstream.requests).toHaveLength(3);
  });

  function listening(options) {
    const heard = [];
    const plugins = [{ name: 'listener', onMisconfiguration: ({ message }) => void heard.push(message) }];
    return { ...gateway({ ...options, plugins }), heard };
  }

  test('an `id` alone is served, with one warning for all such callers', async () => {
    const { trunkline, heard, settled } = listening(PLANS);
    for (const id of ['ada', 'bob']) await ask(trunkline.as({ id })('one'));
    await settled();
    expect(heard).toEqual([expect.stringContaining('The caller "ada" has no `user`, so no plan limits it')]);
  });

  test.each([
    [PLANS, ADA],
    [PLANS, { id: 'app', customer: 'team' }],
    [{ ...PLANS, callers: { cron: {} } }, { id: 'cron' }],
    [{ ...PLANS, callers: { '*': { limits: { requestsPerDay: 5 } } } }, { id: 'ada' }],
    [{}, { id: 'ada' }],
  ])('case %# is no cause for that warning', async (options, caller) => {
    const { trunkline, heard, settled } = listening(options);
    await ask(trunkline.as(caller)('one'));
    await settled();
    expect(heard).toEqual([]);
  });

  test("nor is an issued key, or one of the handlers' own", async () => {
    const secret = 'caller-secret-0123456789';
    const [issuing, fixed] = [listening(PLANS), listening({ ...PLANS, handlerOptions: { auth: { keys: [secret] } } })];
    expect(await issuing.statuses(await issuing.key(), {})).toEqual([200]);
    expect(await fixed.statuses({ secret }, {})).toEqual([200]);
    expect([...issuing.heard, ...fixed.heard]).toEqual([]);
  });

  test.each([{ id: 'ada' }, Promise.resolve('ada')])(
    'a user that is an object gets no shared balance',
    async (user) => {
      await expect(ask(gateway(PLANS).trunkline.as({ id: 'app', user })('one'))).rejects.toThrow("Give the user's id");
    },
  );
});

describe('a linked file', () => {
  const PDF = new TextEncoder().encode('%PDF-1.4\n1 0 obj <</Type /Page>> endobj\n%%EOF');

  test('is downloaded for a customer, so that it fits a small allowance', async () => {
    const { trunkline, upstream } = gateway(PLANS);
    const file = { type: 'file', mediaType: 'application/pdf', data: new URL('https://files.test/a.pdf') };
    const experimental_download = async (files) =>
      files.map((each) => (each.isUrlSupportedByModel ? null : { data: PDF, mediaType: 'application/pdf' }));
    await ask(trunkline.as(ADA)('claude'), [{ role: 'user', content: [file] }], { experimental_download });
    expect(upstream.requests.at(-1).body.messages[0].content[0].source.type).toBe('base64');
  });

  test.each([
    [ADA, 'application/pdf', 'https://files.test/a', false],
    [ADA, 'text/csv', 'https://files.test/a', false],
    [ADA, 'application/pdf', 'https://generativelanguage.googleapis.com/v1beta/files/a', true],
    [ADA, 'image/png', 'https://files.test/a', true],
    [ADA, 'video/mp4', 'https://www.youtube.com/watch?v=a', true],
    [{ id: 'app' }, 'application/pdf', 'https://files.test/a', true],
  ])('of %j, %s at %s, stays a link: %s', async (caller, type, url, stays) => {
    const config = { providers: { gemini: { apiKey: 'test' } }, routes: undefined, models: undefined };
    const supported = await gateway({ ...PLANS, plans: { free: {} }, config }).trunkline.as(caller)(
      'gemini/gemini-3-flash-preview',
    ).supportedUrls;
    const patterns = [type, type.replace(/\/.*/, '/*'), '*/*'].flatMap((key) => supported[key] ?? []);
    expect(patterns.some((pattern) => pattern.test(url))).toBe(stays);
  });
});

test.each([
  ['zzzz', {}, 'zzzz'],
  ['hedgd', {}, 'hedgd'],
  ['mian/model', {}, 'mian/model'],
  ['one', { fallbacks: ['hedgd'] }, 'hedgd'],
])("the hint for an unknown model keeps to the customer's plan: %s %j", async (model, options, unknown) => {
  const { trunkline } = gateway({ ...PLANS, defaultPlan: 'lite' });
  const asking = ask(trunkline.as(ADA)(model), undefined, { providerOptions: { trunkline: options } });
  await expect(asking).rejects.toHaveProperty('cause.message', `Unknown model '${unknown}'. Use one of: one.`);
});

test("the warning for an unknown entry of `gateway.models` keeps to the customer's plan", async () => {
  const { trunkline } = gateway({ ...PLANS, defaultPlan: 'lite' });
  const providerOptions = { gateway: { models: ['hedgd', 'onee'] } };
  const { warnings } = await ask(trunkline.as(ADA)('one'), undefined, { providerOptions });
  expect(warnings.map(({ details }) => details)).toEqual([
    "Unknown model 'hedgd'. Use one of: one. Unknown model 'onee'. Did you mean 'one'?",
  ]);
});

test.each([
  ['2030-01-15 10:00:00+00', '2030-01-15T10:00:00.000Z'],
  ['2030-01-15 10:00:00.123456-05', '2030-01-15T15:00:00.123Z'],
  ['2030-01-15 10:00:00+05:30', '2030-01-15T04:30:00.000Z'],
])('an anchor may be a time as Postgres writes it: %s', async (anchor, iso) => {
  expect((await gateway(PLANS).control.customers.set('ada', { anchor })).anchor).toBe(iso);
});
