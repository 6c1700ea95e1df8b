import type { JsonObject } from '../../../canonical/index.ts';
import { asCount, asObject, asObjects, asString, invalidReply } from '../../../dialects/shared/lenient.ts';
import { readUpstreamError } from '../../../dialects/shared/upstream-error.ts';
import type { ProviderClient } from '../../../upstream/provider-client.ts';
import { DEFAULT_MAX_REPLY_BYTES, parseReply } from '../../../upstream/read-body.ts';
import {
  type BatchApi,
  type BatchStatus,
  type BatchTerms,
  type FileApi,
  idOf,
  MIB,
  type Progress,
  type RawResult,
  reasonOf,
  timeOf,
} from './batch-api.ts';
import { type Part, submitAsFile } from './files.ts';
import { formField, formFile, STORED_FILES, uploadForm } from './openai.ts';
import { requestObject } from './requests.ts';
import { rpcFailure } from './rpc-status.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
const FIRST_PAGE = 100;
const LARGEST_PAGE = 1000;
/** A page is read whole, so each is sized by the one before it to have about this many characters. */
const PAGE_LENGTH = 4 * MIB;

/** xAI gives counts and no status. It reads the file in the background, so the counts may be of a part of it. */
function statusOf(batch: JsonObject, known: number, pending: number, total: number): BatchStatus {
  if (batch.cancel_by_xai_message && pending === 0) return 'failed';
  if (pending === 0 && batch.cancel_time) return 'cancelled';
  if (pending === 0 && known >= total) return 'completed';
  // The time is only a date, so the whole of that day is allowed.
  if ((timeOf(batch.expire_time) ?? Infinity) + DAY_MS < Date.now()) return 'expired';
  if (batch.cancel_time) return 'cancelling';
  return known === 0 ? 'validating' : 'in_progress';
}

function readProgress(batch: JsonObject, total: number): Progress {
  const count = (name: string): number => asCount(asObject(batch.state)?.[`num_${name}`]) ?? 0;
  const status = statusOf(batch, count('requests'), count('pending'), total);
  return {
    id: idOf(batch.batch_id),
    status,
    counts: { succeeded: count('success'), failed: count('error'), cancelled: count('cancelled'), expired: 0 },
    errors: status === 'failed' ? [{ message: reasonOf(batch.cancel_by_xai_message) }] : undefined,
  };
}

function readResult(result: JsonObject): RawResult {
  const id = asString(result.batch_request_id) ?? '';
  const { response, error } = asObject(result.batch_result) ?? {};
  const body = asObject(asObject(response)?.chat_get_completion);
  if (!body) return rpcFailure(id, asObject(error) ?? { message: error ?? result.error_message });
  return body.error ? { id, outcome: 'failed', error: readUpstreamError(body) } : { id, outcome: 'succeeded', body };
}

async function* results(client: ProviderClient, { id }: Progress): AsyncGenerator<RawResult> {
  const query = new URLSearchParams({ limit: String(FIRST_PAGE) });
  const tokens = new Set<string>();
  for (;;) {
    const response = await client.send({ method: 'GET', path: `/batches/${id}/results?${query}` });
    const text = await response.text(DEFAULT_MAX_REPLY_BYTES);
    const page = asObject(parseReply(text));
    const found = asObjects(page?.results);
    yield* found.map(readResult);
    const token = asString(page?.pagination_token);
    if (!token) return;
    if (tokens.has(token)) throw invalidReply('its pages of results do not advance');
    tokens.add(token);
    const limit = Math.ceil((PAGE_LENGTH * Math.max(found.length, 1)) / text.length);
    query.set('limit', String(Math.min(limit, LARGEST_PAGE)));
    query.set('pagination_token', token);
  }
}

/** xAI's batch API: a file of requests in OpenAI's shape, a batch of its own shape, and pages of results. */
export function xaiBatches(terms: BatchTerms): BatchApi {
  const files: FileApi = {
    ...STORED_FILES,
    upload(client, outgoing, lifetime) {
      async function* parts(): AsyncGenerator<Part> {
        // xAI refuses this field after the file, and keeps a file without it for ever.
        yield formField('expires_after', lifetime());
        yield formFile(terms, outgoing);
        await outgoing.commit();
      }
      return uploadForm(client, parts());
    },
    // The first poll learns whether the batch has ended.
    start: async (client, fileId) =>
      readProgress(
        await requestObject(client, 'POST', '/batches', { name: 'trunkline', input_file_id: fileId }),
        Infinity,
      ),
  };
  return {
    ...terms,
    files,
    submit: (client, outgoing) => submitAsFile(files, client, outgoing),
    poll: async (client, id, total) => readProgress(await requestObject(client, 'GET', `/batches/${id}`), total),
    async cancel(client, id, total) {
      const batch = await requestObject(client, 'POST', `/batches/${id}:cancel`, {});
      return { ...readProgress(batch, total), cancelledAt: Date.now() };
    },
    results,
    // xAI has no way to delete a batch or its results.
    erase: async () => {},
  };
}
