import { expect, test, vi } from 'vitest';
import { createFakeUpstream } from '../entries/testing.ts';

// Dialects, fitting and the models' rows load on first use, and any way in may be a process's first.

const model = 'anthropic/claude-haiku-4-5';
const messages = [{ role: 'user', content: 'Hi' }];
const parts = [{ type: 'text', text: 'Hi' }];
const MANY = 999_999;
const call = { model, messages: [{ role: 'user', parts }], maxOutputTokens: MANY };
const contents = [{ role: 'user', parts: [{ text: 'Hi' }] }];
/** Only the model's row tells that a limit of `MANY` is too high. */
const SENT = { path: '/v1/messages', body: { max_tokens: 64_000 } };

async function newGateway() {
  vi.resetModules();
  const { createTrunkline } = await import('../entries/v4.ts');
  const upstream = createFakeUpstream();
  const providers = { anthropic: { apiKey: 'test' }, openai: { apiKey: 'test' } };
  return { trunkline: createTrunkline({ providers, fetch: upstream.fetch }), upstream };
}

test.each([
  ['generate', (t) => t.generate(call), SENT],
  [
    'doGenerate',
    (t) => t(model).doGenerate({ prompt: [{ role: 'user', content: parts }], maxOutputTokens: MANY }),
    SENT,
  ],
  ['a Chat request', (t) => t.respond('chat', { model, messages, max_tokens: MANY }), SENT],
  ['a stored Responses request', (t) => t.respond('responses', { model, input: 'Hi', max_output_tokens: MANY }), SENT],
  [
    'a Gemini request',
    (t) => t.respond('gemini', { contents, generationConfig: { maxOutputTokens: MANY } }, { model }),
    SENT,
  ],
  ['a compaction', (t) => t.responses({ action: 'compact', body: { model, input: 'Hi' } }), { path: '/v1/messages' }],
  ['a completion', (t) => t.operate('completions', { model, prompt: 'Hi' }), { path: '/v1/messages' }],
  [
    'an embedding',
    (t) => t.operate('embeddings', { model: 'openai/text-embedding-3-small', input: 'Hi' }),
    { path: '/v1/embeddings' },
  ],
  ['countTokens', (t) => t.countTokens(call), { path: '/v1/messages/count_tokens' }],
  [
    "a count of a Responses request's tokens",
    (t) => t.responses({ action: 'inputTokens', body: { model, input: 'Hi' } }),
    { path: '/v1/messages/count_tokens' },
  ],
])("%s reaches its provider as a process's first call", async (_, use, expected) => {
  const { trunkline, upstream } = await newGateway();
  const result = await use(trunkline);
  expect(result instanceof Response ? result.status : 200).toBe(200);
  expect(upstream.requests).toMatchObject([{ ...expected, status: 200 }]);
});

test("decode and explain work as a process's first call", async () => {
  expect(await (await newGateway()).trunkline.decode('chat', { model, messages, max_tokens: MANY })).toMatchObject(
    call,
  );
  expect((await (await newGateway()).trunkline.explain(call)).targets).toMatchObject([{ body: SENT.body }]);
});
