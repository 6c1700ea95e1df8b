import { createGateway } from '@ai-sdk/gateway';
import { cache, createControl, memoryStore } from '@trunkline/control';
import { type JsonObject, trunklineMetadata } from '@trunkline/provider';
import * as ai7 from 'ai';
import { MockLanguageModelV4 } from 'ai/test';
import { describe, expect, test, vi } from 'vitest';
import { majors } from '../majors.support.ts';
import { failing, HELLO, KEY, keyed, setUp } from './setup.support.ts';

type Model = Parameters<typeof ai7.generateText>[0]['model'];

const ZDR = { zeroDataRetention: true };
const CLAUDE = 'anthropic/claude-sonnet-4.5';
const marked = { ...keyed, guarantees: ZDR };
const three = { anthropic: keyed, openai: keyed, gemini: keyed };
const routes = { smart: [CLAUDE, 'openai/gpt-5', 'gemini/gemini-2.5-flash'] };
const azure = { ...keyed, baseURL: 'https://app.azure.test/openai/v1' };
const down = failing(503, 'Down.');

function ask(model: Model, gateway: unknown, ai = ai7) {
  const providerOptions = { gateway: gateway as JsonObject };
  return ai.generateText({ model, prompt: 'Hi', maxOutputTokens: 100, maxRetries: 0, providerOptions });
}

const ANSWER = {
  content: [{ type: 'text' as const, text: 'Hello.' }],
  finishReason: { unified: 'stop' as const, raw: 'stop' },
  usage: {
    inputTokens: { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 },
    outputTokens: { total: 1, text: 1, reasoning: 0 },
  },
  warnings: [],
};

describe.each(majors)('on ai $major', ({ ai, create }) => {
  test('`order` puts its providers first, and the rest follow', async () => {
    const { calls, answers } = setUp({ providers: three, routes }, create);
    Object.assign(answers, { googleapis: down, openai: down });
    const { warnings } = await ask('smart', { order: ['bedrock', ' Google ', 'openai'] }, ai);
    expect(calls()).toEqual(['googleapis gemini-2.5-flash', 'openai gpt-5', 'anthropic claude-sonnet-4-5']);
    expect(warnings).toEqual([]);
  });

  test('`models` follow the model, and `only` holds for them too', async () => {
    const { calls, answers } = setUp({ providers: three }, create);
    answers.anthropic = down;
    const models = ['openai/gpt-5', 'zai/glm-5', 'google/gemini-3-flash'];
    const { warnings } = await ask(CLAUDE, { models, only: ['anthropic', 'google'] }, ai);
    expect(calls()).toEqual(['anthropic claude-sonnet-4-5', 'googleapis gemini-3-flash-preview']);
    expect(JSON.stringify(warnings)).toContain("Unknown model 'zai/glm-5'");
  });

  test('`user` and `tags` reach limits, usage records and plugins', async () => {
    const control = createControl({ store: memoryStore(), users: { '*': { limits: { requestsPerMinute: 1 } } } });
    const { trunkline, records } = setUp({ providers: three, plugins: [control] }, create);
    const model = trunkline.as({ id: 'app' })('google/gemini-2.5-flash');
    const result = await ask(model, { user: 'ada', tags: [' chat', 'v2'] }, ai);
    expect(result.warnings).toEqual([]);
    const record = await control.usage.record(trunklineMetadata(result)?.requestId as string);
    expect(record).toMatchObject({ user: 'ada', tags: ['chat', 'v2'] });
    expect(records[0].tags).toEqual(['chat', 'v2']);
    await expect(ask(model, { user: 'ada' }, ai)).rejects.toMatchObject({ statusCode: 429 });
    await ask(model, { user: 'bob' }, ai);
  });

  test('`user` is limited in an app that has no callers', async () => {
    const control = createControl({ store: memoryStore(), users: { '*': { limits: { requestsPerDay: 1 } } } });
    setUp({ providers: three, plugins: [control] }, create);
    for (const user of ['ada', 'bob']) await ask(CLAUDE, { user }, ai);
    await expect(ask(CLAUDE, { user: 'ada' }, ai)).rejects.toMatchObject({ statusCode: 429 });
  });

  test('a restriction with no marked provider is refused with the fix, for every kind of model', async () => {
    const onExhausted = () => 'Sorry.';
    const { sent } = setUp({ providers: three, routes: { smart: { targets: routes.smart, onExhausted } } }, create);
    const providerOptions = { gateway: ZDR };
    const refusal = (provider: string) => ({
      isRetryable: false,
      statusCode: 400,
      message: expect.stringContaining(`guarantees: { zeroDataRetention: true } in providers.${provider}`),
    });
    await expect(ask('smart', ZDR, ai)).rejects.toMatchObject(refusal('anthropic'));
    const embedding = ai.embed({ model: 'openai/text-embedding-3-small', value: 'Hi', providerOptions });
    await expect(embedding).rejects.toMatchObject(refusal('openai'));
    const generateImage = ai.generateImage ?? Reflect.get(ai, 'experimental_generateImage');
    const image = generateImage({ model: 'openai/gpt-image-1', prompt: 'A dot', providerOptions });
    await expect(image).rejects.toMatchObject(refusal('openai'));
    expect(sent).toEqual([]);
  });

  test('an embedding takes `order`, `user` and `tags`', async () => {
    const { sent, records } = setUp({ providers: { openai: keyed, azure } }, create);
    const gateway = { order: ['azure'], user: 'ada', tags: ['search'] };
    const result = await ai.embed({
      model: 'openai/text-embedding-3-small',
      value: 'Hi',
      providerOptions: { gateway },
    });
    expect(sent).toMatchObject([{ vendor: 'azure', body: { user: 'ada' } }]);
    expect(records[0]).toMatchObject({ tags: ['search'], warnings: [] });
    expect(trunklineMetadata(result)?.provider).toBe('azure');
  });

  test('each other option gets a warning, and is not sent', async () => {
    const { sent } = setUp({ providers: three, defaults: { strict: true } }, create);
    const { warnings } = await ask(
      CLAUDE,
      { sort: 'cost', byok: { anthropic: [{ apiKey: 'sk-own' }] }, order: null },
      ai,
    );
    expect(JSON.stringify(warnings).match(/gateway\.\w+/g)).toEqual(['gateway.sort', 'gateway.byok']);
    expect(JSON.stringify([warnings, sent])).not.toContain('sk-own');
  });
});

