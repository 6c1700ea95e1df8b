import { createFakeUpstream } from '@trunkline/provider/testing';
import { serve } from '../support/serve.ts';
import { anthropicApi } from './vendors/anthropic.support.ts';
import { geminiApi } from './vendors/gemini.support.ts';
import { openAiApi, RULES } from './vendors/openai.support.ts';
import { holdings, need, now, Refusal } from './vendors/shared.support.ts';
import { xaiApi } from './vendors/xai.support.ts';

export const VENDORS = {
  openai: openAiApi,
  azure: openAiApi,
  groq: openAiApi,
  anthropic: anthropicApi,
  gemini: geminiApi,
  xai: xaiApi,
};

function embeddingsOf(endpoint, { input, dimensions, outputDimensionality }) {
  const vector = Array(dimensions ?? outputDimensionality).fill(0.5);
  if (endpoint !== '/v1/embeddings') return { embedding: { values: vector }, usageMetadata: { promptTokenCount: 10 } };
  const data = input.map((_, index) => ({ object: 'embedding', index, embedding: vector }));
  return { object: 'list', data, usage: { prompt_tokens: 10, total_tokens: 10 } };
}

/**
 * A vendor's batch API as a function of requests. Each request of a batch is judged and answered by the strict fake
 * upstream, which also counts tokens. A batch stays open until `finish`.
 */
export function createBatchVendor(name, { respond, keys = ['provider-key-1'] } = {}) {
  const upstream = createFakeUpstream({ respond, vendor: name === 'groq' ? name : undefined });
  const held = holdings();
  const api = VENDORS[name](held, RULES[name]);
  const seen = [];
  /** By method and path: a status to refuse with, before or after reading the body, or `drop` to act and not answer. */
  const faults = new Map();

  async function handle(request) {
    const url = new URL(request.url);
    const { headers, method } = request;
    const key =
      headers.get('x-api-key') ??
      headers.get('api-key') ??
      headers.get('x-goog-api-key') ??
      headers.get('authorization')?.slice(7);
    seen.push({ call: `${method} ${url.pathname}`, query: url.search, key, headers });
    const fault = faults.get(`${method} ${url.pathname}`);
    try {
      need(keys.includes(key), `Incorrect API key provided: ${key}`, 401);
      if (fault?.late) await request.arrayBuffer();
      need(!fault?.status, 'The vendor is in trouble.', fault?.status);
      if (/(count_tokens|input_tokens|:countTokens)$/.test(url.pathname)) return await upstream.fetch(request);
      const path = api.paths.exec(url.pathname);
      need(path, `Invalid URL (${url.pathname})`, 404);
      const answer = await api.route(request, key, path.slice(1));
      if (fault === 'drop') return new Response(new ReadableStream({ pull: (stream) => stream.close() }));
      return typeof answer === 'string' ? new Response(answer) : Response.json(answer);
    } catch (error) {
      const status = error instanceof Refusal ? error.status : 400;
      return Response.json(api.errorOf(status, error.message), { status });
    }
  }

  async function answer({ endpoint, key }, { id, body }) {
    if (/embed(dings|Content)$/.test(endpoint))
      return { id, type: 'succeeded', status: 200, body: embeddingsOf(endpoint, body) };
    const headers = {
      'content-type': 'application/json',
      authorization: `Bearer ${key}`,
      'x-api-key': key,
      'x-goog-api-key': key,
      'anthropic-version': '2023-06-01',
    };
    const response = await upstream.fetch(`http://vendor.test${endpoint}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    return { id, type: response.ok ? 'succeeded' : 'errored', status: response.status, body: await response.json() };
  }

  /** Ends every open batch. Only the first `runs` requests of each are run; the others are cancelled, or expire. */
  async function finish(runs = Infinity) {
    for (const batch of held.batches.filter(({ endedAt }) => !endedAt)) {
      const rest = batch.cancelledAt ? 'canceled' : 'expired';
      const answers = batch.requests.map((each, index) =>
        index < runs ? answer(batch, each) : { id: each.id, type: rest },
      );
      batch.results = (await Promise.all(answers)).reverse();
      batch.status = batch.cancelledAt ? 'cancelled' : runs < answers.length ? 'expired' : 'completed';
      batch.endedAt = now();
      batch.files = {};
      api.end?.(batch);
    }
  }

  const { files, batches, processing } = held;
  return { handle, files, batches, processing, upstream, seen, faults, finish };
}

/** The same on a socket. */
export async function batchVendor(name, options?) {
  const { handle, ...vendor } = createBatchVendor(name, options);
  return { ...(await serve(handle)), ...vendor };
}
