import { type Json, type JsonObject, TrunklineError } from '../../../canonical/index.ts';
import { endpoint } from '../../../dialects/gemini/request.ts';
import { asCount, asObject, asString, invalidReply, numberOf } from '../../../dialects/shared/lenient.ts';
import type { ProviderClient } from '../../../upstream/provider-client.ts';
import {
  type BatchApi,
  type BatchStatus,
  type BatchTerms,
  type FileApi,
  hasEnded,
  idOf,
  type Progress,
  type RawResult,
  reasonOf,
  timeOf,
} from './batch-api.ts';
import { multipart, type Part, processingFailed, submitAsFile } from './files.ts';
import { deleteObject, downloadLines, requestObject, requestTexts, uploadTexts } from './requests.ts';
import { rpcFailure } from './rpc-status.ts';

const NAME = 'trunkline';
/** Uploads and downloads have their own prefix, before the API's version. */
const VERSION = /\/v1\w*$/;

const STATUSES = new Map<string, BatchStatus>([
  ['PENDING', 'validating'],
  ['SUCCEEDED', 'completed'],
  ['FAILED', 'failed'],
  ['CANCELLED', 'cancelled'],
  ['EXPIRED', 'expired'],
]);

/** The id in a resource's name, such as `files/abc`. */
function idIn(name: Json | undefined): string {
  return idOf(asString(name)?.replace(/^\w+\//, ''));
}

function readProgress(operation: JsonObject): Progress {
  const batch = asObject(operation.metadata);
  const state = asString(batch?.state)?.replace(/^\w+_STATE_/, '');
  if (!batch || !state) throw invalidReply('its batch has no state');
  const status = STATUSES.get(state) ?? 'in_progress';
  // Google writes 64-bit numbers as text.
  const count = (name: string): number => asCount(numberOf(asObject(batch.batchStats)?.[name])) ?? 0;
  const file = asObject(batch.output)?.responsesFile ?? asObject(operation.response)?.responsesFile;
  if (status === 'completed' && !file) throw invalidReply('its batch has succeeded, and names no file of results');
  const ran = count('successfulRequestCount');
  const discarded = hasEnded({ status }) && !file ? ran : 0;
  return {
    id: idIn(operation.name),
    status,
    counts: { succeeded: ran - discarded, failed: count('failedRequestCount'), cancelled: 0, expired: 0 },
    discarded: discarded || undefined,
    endedAt: hasEnded({ status }) ? timeOf(batch.endTime) : undefined,
    files: { output: file ? idIn(file) : undefined },
    errors: status === 'failed' ? [{ message: reasonOf(asObject(operation.error)?.message) }] : undefined,
  };
}

/** An embeddings request in OpenAI's shape as Gemini's, which has one input. */
export function writeEmbedRequest({
  model,
  user,
  input,
  dimensions,
  encoding_format,
  ...rest
}: JsonObject): JsonObject {
  const [text, ...others] = input as string[];
  if (others.length > 0) {
    const message = 'input: a Gemini batch takes one input in a request. Give each its own request.';
    throw new TrunklineError('unsupported', message, { param: 'input' });
  }
  if (encoding_format && encoding_format !== 'float') {
    const message = "encoding_format: a Gemini batch gives only 'float'.";
    throw new TrunklineError('unsupported', message, { param: 'encoding_format' });
  }
  return { outputDimensionality: dimensions, ...rest, content: { parts: [{ text }] } };
}

function asOpenAiEmbedding({ embedding, usageMetadata }: JsonObject): JsonObject {
  const tokens = asCount(asObject(usageMetadata)?.promptTokenCount);
  return {
    object: 'list',
    data: [{ object: 'embedding', index: 0, embedding: asObject(embedding)?.values }],
    usage: tokens === undefined ? undefined : { prompt_tokens: tokens, total_tokens: tokens },
  };
}

function readResult(line: JsonObject): RawResult {
  const id = asString(line.key) ?? '';
  const response = asObject(line.response);
  if (!response) return rpcFailure(id, asObject(line.error ?? line.status) ?? {});
  return { id, outcome: 'succeeded', body: response.embedding ? asOpenAiEmbedding(response) : response };
}

/** Google deletes an upload after 48 hours and lets nobody download it, so it never holds a caller's file. */
function fileApi(terms: BatchTerms): FileApi {
  return {
    // The resumable protocol of Google's SDKs needs the file's size first, and names an address to send the key to.
    async upload(client, outgoing) {
      const parts: Part[] = [
        ['Content-Type: application/json', JSON.stringify({ file: { displayName: NAME } })],
        [
          'Content-Type: application/jsonl',
          requestTexts(terms, outgoing, ({ id, body }) => ({ key: id, request: body }), '\n'),
        ],
      ];
      const address = { path: '/upload/v1beta/files?uploadType=multipart', above: VERSION };
      return idIn(asObject((await uploadTexts(client, address, multipart('related', parts))).file)?.name);
    },
    async isProcessed(client, fileId) {
      const { state, error } = await requestObject(client, 'GET', `/files/${fileId}`);
      if (state === 'FAILED') throw processingFailed(asObject(error)?.message);
      return state !== 'PROCESSING';
    },
    async start(client, fileId, { dialect, model }) {
      const method = dialect === 'embeddings' ? 'asyncBatchEmbedContent' : 'batchGenerateContent';
      const path = endpoint({ model, messages: [] }).replace(/\w+$/, method);
      const batch = { displayName: NAME, inputConfig: { fileName: `files/${fileId}` } };
      return readProgress(await requestObject(client, 'POST', path, { batch }));
    },
    delete: (client, fileId) => deleteObject(client, `/files/${fileId}`),
  };
}

async function poll(client: ProviderClient, id: string): Promise<Progress> {
  return readProgress(await requestObject(client, 'GET', `/batches/${id}`));
}

/** Gemini's batch API: upload a file of requests, and start a long-running operation on one model. */
export function geminiBatches(terms: BatchTerms): BatchApi {
  const files = fileApi(terms);
  return {
    ...terms,
    files,
    submit: (client, outgoing) => submitAsFile(files, client, outgoing),
    poll,
    async cancel(client, id) {
      await requestObject(client, 'POST', `/batches/${id}:cancel`, {});
      return { ...(await poll(client, id)), cancelledAt: Date.now() };
    },
    async *results(client, { files: { output } = {} }) {
      if (!output) return;
      const address = { path: `/download/v1beta/files/${output}:download?alt=media`, above: VERSION };
      for await (const line of downloadLines(client, address)) yield readResult(line);
    },
    // The Files API refuses the id of a file of results as too long. https://github.com/googleapis/python-genai/issues/1759
    erase: (client, { id }) => deleteObject(client, `/batches/${id}`),
  };
}