test("`only` and `order` find the other providers of a maker's model", async () => {
  const { calls } = setUp({ providers: { azure, together: keyed, groq: keyed } });
  await ask('openai/gpt-5', { only: ['azure'] });
  await ask('openai/gpt-oss-120b', { order: ['groq', 'togetherai'] });
  await ask('openai/gpt-oss-120b', { only: ['togetherai'] });
  expect(calls()).toEqual(['azure gpt-5', 'groq openai/gpt-oss-120b', 'together openai/gpt-oss-120b']);
  await expect(ask('azure/gpt-5', { only: [] })).rejects.toThrow("Add 'azure' to the list");
});

test("the options widen no caller's reach", async () => {
  const { trunkline, sent, answers } = setUp({ providers: { ...three, azure }, routes: { fast: 'openai/gpt-5' } });
  const scoped = trunkline.as({ id: 'app', scopes: { providers: ['openai'] } });
  await expect(ask(scoped('openai/gpt-5'), { only: ['azure'] })).rejects.toThrow('gateway.only');
  answers.openai = down;
  const providerOptions = { gateway: { models: [CLAUDE] } };
  await trunkline.respond('chat', { model: 'fast', messages: HELLO, providerOptions }, { remote: {} });
  expect(sent.map(({ vendor }) => vendor)).toEqual(['openai']);
});

test.each([
  [{ zeroDataRetention: false }, 'anthropic'],
  [ZDR, 'openai'],
  [{ disallowPromptTraining: true }, 'gemini'],
  [{ hipaaCompliant: true }, 'gemini'],
  [{ headquarters: ['de', 'FR'] }, 'gemini'],
  [{ headquarters: ['!DE'] }, 'openai'],
  [{ has: ['Vision'] }, 'openai'],
  [{ has: ['vision', '!quantization:fp8'] }, 'gemini'],
])('%j is served by %s', async (gateway, provider) => {
  const guarantees = { disallowPromptTraining: true, hipaaCompliant: true, headquarters: 'de', has: ['vision'] };
  setUp({
    providers: {
      anthropic: keyed,
      openai: { ...keyed, guarantees: { ...ZDR, headquarters: 'US' } },
      gemini: { ...keyed, guarantees },
    },
    models: { 'openai/gpt-5': { guarantees: { has: ['vision', 'quantization:fp8'] } } },
    routes,
  });
  expect(trunklineMetadata(await ask('smart', gateway))?.provider).toBe(provider);
});

