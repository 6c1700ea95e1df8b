import type { TranscriptionModelV4 } from '@ai-sdk/provider-v4';
import { digest } from '../../../canonical/ids.ts';
import {
  type Call,
  fromBase64,
  type JsonObject,
  type MediaPart,
  type Reply,
  type Usage,
} from '../../../canonical/index.ts';
import { readCost } from '../../../dialects/shared/cost.ts';
import { asCount, asNumber, asObject, invalidReply, numberOf } from '../../../dialects/shared/lenient.ts';
import type { PendingAttempt } from '../../../pipeline/run/operation.ts';
import type { RequestScope } from '../../../pipeline/run/request-scope.ts';
import { viewOf } from '../shared/bytes.ts';
import { mediaOf, OPENAI, textsOf, unsupported, warnUnsent } from '../shared/inputs.ts';
import { defineOperation, type Performed, perform, type Work } from '../shared/operation.ts';
import { extraFields, postJson, requireOffer } from '../shared/provider-request.ts';
import { type SdkTarget, sdkTarget } from '../shared/sdk-target.ts';
import { bodyToForm, bytesOf, fileOf } from '../shared/uploads.ts';
import type { Segment } from './subtitles.ts';

export type TranscriptionSettings = {
  service: 'transcriptions' | 'translations';
  /** `verbose_json` and `diarized_json` have times. */
  format: 'json' | 'verbose_json' | 'diarized_json';
  language?: string;
  granularities?: ('word' | 'segment')[];
};

/** Whisper models report the audio's duration, which sets the cost, only in the verbose format. */
const TIMED_MODELS = /whisper/i;

/** The provider option that names the language, where it is not `language`. */
const LANGUAGE_OPTION = new Map([
  ['assemblyai', 'languageCode'],
  ['elevenlabs', 'languageCode'],
]);

function usageOf({ usage: given, duration }: JsonObject): Usage | undefined {
  const usage = asObject(given);
  const seconds = Math.max(0, asNumber(usage?.seconds) ?? (numberOf(duration) || 0)) || undefined;
  const inputTokens = asCount(usage?.input_tokens);
  const costUsd = readCost(usage);
  if (!seconds && !inputTokens && !costUsd) return undefined;
  const mediaTokens = asCount(asObject(usage?.input_token_details)?.audio_tokens) ?? inputTokens;
  return {
    inputTokens: inputTokens ?? 0,
    outputTokens: asCount(usage?.output_tokens) ?? 0,
    mediaTokens,
    seconds,
    costUsd,
  };
}

/** The text is a part, and the rest is `extra`, so that guardrails edit both. */
function replyOf({ text, ...rest }: JsonObject): Reply {
  if (typeof text !== 'string') throw invalidReply('it has no text');
  const result = { textDigest: digest(text, 10) };
  return {
    parts: [{ type: 'text', text }],
    finishReason: 'stop',
    usage: usageOf(rest),
    extra: { [OPENAI]: rest },
    result,
  };
}

function timesOf({ startSecond, endSecond }: Segment): JsonObject {
  return { start: startSecond, end: endSecond };
}

function viaSdk(
  { model, family, ask }: SdkTarget<TranscriptionModelV4>,
  { call, warn }: PendingAttempt,
  audio: MediaPart,
): Work {
  const { service, language, granularities: timestampGranularities } = call.settings as TranscriptionSettings;
  if (service === 'translations') throw unsupported('An AI SDK model transcribes, and does not translate.');
  if (call.dialect !== 'ai-sdk') warnUnsent({ prompt: textsOf(call)[0], temperature: call.temperature }, warn);
  const own = language ? { [LANGUAGE_OPTION.get(family) ?? 'language']: language } : undefined;
  const given = { audio: bytesOf(audio), mediaType: audio.mediaType as string, timestampGranularities };
  return async (session) => {
    const result = await ask(session, (options) => model.doGenerate({ ...options, ...given }), own);
    return replyOf({
      text: result.text,
      language: result.language,
      duration: result.durationInSeconds,
      segments: result.segments.map((segment, id) => ({ id, ...timesOf(segment), text: segment.text })),
      words: result.words?.map((word) => ({ word: word.text, ...timesOf(word) })),
      usage: result.usage as JsonObject | undefined,
    });
  };
}

