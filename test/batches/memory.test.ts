import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startProgram } from '../support/processes.ts';
import { serve } from '../support/serve.ts';
import { line, request } from './gateway.support.ts';

const MEGABYTES = Number(process.env.TRUNKLINE_TEST_BATCH_MEGABYTES ?? 24);
const TEXT = 'word '.repeat(4000);
const LINES = Math.floor((MEGABYTES * 1e6) / TEXT.length);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function generated(count, write, start = '', end = '') {
  function* texts() {
    yield start;
    for (let index = 0; index < count; index++) yield write(`r${index}`, index);
    yield end;
  }
  return ReadableStream.from(
    texts()
      .filter(Boolean)
      .map((text) => Buffer.from(text)),
  );
}

async function sizeOf(stream) {
  let size = 0;
  for await (const chunk of stream) size += chunk.length;
  return size;
}

/** An upload that is broken off counts as far as it came. */
async function receive(stream, state) {
  try {
    for await (const chunk of stream) state.received += chunk.length;
  } catch {}
}

/** Both vendors at once. It keeps nothing, and every batch has ended by its first poll, with long replies. */
async function sink(state) {
  const message = {
    id: 'msg_1',
    type: 'message',
    role: 'assistant',
    content: [{ type: 'text', text: TEXT }],
    stop_reason: 'end_turn',
    usage: { input_tokens: 1, output_tokens: 1 },
  };
  const completion = {
    id: 'c',
    choices: [{ index: 0, message: { role: 'assistant', content: TEXT }, finish_reason: 'stop' }],
    usage: { prompt_tokens: 1, completion_tokens: 1 },
  };
  const response = {
    id: 'r',
    status: 'completed',
    output: [{ type: 'message', role: 'assistant', content: [{ type: 'output_text', text: TEXT }] }],
    usage: { input_tokens: 1, output_tokens: 1 },
  };
  const reply = { chat: completion, messages: response }[state.shape];
  return serve(async ({ url, method, body }) => {
    if (method === 'POST') await receive(body, state);
    if (/(results|content)$/.test(url)) {
      const result = url.endsWith('results')
        ? { result: { type: 'succeeded', message } }
        : { response: { status_code: 200, body: reply } };
      return new Response(generated(state.count, (id) => `${JSON.stringify({ custom_id: id, ...result })}\n`));
    }
    const ended = {
      status: 'completed',
      processing_status: 'ended',
      output_file_id: 'out',
      request_counts: { completed: state.count, succeeded: state.count },
    };
    return Response.json({
      id: 'one',
      ...(method === 'GET' ? ended : { status: 'in_progress', processing_status: 'in_progress' }),
    });
  });
}

const post = async (url, type, body) =>
  (await fetch(url, { method: 'POST', headers: { 'content-type': type }, body, duplex: 'half' })).json();

/** Each runs a batch of `count` requests, and gives the address of its results. */
const SHAPES = {
  async chat(url, model, count) {
    const start = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.jsonl"\r\n\r\n';
    const end = '\r\n--x\r\nContent-Disposition: form-data; name="purpose"\r\n\r\nbatch\r\n--x--\r\n';
    const form = generated(count, (id) => `${JSON.stringify(line(id, model, TEXT))}\n`, start, end);
    const file = await post(`${url}/v1/files`, 'multipart/form-data; boundary=x', form);
    const { id } = await post(
      `${url}/v1/batches`,
      'application/json',
      JSON.stringify({ input_file_id: file.id, endpoint: '/v1/chat/completions' }),
    );
    return `${url}/v1/files/${(await (await fetch(`${url}/v1/batches/${id}`)).json()).output_file_id}/content`;
  },
  async messages(url, model, count) {
    const list = generated(
      count,
      (id, index) => `${index ? ',' : ''}${JSON.stringify(request(id, model, TEXT))}`,
      '{"requests":[',
      ']}',
    );
    const { id } = await post(`${url}/v1/messages/batches`, 'application/json', list);
    return `${url}/v1/messages/batches/${id}/results`;
  },
};

/** The first three have each shape, vendor and transport. A run of a chosen size takes all. */
const CASES = [
  ['chat', 'anthropic/claude-sonnet-4-5', 'node:http'],
  ['messages', 'openai/gpt-4.1', 'fetch'],
  ['messages', 'anthropic/dear', 'node:http'],
  ['chat', 'openai/gpt-4.1', 'node:http'],
  ['messages', 'anthropic/claude-sonnet-4-5', 'fetch'],
];

test.each(process.env.TRUNKLINE_TEST_BATCH_MEGABYTES ? CASES : CASES.slice(0, 3))(
  'a large %s batch goes to %s by %s and comes back, in memory that does not grow with it',
  { timeout: 300_000 },
  async (shape, model, transport) => {
    const state = { shape, count: 1, received: 0 };
    const vendor = await sink(state);
    const flags = [
      '--expose-gc',
      '--no-concurrent-array-buffer-sweeping',
      '--import',
      here('../support/from-source.ts'),
    ];
    // With this many lines in its budget, the batch has to be measured, limited and sent again.
    const budgeted = model.endsWith('dear') ? LINES : 0;
    const gateway = startProgram(
      process.execPath,
      [...flags, here('measured.support.ts'), vendor.url, transport, `${budgeted}`],
      {
        stdio: 'pipe',
      },
    );
    onTestFinished(() => Promise.all([gateway.stop(), vendor.close()]));
    const url = await gateway.until(() => /http:\S+/.exec(gateway.output())?.[0]);

    async function run(count) {
      state.count = count;
      const downloaded = await sizeOf((await fetch(await SHAPES[shape](url, model, count))).body);
      return { downloaded, growth: await (await fetch(`${url}/growth`)).json() };
    }
    // The first loads the code and the prices.
    await run(1);
    const { downloaded, growth } = await run(LINES);
    if (process.env.TRUNKLINE_TEST_BATCH_MEGABYTES)
      console.log(`${shape} to ${model}: ${(growth / 1e6).toFixed(1)} MB`);
    expect(Math.min(state.received, downloaded)).toBeGreaterThan(MEGABYTES * 1e6);
    expect(state.received > 1.9 * MEGABYTES * 1e6).toBe(budgeted > 0);
    expect(growth).toBeLessThan(16e6);
  },
);
