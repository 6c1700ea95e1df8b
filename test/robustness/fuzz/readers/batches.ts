import { createControl, memoryStore } from '@trunkline/control';
import { createHandlers } from '@trunkline/next';
import { createTrunkline } from '@trunkline/provider/v4';
import { expect } from 'vitest';
import { jsonl, line, request, TARGETS } from '../../../batches/gateway.support.ts';
import { createBatchVendor } from '../../../batches/vendor.support.ts';
import { linesOf } from '../../../batches/vendors/shared.support.ts';
import { type Random, randomFrom } from '../../random.ts';
import { SECRET } from '../../wire.ts';
import { expectNoSecret, fuzz, type Outcome } from '../fuzz.ts';
import { jsonMutator, mutateBytes, mutatedJson, toText } from '../mutate.ts';

const PATHS = { openai: '/v1', anthropic: '/v1', xai: '/v1', azure: '/openai/v1', gemini: '/v1beta' };
const IDS = ['ran', 'refused', 'left'];
const REFUSAL = `Refused with ${SECRET}.`;

/** What each vendor adds to a batch that has failed as a whole. */
const FAILED = {
  ...{ status: 'failed', failed_at: 1_800_000_000, cancel_by_xai_message: REFUSAL, error: { message: REFUSAL } },
  errors: { data: [{ code: 'invalid', message: REFUSAL, param: 'model', line: 1 }] },
};

type Stage = 'submission' | 'status' | 'results';

function stageOf({ method, url }: Request): Stage {
  if (/\/(content|results)|:download/.test(url)) return 'results';
  return method !== 'DELETE' && url.includes('/batches/') ? 'status' : 'submission';
}

function changedReply(stage: Stage, text: string, random: Random) {
  if (stage !== 'results') return mutatedJson({ ...JSON.parse(text), ...(random.chance(0.15) && FAILED) }, random);
  if (random.chance(0.15)) return mutateBytes(text, random);
  const lines = linesOf({ text });
  return [jsonMutator([lines])(lines, random)].flat().map(toText).join('\n');
}

/** A gateway before one vendor, whose replies at one stage are changed. */
function gatewayBefore(name: string, stage: Stage, random: Random) {
  const respond = ({ body }) => (JSON.stringify(body).includes('say refused') ? { fault: 'bad-key' } : { text: 'Hi' });
  const vendor = createBatchVendor(name, { respond, keys: [SECRET] });
  vendor.processing.looks = 0;
  const seed = random.below(2 ** 31);
  let untouched = random.below(2);
  async function fetch(url: string, init: RequestInit) {
    const sent = new Request(url, init);
    const response = await vendor.handle(sent);
    // A file that never reads as processed is waited for for minutes, so a submission has only one changed reply.
    if (stageOf(sent) !== stage || (stage === 'submission' && untouched-- !== 0)) return response;
    const text = await response.text();
    // The same change each time, so that what settling only logs comes back in a download.
    return new Response(text && changedReply(stage, text, randomFrom(seed)), response);
  }
  const store = memoryStore();
  const control = createControl({ store });
  const providers = { [name]: { baseURL: `http://vendor.invalid${PATHS[name]}`, apiKey: SECRET } };
  const trunkline = createTrunkline({ providers, store, plugins: [control], fetch, defaults: { retry: false } });
  return { vendor, control, handlers: createHandlers(trunkline, { auth: control.auth }) };
}

async function runBatch(stage: Stage, random: Random): Promise<Outcome> {
  const name = random.pick(Object.keys(PATHS));
  const { vendor, control, handlers } = gatewayBefore(name, stage, random);
  const key = await control.keys.create({ name: 'test', budget: { usd: 10, period: 'total' } });
  let outcome: Outcome = 'taken';
  /** Gives the reply's lines, or none if it is a refusal. */
  async function send(method: string, path: string, given?: object) {
    const headers = { authorization: `Bearer ${key.secret}` };
    const body = given instanceof FormData ? given : JSON.stringify(given);
    const response = await handlers[method](new Request(`http://app.test/v1${path}`, { method, headers, body }));
    const text = await response.text();
    expectNoSecret(text);
    if (response.status === 500) throw new Error(`Status 500 from ${name} for ${method} ${path}: ${text}`);
    if (!response.ok) outcome = 'refused';
    return response.ok && text ? linesOf({ text }) : [];
  }

  const isOpenAi = random.chance(0.5);
  async function create() {
    const entries = IDS.map((id) => (isOpenAi ? line : request)(id, TARGETS[name], id));
    if (!isOpenAi) return send('POST', '/messages/batches', { requests: entries });
    const form = new FormData();
    form.set('purpose', 'batch');
    form.set('file', new Blob([jsonl(entries)]));
    const [file] = await send('POST', '/files', form);
    return file ? send('POST', '/batches', { input_file_id: file.id, endpoint: '/v1/chat/completions' }) : [];
  }
  const [created] = await create();
  if (!created) return 'refused';
  const path = `${isOpenAi ? '' : '/messages'}/batches/${created.id}`;
  if (random.chance(0.5)) await send('POST', `${path}/cancel`);
  await vendor.finish(2);
  const [batch] = await send('GET', path);
  const files = [batch?.output_file_id, batch?.error_file_id].filter(Boolean).map((id) => `/files/${id}`);
  const results = [];
  for (const each of isOpenAi ? files.map((file) => `${file}/content`) : [`${path}/results`])
    results.push(...(await send('GET', each)));
  const ids = results.map(({ custom_id }) => custom_id);
  expect(IDS).toEqual(expect.arrayContaining(ids));
  if (!isOpenAi && outcome === 'taken') expect(ids.sort()).toEqual(IDS.toSorted());
  for (const each of isOpenAi ? files : [path]) await send('DELETE', each);
  expect((await control.budgets({ keyId: key.id }))[0].spentUsd).toSatisfy((usd) => usd >= 0 && usd < Infinity);
  return outcome;
}

// A batch that cannot be settled is logged.
const MAY_LOG = { mayLog: true };

fuzz("batch vendors' replies to a submission", 15, (random) => runBatch('submission', random), MAY_LOG);
fuzz("batch vendors' statuses", 20, (random) => runBatch('status', random), MAY_LOG);
fuzz("batch vendors' results and error files", 20, (random) => runBatch('results', random), MAY_LOG);
