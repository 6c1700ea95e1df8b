import type {
  EmbeddingModelV4CallOptions,
  ImageModelV4CallOptions,
  RerankingModelV4CallOptions,
  SpeechModelV4CallOptions,
  TranscriptionModelV4CallOptions,
  Experimental_VideoModelV4CallOptions as VideoCallOptions,
} from '@ai-sdk/provider-v4';
import { concatBytes } from '../../canonical/bytes.ts';
import { type MediaPart, type Reply, TrunklineError } from '../../canonical/index.ts';
import { optionalInteger } from '../../dialects/shared/check.ts';
import { asString } from '../../dialects/shared/lenient.ts';
import { unsupported } from '../../features/operations/shared/inputs.ts';
import { perform } from '../../features/operations/shared/operation.ts';
import { bytesOf } from '../../features/operations/shared/uploads.ts';
import { type ModelType, toSdkError } from './errors.ts';
import {
  asSdkCall,
  bodyOf,
  type CommonOptions,
  type FaceModel,
  type ModelRequest,
  outcomeOf,
  requestOf,
  uploadOf,
} from './operation-request.ts';

const VIDEO_POLL_MS = 2000;
const MAX_VIDEO_WAIT_MS = 30 * 60 * 1000;

function mediaIn({ parts }: Reply): MediaPart[] {
  const media = parts.filter((part) => part.type === 'media');
  if (media.every(({ source }) => source.type === 'base64')) return media;
  throw unsupported('The provider answered with a URL, and the AI SDK takes only bytes.');
}

async function embed(request: ModelRequest, { values, dimensions }: EmbeddingModelV4CallOptions): Promise<object> {
  const { embed } = await import('../../features/operations/embeddings/embed.ts');
  const { readEmbeddings } = await import('../../features/operations/embeddings/endpoints.ts');
  const { outputDimensionality, ...gemini } = request.providerOptions.google ?? {};
  const common = dimensions ?? request.providerOptions.openai?.dimensions ?? outputDimensionality;
  const call = await readEmbeddings(bodyOf(request, { input: values, dimensions: common }));
  // Where each vendor's options name a size, Google's is for its own targets.
  if (dimensions == null && outputDimensionality != null && outputDimensionality !== common) {
    const googleDimensions = optionalInteger(outputDimensionality, 'providerOptions.google', 'outputDimensionality', 1);
    call.settings = { ...call.settings, googleDimensions };
  }
  const { vectors, reply, run } = await embed(
    request.scope,
    asSdkCall(request, { ...call, extra: { ...call.extra, gemini } }),
    'values',
  );
  return { embeddings: vectors, usage: { tokens: reply.usage?.inputTokens }, ...outcomeOf(request, run) };
}

async function generateImages(request: ModelRequest, given: ImageModelV4CallOptions): Promise<object> {
  const { IMAGES } = await import('../../features/operations/images/draw.ts');
  const { readImages } = await import('../../features/operations/images/endpoints.ts');
  const { prompt, n, size, seed, aspectRatio, files, mask } = given;
  const fields = {
    prompt,
    n,
    size,
    seed,
    aspect_ratio: aspectRatio,
    image: files?.map(uploadOf),
    mask: mask && uploadOf(mask),
  };
  const call = readImages(bodyOf(request, { ...fields, response_format: 'b64_json' }));
  const { reply, run } = await perform(request.scope, IMAGES, asSdkCall(request, call));
  const images = mediaIn(reply);
  const { inputTokens = 0, outputTokens = 0 } = reply.usage ?? {};
  // The AI SDK keeps only `images` of an image model's metadata, so each image carries the call's info.
  const infos = images.map(({ extra }) => ({ ...run.info(), revisedPrompt: extra?.openai?.revised_prompt }));
  return {
    images: images.map(bytesOf),
    usage: { inputTokens, outputTokens, totalTokens: inputTokens + outputTokens },
    ...outcomeOf(request, run, { images: infos }),
  };
}

async function transcribe(request: ModelRequest, given: TranscriptionModelV4CallOptions): Promise<object> {
  const { transcribe } = await import('../../features/operations/audio/transcribe.ts');
  const { timedTexts } = await import('../../features/operations/audio/subtitles.ts');
  const { readTranscription } = await import('../../features/operations/audio/transcriptions.ts');
  const file = uploadOf({ data: given.audio, mediaType: given.mediaType });
  const body = bodyOf(request, { file, timestamp_granularities: given.timestampGranularities });
  if (body.timestamp_granularities) body.response_format = 'verbose_json';
  const { transcript, run } = await transcribe(
    request.scope,
    asSdkCall(request, readTranscription(body, 'transcriptions')),
  );
  return {
    text: transcript.text,
    segments: timedTexts(transcript.segments ?? transcript.words),
    words: transcript.words && timedTexts(transcript.words),
    language: asString(transcript.language),
    durationInSeconds: Number(transcript.duration) || undefined,
    ...outcomeOf(request, run),
  };
}

