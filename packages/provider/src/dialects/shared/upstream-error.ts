import { type ErrorCode, isObject, type Json, type JsonObject, TrunklineError } from '../../canonical/index.ts';
import { asNumber, asObject, asObjects, asString } from './lenient.ts';
import { OVERFLOW_WORDINGS } from './overflow-wordings.ts';

const MAX_MESSAGE_LENGTH = 2000;

/** Vendors disagree on statuses (an empty account is 400, 402, 403 or 429), so their words are asked first. */
const BY_WORDS: [ErrorCode, RegExp][] = [
  [
    'upstream_rejected',
    /permission to access the File|CachedContent not found|denied while accessing input file|storage\.objects\.get/i,
  ],
  [
    'upstream_quota',
    /insufficient_(user_)?quota|insufficient (balance|credits)|credit.balance|billing_error|spend_limit|(spend|usage|billing\w*)_limit_exceeded|specified API usage limits|credits are depleted|used all available credits|spending.limit|PerDay|too many tokens per day|INVALID_PAYMENT_INSTRUMENT|BILLING_DISABLED/i,
  ],
  ['upstream_auth', /API key not valid|API_KEY_INVALID|invalid_api_key|incorrect API key|authentication_error/i],
  // AWS and Google give these a 400. https://docs.aws.amazon.com/bedrock/latest/userguide/troubleshooting-api-error-codes.html
  [
    'upstream_auth',
    /\b(AccessDeniedException|IncompleteSignature|NotAuthorized|RequestExpired)|constraints\/vertexai\.allowedModels/,
  ],
  ['upstream_overloaded', /\b(ModelNotReadyException|NoCapacity)\b/],
  ['upstream_rate_limited', /rate_limit|slow_down|RESOURCE_EXHAUSTED|(Throttling|ServiceQuotaExceeded)Exception/i],
  ['context_overflow', new RegExp(OVERFLOW_WORDINGS.map(({ source }) => source).join('|'), 'i')],
  [
    'upstream_signature',
    /invalid `?signature`? in|invalid `?data`? in `?redacted_thinking|invalid_encrypted_content|corrupted thought signature|thought signature is not valid|bound to a different conversation|thinking.{0,120}cannot be modified/i,
  ],
  [
    'content_filter',
    /content_filter|content_policy|ResponsibleAIPolicyViolation|invalid_prompt|bio_policy|input was flagged|blocked by content filtering policy/i,
  ],
  [
    'upstream_not_found',
    /model_not_found|provided model identifier is invalid|with on-demand throughput isn.t supported|is not servable in region|isn.t supported on this route/,
  ],
  ['upstream_error', /\bModel(Stream)?ErrorException/],
  ['upstream_overloaded', /overloaded/i],
];

/** Stands in for the status of an error that arrives inside a stream or under a 200. */
const STATUS_OF_TYPE: Record<string, number> = {
  invalid_request_error: 400,
  INVALID_ARGUMENT: 400,
  permission_error: 403,
  not_found_error: 404,
  request_too_large: 413,
};

function byStatus(status: number | undefined): ErrorCode {
  if (status === 401 || status === 403) return 'upstream_auth';
  if (status === 402) return 'upstream_quota';
  if (status === 404) return 'upstream_not_found';
  if (status === 429) return 'upstream_rate_limited';
  if (status === 503 || status === 529) return 'upstream_overloaded';
  const causedByRequest = status !== undefined && status >= 400 && status < 500 && ![408, 409, 498].includes(status);
  return causedByRequest ? 'upstream_rejected' : 'upstream_error';
}

function innerError(body: Json | undefined): JsonObject {
  const outer = Array.isArray(body) ? body[0] : body;
  if (!isObject(outer)) return { message: asString(outer) };
  return (
    asObject(outer.error) ?? {
      ...outer,
      message: asString(outer.error) ?? outer.message ?? outer.Message ?? outer.detail,
    }
  );
}

function retryDelayMs(error: JsonObject, message: string): number | undefined {
  const delay = asObjects(error.details).find((detail) => detail.retryDelay)?.retryDelay;
  const seconds = Number.parseFloat(
    asString(delay) ?? /(?:retry in|retry after|please wait) ([\d.]+) ?s/i.exec(message)?.[1] ?? '',
  );
  return seconds >= 0 ? Math.ceil(seconds * 1000) : undefined;
}

/** A key's allowance is too small for this one request, and serves smaller ones. */
const TOO_LARGE_FOR_KEY = /request too large for|or fewer max_tokens|required for long context/i;

/** Whether a failure that reads like the key's or the provider's may be the doing of this request alone. */
export function mayBeRequestsDoing({ code, message, upstream }: TrunklineError, requestText: () => string): boolean {
  if (!upstream) return false;
  if (TOO_LARGE_FOR_KEY.test(message)) return true;
  // A firewall's page, which a prompt's text can bring on.
  if (upstream.status === 403 && upstream.body === undefined) return true;
  // A provider quotes what it refuses, so the words that overruled its status may be the caller's own.
  const plain = byStatus(upstream.status ?? STATUS_OF_TYPE[upstream.type ?? '']);
  if (plain !== 'upstream_rejected' && plain !== 'upstream_not_found') return false;
  return BY_WORDS.some(([named, pattern]) => named === code && pattern.test(requestText()));
}

/**
 * Reads any vendor's error body. `status` is absent for an error inside a stream or under a 200. `typeInHeader` is for
 * AWS, whose bodies have only a message.
 */
export function readUpstreamError(body: Json | undefined, status?: number, typeInHeader?: string): TrunklineError {
  const error = innerError(body);
  const said = asString(error.message) ?? (error.message ? JSON.stringify(error.message) : '');
  const message = said.trim().slice(0, MAX_MESSAGE_LENGTH) || `The provider failed${status ? ` with ${status}` : ''}.`;
  const type = asString(error.type) ?? asString(error.status) ?? typeInHeader;
  const named = asString(error.code);
  const innerStatus = asNumber(error.code) ?? asNumber(error.status_code) ?? STATUS_OF_TYPE[type ?? ''];
  const effective = status ?? asNumber(innerStatus);

  const details = JSON.stringify([error.details, error.innererror, error.metadata]).slice(0, 4 * MAX_MESSAGE_LENGTH);
  const words = `${type} ${named} ${message} ${details}`;
  const code = BY_WORDS.find(([, pattern]) => pattern.test(words))?.[0] ?? byStatus(effective);
  return withoutStack(code, message, {
    status: code === 'upstream_rejected' && effective === 413 ? 413 : undefined,
    param: asString(error.param),
    retryAfterMs: retryDelayMs(error, message),
    upstream: { status, type, code: named, body },
  });
}

/** A provider's refusal has nothing to do with the code that read it, and a stack is half the cost of reading one. */
function withoutStack(...given: ConstructorParameters<typeof TrunklineError>): TrunklineError {
  const { stackTraceLimit } = Error;
  // An assignment would throw where the built-ins are frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return new TrunklineError(...given);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}
