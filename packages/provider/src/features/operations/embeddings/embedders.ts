import type { EmbeddingModelV4 } from '@ai-sdk/provider-v4';
import { type Call, fromBase64, type Json, type JsonObject } from '../../../canonical/index.ts';
import { readCost } from '../../../dialects/shared/cost.ts';
import { asCount, asObject, asObjects, invalidReply } from '../../../dialects/shared/lenient.ts';
import type { PendingAttempt } from '../../../pipeline/run/operation.ts';
import { viewOf } from '../shared/bytes.ts';
import { OPENAI, unsupported } from '../shared/inputs.ts';
import type { Offer } from '../shared/offers.ts';
import type { Session } from '../shared/operation.ts';
import { extraFields, postJson, requireOffer } from '../shared/provider-request.ts';
import { type SdkTarget, sdkTarget } from '../shared/sdk-target.ts';

export type Vector = number[];

export interface EmbedResult {
  vectors: Vector[];
  tokens?: number;
  costUsd?: number;
}

/** Embeds texts with one target, within that target's limits for a request. */
export interface Embedder {
  maxInputs: number | undefined | PromiseLike<number | undefined>;
  maxBytes?: number;
  /** The length that this target is asked for. */
  dimensions: number | undefined;
  isParallel: boolean | PromiseLike<boolean>;
  embed(texts: string[], session: Session): Promise<EmbedResult>;
}

/** The provider option that shortens vectors, where it is not `dimensions`. */
const DIMENSIONS_OPTION = new Map([
  ['google', 'outputDimensionality'],
  ['cohere', 'outputDimension'],
]);

function readVector(value: Json | undefined, isInt8 = false): Vector {
  let vector = value;
  if (typeof value === 'string') {
    const view = viewOf(fromBase64(value));
    vector = isInt8
      ? Array.from({ length: view.byteLength }, (_, index) => view.getInt8(index))
      : Array.from({ length: view.byteLength / 4 }, (_, index) => view.getFloat32(index * 4, true));
  }
  if (Array.isArray(vector) && vector.length > 0 && vector.every(Number.isFinite)) return vector as Vector;
  throw invalidReply('an embedding is not a list of numbers');
}

function openAi(attempt: PendingAttempt, offer: Offer): Embedder['embed'] {
  const { call, candidate } = attempt;
  const { dimensionsField = 'dimensions', takesUser, isInt8 } = offer;
  const fields: JsonObject = { ...extraFields(attempt, OPENAI), model: candidate.target.model };
  if (takesUser) fields.user = call.user;
  if (call.settings?.dimensions) {
    if (!dimensionsField) throw unsupported(`${candidate.target.id} takes no dimensions.`);
    fields[dimensionsField] = call.settings.dimensions;
  }
  return async (input, session) => {
    const body = asObject(await postJson(session.client, offer, { ...fields, input }));
    const usage = asObject(body?.usage);
    const data = asObjects(body?.data).sort((a, b) => (asCount(a.index) ?? 0) - (asCount(b.index) ?? 0));
    return {
      vectors: data.map(({ embedding }) => readVector(embedding, isInt8)),
      tokens: asCount(usage?.prompt_tokens ?? usage?.total_tokens),
      costUsd: readCost(usage),
    };
  };
}

/** A call's settings in Google's names, wherever a Gemini caller put them. */
function googleSettings(attempt: PendingAttempt, dimensions: number | undefined): JsonObject {
  const { embedContentConfig, ...beside } = extraFields(attempt, 'gemini');
  return { outputDimensionality: dimensions, ...beside, ...asObject(embedContentConfig) };
}

function gemini(attempt: PendingAttempt, offer: Offer, dimensions: number | undefined): Embedder['embed'] {
  const model = `models/${attempt.candidate.target.model}`;
  return embedContents(offer, { outputDimensionality: dimensions, ...extraFields(attempt, 'gemini'), model });
}

function vertex(attempt: PendingAttempt, offer: Offer, dimensions: number | undefined): Embedder['embed'] {
  const settings = googleSettings(attempt, dimensions);
  const hasAny = Object.values(settings).some((value) => value !== undefined);
  return embedContents(offer, hasAny ? { embedContentConfig: settings } : {});
}

/** Vertex's models before Gemini. */
function predict(attempt: PendingAttempt, offer: Offer, dimensions: number | undefined): Embedder['embed'] {
  const { taskType, title, ...parameters } = googleSettings(attempt, dimensions);
  return async (texts, session) => {
    const instances = texts.map((content) => ({ content, task_type: taskType, title }));
    const body = asObject(await postJson(session.client, offer, { instances, parameters }));
    const embeddings = asObjects(body?.predictions).map((prediction) => asObject(prediction.embeddings) ?? {});
    const counts = embeddings.map(({ statistics }) => asCount(asObject(statistics)?.token_count) ?? 0);
    return {
      vectors: embeddings.map(({ values }) => readVector(values)),
      tokens: counts.reduce((sum, count) => sum + count, 0) || undefined,
    };
  };
}

function embedContents(offer: Offer, fields: JsonObject): Embedder['embed'] {
  return async (texts, session) => {
    const requests = texts.map((text) => ({ ...fields, content: { parts: [{ text }] } }));
    const body = asObject(await postJson(session.client, offer, { requests }));
    return {
      vectors: asObjects(body?.embeddings).map(({ values }) => readVector(values)),
      tokens: asCount(asObject(body?.usageMetadata)?.promptTokenCount),
    };
  };
}

function huggingface(attempt: PendingAttempt, offer: Offer): Embedder['embed'] {
  const fields = { dimensions: attempt.call.settings?.dimensions, ...extraFields(attempt, OPENAI) };
  return async (inputs, session) => {
    const body = await postJson(session.client, offer, { ...fields, inputs });
    return { vectors: Array.isArray(body) ? body.map((vector) => readVector(vector)) : [] };
  };
}

const SHAPES = { openAi, gemini, vertex, predict, huggingface };

function dimensionsFor(call: Call, isGoogle: boolean): number | undefined {
  return asCount((isGoogle && call.settings?.googleDimensions) || call.settings?.dimensions);
}

function viaSdk({ model, family, ask }: SdkTarget<EmbeddingModelV4>, { call }: PendingAttempt): Embedder {
  const dimensions = dimensionsFor(call, family === 'google');
  const own = dimensions ? { [DIMENSIONS_OPTION.get(family) ?? 'dimensions']: dimensions } : undefined;
  return {
    dimensions,
    maxInputs: model.maxEmbeddingsPerCall,
    isParallel: model.supportsParallelCalls,
    async embed(values, session) {
      const { embeddings, usage } = await ask(
        session,
        (options) => model.doEmbed({ ...options, values, dimensions }),
        own,
      );
      return { vectors: embeddings.map((vector) => readVector(vector)), tokens: asCount(usage?.tokens) };
    },
  };
}

export function embedderFor(attempt: PendingAttempt): Embedder {
  const sdk = sdkTarget<EmbeddingModelV4>(attempt, 'embeddingModel', 'textEmbeddingModel');
  if (sdk) return viaSdk(sdk, attempt);
  const offer = requireOffer(attempt, 'embeddings');
  const { maxInputs = 128, maxBytes, shape = 'openAi' } = offer;
  const dimensions = dimensionsFor(attempt.call, shape !== 'openAi' && shape !== 'huggingface');
  return { maxInputs, maxBytes, dimensions, isParallel: true, embed: SHAPES[shape](attempt, offer, dimensions) };
}
