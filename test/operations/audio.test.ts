import { createAssemblyAI } from '@ai-sdk/assemblyai';
import { createElevenLabs } from '@ai-sdk/elevenlabs';
import { expect, test, vi } from 'vitest';
import { KEY, startVendor } from './fake.support.ts';
import { outcomes, startGateway, startProviders, startWithFallback } from './gateway.support.ts';
import { MP3, TRANSCRIPT, wav } from './openai-fake.support.ts';
import { ASSEMBLYAI, ELEVENLABS, fetchAt } from './vendors.support.ts';

const file = new File([wav(3)], 'blob');

test.each(['transcriptions', 'translations'] as const)(
  '%s fall back, and are billed by the second',
  async (service) => {
    const { openai, up, records } = await startWithFallback('whisper-1');
    const given = { model: 'main', file, prompt: '42', temperature: 0.2 };
    const { audio } = openai;
    const reply = await (service === 'translations'
      ? audio.translations.create(given)
      : audio.transcriptions.create(given));
    expect(reply).toEqual({ text: TRANSCRIPT, usage: { type: 'duration', seconds: 3 } });
    expect(up.requests[0]).toMatchObject({ path: `/v1/audio/${service}`, body: { prompt: '42', temperature: '0.2' } });
    expect(await up.requests[0]?.body.file.bytes()).toEqual(await file.bytes());
    expect(outcomes(records[0])).toEqual(['failed', 'ok']);
    expect(records[0]).toMatchObject({ operation: 'audio', usage: { seconds: 3 }, costNanos: 300_000 });
  },
);

test.each([
  ['text', `${TRANSCRIPT}\n`],
  [
    'srt',
    '1\n00:00:00,000 --> 00:00:01,500\nWrite to ada@example.com.\n\n2\n00:00:01,500 --> 00:00:03,000\nThank you.\n\n',
  ],
  [
    'vtt',
    'WEBVTT\n\n00:00:00.000 --> 00:00:01.500\nWrite to ada@example.com.\n\n00:00:01.500 --> 00:00:03.000\nThank you.\n\n',
  ],
] as const)('a transcript as %s', async (format, expected) => {
  const { openai } = await startWithFallback('whisper-1');
  expect(await openai.audio.transcriptions.create({ model: 'main', file, response_format: format })).toBe(expected);
});

test('word times pass through, and a stream gives the whole text', async () => {
  const { transcriptions } = (await startWithFallback('whisper-1')).openai.audio;
  const timed = await transcriptions.create({
    model: 'main',
    file,
    response_format: 'verbose_json',
    timestamp_granularities: ['word'],
  });
  expect(timed).toMatchObject({ duration: 3, words: [{ word: 'Write', end: 0.4 }] });
  const events = await Array.fromAsync(await transcriptions.create({ model: 'main', file, stream: true }));
  expect(events).toMatchObject([{ delta: TRANSCRIPT }, { type: 'transcript.text.done', text: TRANSCRIPT }]);
});

test("a transcript's languages and log probabilities arrive, whole or streamed", async () => {
  const heard = { text: 'Hi', languages: [{ code: 'en' }], logprobs: [{ token: 'Hi', logprob: -0.1 }] };
  const { url } = await startVendor({ 'POST /v1/audio/transcriptions': () => heard });
  const { openai } = await startGateway({ providers: { openai: { baseURL: url, apiKey: KEY } } });
  const asked = { model: 'openai/gpt-4o-transcribe', file };
  expect(await openai.audio.transcriptions.create(asked)).toMatchObject(heard);
  const events = await Array.fromAsync(await openai.audio.transcriptions.create({ ...asked, stream: true }));
  expect(events.at(-1)).toMatchObject(heard);
});

test("audio tokens have their own price, and a silent provider's seconds come from the file", async () => {
  const { openai, up, records } = await startWithFallback('gpt-4o-transcribe');
  await openai.audio.transcriptions.create({ model: 'main', file });
  expect(records[0]?.costNanos).toBe(20 * 6000 + 10 * 2500 + 10 * 10_000);
  up.script.push(() => ({ text: 'a' }));
  await openai.audio.transcriptions.create({ model: 'openai/whisper-1', file: new File([wav(7)], 'a.wav') });
  expect(records[1]).toMatchObject({ usage: { seconds: 7, estimated: true }, costNanos: 700_000 });
});

test('an upload that is too large, empty, missing or broken is refused before any provider', async () => {
  const { openai, url, post, down } = await startWithFallback('whisper-1', {}, { maxUploadBytes: 20_000 });
  const create = (given: File) => openai.audio.transcriptions.create({ model: 'main', file: given });
  await expect(create(file)).rejects.toMatchObject({ status: 413 });
  await expect(create(new File([], 'a.wav'))).rejects.toMatchObject({ status: 400, param: 'file' });
  expect(await (await post('/audio/transcriptions', { model: 'main', file: 'a.wav' })).text()).toContain('-F file=@');
  const broken = await fetch(`${url}/v1/audio/transcriptions`, {
    method: 'POST',
    headers: { 'content-type': 'multipart/form-data' },
    body: 'a',
  });
  expect([broken.status, await broken.text()]).toEqual([400, expect.stringContaining('boundary')]);
  expect(down.requests).toEqual([]);
});

