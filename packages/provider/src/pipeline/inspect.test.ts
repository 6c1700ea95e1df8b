import { expect, test } from 'vitest';
import { createFakeUpstream } from '../entries/testing.ts';
import { createTrunkline, type ProviderOptions } from '../index.ts';
import { call, gatewayOverFakes } from './gateway.support.ts';

test('explain gives the plan, each body and its losses, and the reasons for skips, and sends nothing', async () => {
  const targets = [{ model: 'a/off', enabled: false }, 'b/m', { model: 'c/m', strict: true }, 'a/m'];
  const { trunkline, served, b, counts } = gatewayOverFakes({ routes: { r: targets } });
  const asked = call('r', { seed: 1 });
  const explained = await trunkline.explain(asked);
  expect(counts()).toEqual([0, 0, 0]);
  expect(explained).toMatchObject({
    route: 'r',
    targets: [
      { target: 'b/m', dialect: 'messages', url: 'http://b.test/v1/messages', warnings: [{ field: 'seed' }] },
      { target: 'c/m', skipped: { code: 'unsupported', message: expect.stringContaining('would lose: seed') } },
      { target: 'a/m', body: { seed: 1 }, warnings: [] },
      { target: 'a/off', skipped: { message: 'It is switched off.' } },
    ],
  });
  await served(asked);
  expect(explained.targets[0]?.body).toEqual(b.requests[0]?.body);
});

const dialects = ['chat', 'responses', 'messages', 'gemini'];

function everyDialect() {
  const upstream = createFakeUpstream({ apiKey: 'right', models: ['one', 'two'] });
  const providers = Object.fromEntries(
    dialects.map((dialect) => [dialect, { dialect, baseURL: 'http://h.test', apiKey: 'right' }]),
  );
  const wrong = { dialect: 'messages', baseURL: 'http://h.test', apiKey: 'wrong-key', models: ['own'] };
  return { upstream, trunkline: createTrunkline({ fetch: upstream.fetch, providers: { ...providers, wrong } }) };
}

test('health and listModels ask the providers', async () => {
  const { trunkline } = everyDialect();
  const health = await trunkline.health();
  expect(health.map(({ status }) => status)).toEqual(['up', 'up', 'up', 'up', 'down']);
  expect(health[4]?.error?.code).toBe('upstream_auth');
  expect(JSON.stringify(health)).not.toContain('wrong-key');
  const listed = (await trunkline.listModels()).map(({ id }) => id);
  expect(listed).toEqual([...dialects.flatMap((name) => [`${name}/one`, `${name}/two`]), 'wrong/own']);
});

test.each<[string, ProviderOptions, string]>([
  [
    'own',
    { dialect: 'chat', baseURL: 'http://h.test/v1', paths: { models: 'tags?all=1' } },
    'http://h.test/v1/tags?all=1',
  ],
  ['cohere', {}, 'https://api.cohere.ai/v1/models?page_size=1000'],
  ['cohere', { paths: { models: '/list' } }, 'https://api.cohere.ai/compatibility/v1/list'],
  ['cohere', { baseURL: 'http://proxy.test/cohere' }, 'http://proxy.test/cohere/models'],
  ['deepseek', { dialect: 'messages' }, 'https://api.deepseek.com/models'],
  [
    'deepseek',
    { dialect: 'messages', baseURL: 'https://api.deepseek.com/anthropic' },
    'https://api.deepseek.com/models',
  ],
])('%s with %j lists its models at %s', async (name, options, listed) => {
  const fetch = async (url: string, { headers }: RequestInit) =>
    url === listed && new Headers(headers).get('authorization') === 'Bearer right'
      ? Response.json({ models: [{ name: 'one' }] })
      : new Response('', { status: 404 });
  const trunkline = createTrunkline({ fetch, providers: { [name]: { ...options, apiKey: 'right' } } });
  expect(await trunkline.health()).toMatchObject([{ status: 'up' }]);
  expect(await trunkline.listModels()).toEqual([{ id: `${name}/one`, provider: name }]);
});

test('listModels leaves out an entry with no name', async () => {
  const fetch = async () => Response.json({ data: [{ id: '' }, { id: ' ' }, {}, { name: 'models/' }, { id: 'one' }] });
  const listed = await createTrunkline({ fetch, providers: { ollama: {} } }).listModels();
  expect(listed).toEqual([{ id: 'ollama/one', provider: 'ollama' }]);
});

test('health gives up on a provider that hangs', async () => {
  const fetch = (_: string, { signal }: RequestInit) =>
    new Promise<Response>((_resolve, reject) => signal?.addEventListener('abort', reject));
  const [health] = await createTrunkline({ fetch, providers: { ollama: {} } }).health({ timeoutMs: 20 });
  expect(health).toMatchObject({ status: 'down', error: { code: 'timeout' } });
});

test('countTokens asks a provider that can count, and estimates for the rest', async () => {
  const { trunkline, upstream } = everyDialect();
  const counted = [];
  for (const provider of [...dialects, 'wrong']) {
    const { inputTokens, estimated } = await trunkline.countTokens(
      call(`${provider}/one`, { maxOutputTokens: 50, stream: true }),
    );
    expect(inputTokens).toBeGreaterThan(0);
    counted.push(!estimated);
  }
  expect(counted).toEqual([false, true, true, true, false]);
  expect(new Set(upstream.requests.map(({ operation }) => operation))).toEqual(new Set(['count-tokens']));
});

test('supportedUrls is what every target of a route fetches by itself', () => {
  const { trunkline } = gatewayOverFakes({
    models: {
      'a/m': { quirks: { fetchesUrls: ['image/*'] } },
      'b/m': { quirks: { fetchesUrls: ['image/png', 'application/pdf'] } },
    },
    routes: { both: ['a/m', 'b/m'], unknowable: () => 'a/m' },
  });
  expect(['b/m', 'both', 'unknowable'].map((name) => Object.keys(trunkline.supportedUrls(name)))).toEqual([
    ['image/png', 'application/pdf'],
    ['image/png'],
    [],
  ]);
});