test.each([{}, { hedgeAfterMs: 0 }, { strategy: 'race' as const }])(
  'with %j, an outage of the marked provider is the error',
  async (policy) => {
    const smart = { targets: routes.smart, fallbacks: ['gemini/gemini-2.5-pro'], ...policy };
    const { calls, answers } = setUp({ providers: { ...three, openai: marked }, routes: { smart } });
    answers.openai = down;
    await expect(ask('smart', { ...ZDR, models: [CLAUDE] })).rejects.toMatchObject({ statusCode: 503 });
    expect(calls()).toEqual(['openai gpt-5']);
  },
);

test("a caller's own key is under no agreement of the owner's", async () => {
  setUp({ providers: { openai: { ...marked, allowCallerKey: true } } });
  const call = { model: 'openai/gpt-5', prompt: 'Hi', providerOptions: { gateway: ZDR } };
  await ai7.generateText(call);
  await expect(ai7.generateText({ ...call, headers: { 'x-trunkline-key-openai': 'own' } })).rejects.toThrow(
    'no key of your own',
  );
});

test("a cache gives no unmarked provider's answer, embeds no restricted prompt, and ignores tags", async () => {
  const embed = vi.fn(async () => [1, 0]);
  const plugins = [cache({ store: memoryStore(), semantic: { embed } })];
  const { calls } = setUp({ providers: { ...three, openai: marked }, routes, plugins });
  await ask('smart', { tags: ['a'] });
  expect(trunklineMetadata(await ask('smart', { tags: ['b'] }))?.cached).toBe(true);
  embed.mockClear();
  await ask('smart', ZDR);
  expect(calls()).toEqual(['anthropic claude-sonnet-4-5', 'openai gpt-5']);
  expect(embed).not.toHaveBeenCalled();
});

test.each([
  ['chat', { messages: HELLO }],
  ['responses', { input: 'Hi' }],
  ['messages', { messages: HELLO, max_tokens: 100 }],
  ['gemini', { contents: [{ parts: [{ text: 'Hi' }] }] }],
])("a %s body's options hold, for token counts too, and are not sent on", async (dialect, fields) => {
  const { trunkline, sent } = setUp({ providers: { ...three, openai: marked }, routes });
  const body = { ...(dialect !== 'gemini' && { model: 'smart' }), ...fields, providerOptions: { gateway: ZDR } };
  const hints = dialect === 'gemini' ? { model: 'smart' } : {};
  const response = await trunkline.respond(dialect, body, { remote: {}, ...hints });
  expect([response.status, response.headers.get('x-trunkline-warnings')]).toEqual([200, null]);
  await trunkline.countTokens(await trunkline.decode(dialect, body, hints));
  expect(new Set(sent.map(({ vendor }) => vendor))).toEqual(new Set(['openai']));
  expect(JSON.stringify(sent)).not.toContain('providerOptions');
});

test('the options hold for a stored conversation', async () => {
  const { trunkline, sent, records } = setUp({ providers: { ...three, openai: marked }, routes, store: memoryStore() });
  const body = { model: 'smart', input: 'Hi', providerOptions: { gateway: { ...ZDR, user: 'ada' } } };
  const { id } = await (await trunkline.respond('responses', body)).json();
  expect((await trunkline.respond('responses', { ...body, previous_response_id: id })).status).toBe(200);
  expect(sent.map(({ vendor, body }) => [vendor, body.providerOptions])).toEqual([
    ['openai', undefined],
    ['openai', undefined],
  ]);
  expect(records[1].call.user).toBe('ada');
});

test('an AI SDK model is marked under `models`, and known by its slug', async () => {
  const modelOf = (provider: string) => new MockLanguageModelV4({ provider, modelId: 'm', doGenerate: ANSWER });
  const targets = [modelOf('google.vertex.chat'), modelOf('amazon-bedrock')];
  setUp({ routes: { cloud: targets }, models: { 'amazon-bedrock/m': { guarantees: ZDR } } });
  const servedBy = async (gateway: object) => trunklineMetadata(await ask('cloud', gateway))?.provider;
  expect(await servedBy(ZDR)).toBe('amazon-bedrock');
  expect(await servedBy({ order: ['bedrock'] })).toBe('amazon-bedrock');
  expect(await servedBy({ only: ['vertex'] })).toBe('google');
  await expect(servedBy({ only: ['google'] })).rejects.toThrow('gateway.only');
  await expect(servedBy({ hipaaCompliant: true })).rejects.toThrow("in models['google/m']");
});