test("AssemblyAI's package stands in, and its words become subtitles", async () => {
  const vendor = await startVendor(ASSEMBLYAI);
  const { providers } = await startProviders();
  const { openai, records } = await startGateway({
    providers: { ...providers, assemblyai: createAssemblyAI({ apiKey: KEY, fetch: fetchAt(vendor.url) }) },
    routes: { main: ['down/whisper-1', 'assemblyai/universal'] },
    models: { 'assemblyai/universal': { unitPrice: { second: 0.001 } } },
  });
  const srt = await openai.audio.transcriptions.create({ model: 'main', file, language: 'en', response_format: 'srt' });
  expect(srt).toBe('1\n00:00:00,000 --> 00:00:00,900\nGood day.\n\n2\n00:00:01,000 --> 00:00:01,400\nBye.\n\n');
  expect(vendor.requests[1]?.body.language_code).toBe('en');
  expect(records[0]).toMatchObject({ provider: 'assemblyai', costNanos: 2_000_000 });
  await expect(openai.audio.translations.create({ model: 'assemblyai/universal', file })).rejects.toMatchObject({
    code: 'unsupported',
  });
});

const said = { model: 'main', input: 'Hi 👋', voice: 'alloy' };

test('speech falls back, and is billed by the character', async () => {
  const { openai, records } = await startWithFallback('tts-1');
  const response = await openai.audio.speech.create(said);
  expect(response.headers.get('content-type')).toBe('audio/mpeg');
  expect(Buffer.from(await response.arrayBuffer())).toEqual(MP3);
  expect(outcomes(records[0])).toEqual(['failed', 'ok']);
  expect(records[0]).toMatchObject({ operation: 'speech', usage: { characters: 4 }, costNanos: 60_000 });
  const events = await (await openai.audio.speech.create({ ...said, stream_format: 'sse' })).text();
  expect(events).toContain(MP3.toString('base64'));
  expect(events).toContain('speech.audio.done');
});

test.each(['leaves', 'is cut off'])(
  'audio arrives before its end, and a caller who %s is still billed',
  async (ending) => {
    const { openai, up, records } = await startWithFallback('tts-1');
    const cancel = vi.fn();
    let upstream!: ReadableStreamDefaultController;
    const body = new ReadableStream({
      start(controller) {
        upstream = controller;
        controller.enqueue(MP3);
      },
      cancel,
    });
    up.script.push(() => new Response(body));
    const reader = (await openai.audio.speech.create(said)).body?.getReader();
    expect((await reader?.read())?.value).toHaveLength(MP3.length);
    if (ending === 'leaves') {
      await reader?.cancel();
      await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
    } else {
      const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
      upstream.error(new Error('cut'));
      await expect(reader?.read()).rejects.toThrow();
      logged.mockRestore();
    }
    await vi.waitFor(() => expect(records[0]?.costNanos).toBe(60_000));
  },
);

test.each([() => ({ detail: 'no' }), () => new Response(new Uint8Array())])(
  'a 200 with no audio is a failure (%#)',
  async (answer) => {
    const { openai, up } = await startWithFallback('tts-1');
    up.script.push(answer);
    await expect(openai.audio.speech.create({ ...said, model: 'openai/tts-1' })).rejects.toMatchObject({
      code: 'upstream_invalid',
    });
  },
);

test("ElevenLabs' package stands in with the target's own voice, and no name reaches another path", async () => {
  const vendor = await startVendor(ELEVENLABS);
  const { providers } = await startProviders();
  const voice = 'a'.repeat(20);
  const { openai } = await startGateway({
    providers: { ...providers, eleven: createElevenLabs({ apiKey: KEY, fetch: fetchAt(vendor.url) }) },
    routes: { main: ['down/tts-1', { model: 'eleven/eleven_v3', providerArgs: { voice } }] },
  });
  const response = await openai.audio.speech.create({ ...said, response_format: 'pcm' });
  expect(Buffer.from(await response.arrayBuffer())).toEqual(MP3);
  for (const odd of [{ model: 'eleven/eleven_v3', voice: '../voices' }, { model: 'eleven/../x' }]) {
    await expect(openai.audio.speech.create({ ...said, ...odd })).rejects.toMatchObject({ code: 'unsupported' });
  }
  expect(vendor.requests.map(({ path }) => path)).toEqual([`/v1/text-to-speech/${voice}?output_format=pcm_24000`]);
});

test('a duration that is no number counts as absent', async () => {
  const fetch = async () => Response.json({ text: 'Hi', duration: { toString: 1, valueOf: 1 } });
  const { openai } = await startGateway({ providers: { openai: { apiKey: KEY } }, fetch });
  const given = { model: 'openai/whisper-1', file, response_format: 'srt' } as const;
  expect(await openai.audio.transcriptions.create(given)).toMatch(/^1\n00:00:00,000 --> .*\nHi\n/);
});