function prepare(attempt: PendingAttempt): Work {
  const { call, candidate } = attempt;
  const audio = mediaOf(call)[0] as MediaPart;
  const sdk = sdkTarget<TranscriptionModelV4>(attempt, 'transcriptionModel');
  if (sdk) return viaSdk(sdk, attempt, audio);
  const { model, baseModel = model } = candidate.target;
  const { service, format, language, granularities } = call.settings as TranscriptionSettings;
  const offer = requireOffer(attempt, service);
  const form = bodyToForm({
    language,
    temperature: call.temperature,
    ...extraFields(attempt, OPENAI),
    model,
    prompt: textsOf(call)[0],
    response_format: format === 'json' && TIMED_MODELS.test(baseModel) ? 'verbose_json' : format,
    timestamp_granularities: granularities,
    file: fileOf(audio),
  });
  return async (session) => replyOf(asObject(await postJson(session.client, offer, form)) ?? {});
}

/** 128 kbit/s. */
const USUAL_BYTES_PER_SECOND = 16_000;
/** 6 kbit/s, the lowest bit rate of Opus. */
const LEAST_BYTES_PER_SECOND = 750;

/** A PCM WAV file's bytes per second. Computed, because decoders ignore the header's own byte rate field. */
function wavRate(base64: string): number | undefined {
  const header = fromBase64(base64.slice(0, 48));
  if (header.length < 36 || String.fromCharCode(...header.subarray(8, 16)) !== 'WAVEfmt ') return undefined;
  const view = viewOf(header);
  if (view.getUint16(20, true) !== 1) return undefined;
  return (view.getUint16(22, true) * view.getUint32(24, true) * view.getUint16(34, true)) / 8 || undefined;
}

/** Estimates the audio's duration from its size. */
function secondsOf(audio: MediaPart | undefined): { likely: number; most: number } {
  const data = audio?.source.type === 'base64' ? audio.source.data : '';
  const rate = wavRate(data);
  const at = (bytesPerSecond: number): number => (data.length * 0.75) / (rate ?? bytesPerSecond);
  return { likely: Math.max(1, Math.round(at(USUAL_BYTES_PER_SECOND))), most: Math.ceil(at(LEAST_BYTES_PER_SECOND)) };
}

function usageFor(seconds: number, tokensPerSecond: number, call: Call): Usage {
  const mediaTokens = seconds * tokensPerSecond;
  const inputTokens = mediaTokens + textsOf(call).join('').length;
  return { seconds, inputTokens, mediaTokens, outputTokens: Math.ceil(mediaTokens / 4) };
}

const AUDIO = defineOperation({
  name: 'audio',
  prepare,
  likely: (call) => usageFor(secondsOf(mediaOf(call)[0]).likely, 16, call),
  most: (call) => usageFor(secondsOf(mediaOf(call)[0]).most, 32, call),
});

/** The transcript is in the shape of OpenAI's `verbose_json`. */
export async function transcribe(scope: RequestScope, call: Call): Promise<Performed & { transcript: JsonObject }> {
  const performed = await perform(scope, AUDIO, call);
  const { reply, result, run } = performed;
  const text = reply.parts.map((part) => (part.type === 'text' ? part.text : '')).join('');
  const transcript: JsonObject = { text, ...reply.extra?.[OPENAI] };
  if (digest(text, 10) === result.textDigest) return { ...performed, transcript };
  // Text that a guardrail removed could still be read from the words and segments, so they are dropped.
  run.warn('changed', 'segments', 'A guardrail edited the transcript, so it is one segment with no words.');
  const { language, duration, usage } = transcript;
  const segments = [{ id: 0, start: 0, end: numberOf(duration) || reply.usage?.seconds || 0, text }];
  return { ...performed, transcript: { text, language, duration, usage, segments } };
}