async function speak(request: ModelRequest, given: SpeechModelV4CallOptions): Promise<object> {
  const { SPEECH } = await import('../../features/operations/audio/speak.ts');
  const { readSpeech } = await import('../../features/operations/audio/speech.ts');
  const { text, voice, outputFormat, instructions, speed, language } = given;
  const call = readSpeech(bodyOf(request, { input: text, voice, response_format: outputFormat, instructions, speed }));
  const { reply, run } = await perform(
    request.scope,
    SPEECH,
    asSdkCall(request, { ...call, settings: { ...call.settings, language } }),
  );
  return { audio: concatBytes(mediaIn(reply).map(bytesOf)), ...outcomeOf(request, run) };
}

async function rerank(request: ModelRequest, { query, documents, topN }: RerankingModelV4CallOptions): Promise<object> {
  const { RERANK, readRerank } = await import('../../features/operations/rerank/rerank.ts');
  const call = readRerank(bodyOf(request, { query, documents: documents.values, top_n: topN }));
  const { result, run } = await perform(request.scope, RERANK, asSdkCall(request, call));
  return { ranking: result.ranking, ...outcomeOf(request, run) };
}

async function startVideo(request: ModelRequest, given: VideoCallOptions): Promise<{ operation: string }> {
  const { readVideo, submit } = await import('../../features/operations/video/submit.ts');
  const { prompt, duration, fps, seed, image, resolution, aspectRatio, generateAudio, frameImages, inputReferences } =
    given;
  if (frameImages?.length || inputReferences?.length)
    throw unsupported('A video job takes one `image`, and no frames or references.');
  const fields = {
    prompt,
    duration,
    fps,
    seed,
    size: resolution,
    aspect_ratio: aspectRatio,
    generate_audio: generateAudio,
  };
  const call = readVideo(bodyOf(request, { ...fields, image: image && uploadOf(image) }));
  const { result, run } = await submit(request.scope, asSdkCall(request, call));
  return { operation: result.id as string, ...outcomeOf(request, run) };
}

async function pollVideo(
  request: ModelRequest,
  { operation }: { operation: unknown },
): Promise<{ status: string; error?: string }> {
  const { pollJob } = await import('../../features/operations/video/jobs.ts');
  const { job, state } = await pollJob(request.scope, String(operation));
  const rest = {
    warnings: [],
    providerMetadata: undefined,
    response: { timestamp: new Date(), modelId: job.model, headers: undefined },
  };
  return { ...state, ...rest };
}

/** Starts a job and waits for it. No failure after the start is retriable, or the AI SDK would order another. */
async function generateVideo(request: ModelRequest, given: VideoCallOptions): Promise<object> {
  // It brings all of zod with it, which the other operations should not wait for.
  const { delay } = await import('@ai-sdk/provider-utils');
  const started = await startVideo(request, given);
  const lost = (error: TrunklineError): TrunklineError =>
    error.with({ retriable: false, message: `${error.message} The job is ${started.operation}.` });
  for (
    const until = Date.now() + MAX_VIDEO_WAIT_MS;
    Date.now() < until;
    await delay(VIDEO_POLL_MS, { abortSignal: given.abortSignal })
  ) {
    const state = await pollVideo(request, started).catch((error) =>
      error.retriable || error.status === 429 ? undefined : Promise.reject(error),
    );
    if (state?.status === 'completed') return { ...state, ...started };
    if (state?.status === 'error') throw lost(new TrunklineError('upstream_error', String(state.error)));
  }
  throw lost(new TrunklineError('timeout', 'The video was not ready within 30 minutes.'));
}

export type Method =
  'embed' | 'generateImages' | 'transcribe' | 'speak' | 'rerank' | 'startVideo' | 'pollVideo' | 'generateVideo';

const METHODS = { embed, generateImages, transcribe, speak, rerank, startVideo, pollVideo, generateVideo };

const MODEL_TYPES: Record<Method, ModelType> = {
  embed: 'embeddingModel',
  generateImages: 'imageModel',
  transcribe: 'transcriptionModel',
  speak: 'speechModel',
  rerank: 'rerankingModel',
  startVideo: 'videoModel',
  pollVideo: 'videoModel',
  generateVideo: 'videoModel',
};

export async function callModel(method: Method, model: FaceModel, given: CommonOptions): Promise<object> {
  try {
    return await METHODS[method](await requestOf(model, given), given as never);
  } catch (error) {
    throw toSdkError(error, model.modelId, given.abortSignal, MODEL_TYPES[method]);
  }
}
