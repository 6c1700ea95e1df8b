import { createHandlers } from '@trunkline/next';
import { createTrunkline } from '@trunkline/provider/v4';
import { SECRET } from '../../wire.ts';
import { fuzz, outcomeOf } from '../fuzz.ts';
import { mutatedJson } from '../mutate.ts';

const content = { parts: [{ text: 'Hi' }] };
const REQUESTS = {
  embedContent: { content, taskType: 'CLUSTERING', outputDimensionality: 2 },
  batchEmbedContents: { requests: [{ content, embedContentConfig: { title: 'A', output_dimensionality: 2 } }] },
};

const values = [0.5, -0.5];
const REPLIES = {
  'google/gemini-embedding-001': { embeddings: [{ values }], usageMetadata: { promptTokenCount: 1 } },
  'vertex/text-embedding-005': { predictions: [{ embeddings: { values, statistics: { token_count: 1 } } }] },
  'openai/text-embedding-3-small': { data: [{ index: 0, embedding: 'AAAAPwAAAL8=' }], usage: { prompt_tokens: 1 } },
};

const providers = {
  google: { apiKey: SECRET },
  openai: { apiKey: SECRET },
  vertex: { location: 'us-east5', project: 'shop', apiKey: SECRET },
};

fuzz("embeddings in Google's shapes", 80, async (random) => {
  const [method, request] = random.pick(Object.entries(REQUESTS));
  const [model, reply] = random.pick(Object.entries(REPLIES));
  const changed = random.pick([request, reply]);
  const write = (sample: object) => (sample === changed ? mutatedJson(sample, random) : JSON.stringify(sample));
  const fetch = async () => new Response(write(reply));
  const trunkline = createTrunkline({ providers, fetch, defaults: { retry: false, breaker: false } });
  const { POST } = createHandlers(trunkline, { auth: () => ({ id: 'tester' }) });
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: write(request) };
  return outcomeOf(await POST(new Request(`http://localhost/v1beta/models/${model}:${method}`, init)));
});