test.each([
  ['zdr', 'providerOptions.gateway'],
  [{ order: 'openai' }, 'providerOptions.gateway.order'],
  [{ only: ['openai', 1] }, 'providerOptions.gateway.only[1]'],
  [{ user: 7 }, 'providerOptions.gateway.user'],
  [{ tags: Array.from({ length: 33 }, String) }, 'providerOptions.gateway.tags'],
  [{ models: [{ model: 'a', when: {} }] }, 'providerOptions.gateway.models[0]'],
  [{ zeroDataRetention: 'true' }, 'providerOptions.gateway.zeroDataRetention'],
  [{ zeroDataRetension: true }, 'providerOptions.gateway.zeroDataRetension'],
  [{ headquarters: ['US', '!DE'] }, 'providerOptions.gateway.headquarters'],
  [{ headquarters: ['Germany'] }, 'providerOptions.gateway.headquarters[0]'],
])('%j is refused, naming the field', async (gateway, param) => {
  setUp({ providers: three });
  await expect(ask(CLAUDE, gateway)).rejects.toMatchObject({ cause: { code: 'invalid_request', param } });
});

describe("a target at Vercel's AI Gateway", () => {
  const gateway = { ...ZDR, only: ['bedrock'], sort: 'cost', tags: ['chat'], user: 'ada' };
  const providers = { vercel: keyed, openai: keyed };

  test.each([
    [{ routes: ['fast'] }, undefined],
    [{}, ['zai/glm-5']],
  ])('of a customer on the plan %j is passed the models %j', async (plan, passed) => {
    const control = createControl({ store: memoryStore(), plans: { plan }, defaultPlan: 'plan' });
    const { trunkline, sent } = setUp({ providers, routes: { fast: `vercel/${CLAUDE}` }, plugins: [control] });
    await ask(trunkline.as({ id: 'app', user: 'ada' })('fast'), { models: ['zai/glm-5'] });
    expect(sent.map(({ body }) => body.providerOptions)).toEqual([{ gateway: { models: passed } }]);
  });

  test('is passed the options, and the models that nothing here serves', async () => {
    const { trunkline, sent } = setUp({ providers });
    const models = ['zai/glm-5', 'openai/gpt-5'];
    const { warnings } = await ask(`vercel/${CLAUDE}`, { ...gateway, models });
    await ask(trunkline.as({ id: 'app', scopes: { models: ['vercel/anthropic/*'] } })(`vercel/${CLAUDE}`), {
      ...gateway,
      models,
    });
    await ask(`vercel/${CLAUDE}`, { only: ['vercel'], byok: { openai: [{ apiKey: 'sk-own' }] } });
    await ai7.embed({ model: 'vercel/openai/text-embedding-3-small', value: 'Hi', providerOptions: { gateway } });
    expect(sent.map(({ body }) => body.providerOptions)).toEqual([
      { gateway: { ...gateway, models: ['zai/glm-5'] } },
      { gateway },
      { gateway: {} },
      { gateway },
    ]);
    expect(warnings).toEqual([]);
  });

  test('is known by its address without the preset', async () => {
    const { sent } = setUp({ providers: { old: { ...keyed, dialect: 'chat', baseURL: 'ai-gateway.vercel.sh' } } });
    await ask(`old/${CLAUDE}`, gateway);
    expect(sent[0].body.providerOptions).toEqual({ gateway });
  });

  test("is ruled out when the owner's providerArgs would replace a restriction", async () => {
    const providerArgs = { providerOptions: { gateway: { only: ['anthropic'] } } };
    const { sent } = setUp({ providers, routes: { smart: [{ model: `vercel/${CLAUDE}`, providerArgs }] } });
    await expect(ask('smart', gateway)).rejects.toThrow('set it otherwise');
    await ask('smart', ZDR);
    expect(sent.map(({ body }) => body.providerOptions)).toEqual([{ gateway: { ...ZDR, only: ['anthropic'] } }]);
  });

  test('as an AI SDK provider is passed them too, and its cached answers are kept apart by them', async () => {
    const passed: unknown[] = [];
    const hosted = createGateway({
      apiKey: KEY,
      async fetch(_url, init) {
        passed.push(JSON.parse(init?.body as string).providerOptions?.gateway);
        return Response.json(ANSWER);
      },
    });
    setUp({ providers: { hosted }, plugins: [cache({ store: memoryStore() })] });
    for (const options of [{ user: 'ada' }, gateway, gateway]) await ask(`hosted/${CLAUDE}`, options);
    expect(passed).toEqual([{ user: 'ada' }, gateway]);
  });
});

test('a known vendor that `providers` leaves out is named in the fix', async () => {
  setUp({ providers: three });
  await expect(ask('xai/grok-4', {})).rejects.toThrow("Add 'xai' to `providers`.");
});
