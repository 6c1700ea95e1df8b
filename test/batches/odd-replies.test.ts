import { memoryStore } from '@trunkline/control';
import { createHandlers } from '@trunkline/next';
import { createTrunkline } from '@trunkline/provider/v4';
import { expect, test } from 'vitest';
import { request, TARGETS } from './gateway.support.ts';
import { createBatchVendor } from './vendor.support.ts';

const UNPRINTABLE = { toString: 1, valueOf: 1 };

/** A batch of one request that has ended, at a vendor whose answers to a GET pass through `change`. */
async function endedBatch(name, change) {
  const vendor = createBatchVendor(name);
  vendor.processing.looks = 0;
  async function fetch(url, init) {
    const response = await vendor.handle(new Request(url, init));
    return init.method === 'GET' ? Response.json(change(await response.json())) : response;
  }
  const baseURL = `http://vendor.invalid/${name === 'gemini' ? 'v1beta' : 'v1'}`;
  const providers = { [name]: { baseURL, apiKey: 'provider-key-1' } };
  const trunkline = createTrunkline({ providers, fetch, store: memoryStore() });
  const { GET, POST } = createHandlers(trunkline, { auth: () => ({ id: 'ada' }) });
  const url = 'http://app.test/v1/messages/batches';
  const body = JSON.stringify({ requests: [request('one', TARGETS[name])] });
  const { id } = await (await POST(new Request(url, { method: 'POST', body }))).json();
  await vendor.finish();
  return async (path = '') => (await GET(new Request(`${url}/${id}${path}`))).json();
}

test.each([1e13, 1e308, -1e308])('a batch that ended at %d, which is no date, ends when that is seen', async (time) => {
  const get = await endedBatch('openai', (reply) => ({ ...reply, completed_at: time, cancelling_at: time }));
  const before = Date.now();
  const batch = await get();
  expect(batch).toMatchObject({ processing_status: 'ended', cancel_initiated_at: null });
  expect(Date.parse(batch.ended_at)).toSatisfy((ended) => ended >= before && ended <= Date.now());
});

test("a count of Gemini's that is no number is taken from the results", async () => {
  const get = await endedBatch('gemini', (reply) => {
    if (reply.metadata) reply.metadata.batchStats.successfulRequestCount = UNPRINTABLE;
    return reply;
  });
  expect((await get()).request_counts).toMatchObject({ succeeded: 1, errored: 0 });
});

test('a failure whose code is no number keeps its message', async () => {
  const results = [{ batch_request_id: 'one', batch_result: { error: { code: UNPRINTABLE, message: 'Too odd.' } } }];
  const state = { num_requests: 1, num_error: 1 };
  const get = await endedBatch('xai', (reply) => (reply.results ? { results } : { ...reply, state }));
  expect((await get('/results')).result.error.error.message).toContain('Too odd.');
});

test("xAI's pages of results may not go round in a circle", async () => {
  let pages = 0;
  const get = await endedBatch('xai', (reply) =>
    reply.results ? { results: [], pagination_token: ++pages < 100 ? `${pages % 2}` : null } : reply,
  );
  expect((await get('/results')).error.message).toContain('its pages of results do not advance');
});
