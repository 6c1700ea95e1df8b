import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { parameters } from '@trunkline/control';
import { createFakeUpstream } from '@trunkline/provider/testing';
import { describe, expect, test } from 'vitest';
import { majors, setUp } from './majors.support.ts';

const OPTIONS = {
  responses: { openai: { reasoningEffort: 'high' } },
  messages: { anthropic: { thinking: { type: 'enabled', budgetTokens: 12_000 } } },
  gemini: { google: { thinkingConfig: { thinkingLevel: 'low', includeThoughts: true } } },
};
const OFF = { ...OPTIONS, gemini: { google: { thinkingConfig: { thinkingBudget: 0 } } } };

describe.each(majors)('options for several vendors on ai $major', ({ ai, create }) => {
  async function send(route, providerOptions, config = {}) {
    const { trunkline, upstream } = setUp(create, config);
    const prompt = [{ role: 'user', content: [{ type: 'text', text: 'Hi' }] }];
    const { warnings } = await trunkline(route).doGenerate({ prompt, maxOutputTokens: 2000, providerOptions });
    return { body: upstream.requests.at(-1).body, warnings };
  }

  describe.each([OPTIONS, OFF])('reasoning (%#)', (options) => {
    test.each(Object.keys(options))('a %s target gets what its own options alone would send', async (route) => {
      const alone = await send(route, options[route]);
      for (const order of [Object.values(options), Object.values(options).toReversed()])
        expect(await send(route, Object.assign({}, ...order))).toEqual(alone);
    });
  });

  test('a vendor with no reasoning options follows the first that is written', async () => {
    const { body } = await send('responses', { ...OPTIONS.gemini, anthropic: { effort: 'high' } });
    expect(body.reasoning.effort).toBe('low');
  });

  test("a cap holds against a vendor's own options", async () => {
    const plugins = [parameters({ max: { reasoningEffort: 'low', maxOutputTokens: 500 } })];
    const { body } = await send('responses', { ...OPTIONS.gemini, ...OPTIONS.responses }, { plugins });
    expect([body.reasoning.effort, body.max_output_tokens]).toEqual(['low', 500]);
  });

  test('once a plugin has changed the reasoning, every vendor gets that', async () => {
    const plugins = [parameters({ max: { reasoningEffort: 'medium' } })];
    const { body } = await send(
      'responses',
      { anthropic: { effort: 'max' }, openai: { reasoningEffort: 'low' } },
      { plugins },
    );
    expect(body.reasoning.effort).toBe('medium');
  });

  test.each([
    ['openai/text-embedding-3-small', 8],
    ['google/gemini-embedding-001', 4],
    ['sdk/gemini-embedding-001', 4],
  ])('%s embeds at the size that its own options name', async (name, size) => {
    const { fetch } = createFakeUpstream();
    const sdk = createGoogleGenerativeAI({ apiKey: 'test', baseURL: 'http://127.0.0.1:1/v1beta', fetch });
    const trunkline = create({ providers: { openai: { apiKey: 'test' }, google: { apiKey: 'test' }, sdk }, fetch });
    const { embedding, providerMetadata } = await ai.embed({
      model: trunkline.embeddingModel(name),
      value: 'Hi',
      providerOptions: { openai: { dimensions: 8 }, google: { outputDimensionality: 4 } },
    });
    expect(embedding).toHaveLength(size);
    expect(providerMetadata.trunkline.warnings).toEqual([]);
  });
});
