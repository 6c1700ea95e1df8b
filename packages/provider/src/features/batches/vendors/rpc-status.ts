import type { JsonObject } from '../../../canonical/index.ts';
import { numberOf } from '../../../dialects/shared/lenient.ts';
import { readUpstreamError } from '../../../dialects/shared/upstream-error.ts';
import type { RawResult } from './batch-api.ts';

const CANCELLED = 1;

/** By gRPC code. https://github.com/googleapis/googleapis/blob/master/google/rpc/code.proto */
const HTTP_STATUSES = [200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401];

/** The result of a request that ended with a `google.rpc.Status`, as Gemini and xAI report one. */
export function rpcFailure(id: string, status: JsonObject): RawResult {
  const code = numberOf(status.code);
  if (code === CANCELLED) return { id, outcome: 'cancelled' };
  return { id, outcome: 'failed', error: readUpstreamError({ error: status }, code ? HTTP_STATUSES[code] : undefined) };
}
