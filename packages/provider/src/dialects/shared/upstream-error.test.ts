import { expect, test } from 'vitest';
import type { ErrorCode } from '../../index.ts';
import { failure, gatewayOverFakes } from '../../pipeline/gateway.support.ts';
import { readUpstreamError } from './upstream-error.ts';

const openai = (code: string | null, message = 'No.', type = 'invalid_request_error') => ({
  error: { message, type, param: null, code },
});
const anthropic = (type: string, message = 'No.', details?: object) => ({
  type: 'error',
  error: { type, message, details },
});
const google = (code: number, status: string, message = 'No.', details?: object[]) => ({
  error: { code, status, message, details },
});
// https://github.com/continuedev/continue/issues/10373, https://github.com/warpdotdev/warp/issues/14867
const XAI_SPENT = { error: 'Your team 1 has either used all available credits or reached its monthly spending limit.' };
const quota = (quotaId: string) => [
  { '@type': 'type.googleapis.com/google.rpc.QuotaFailure', violations: [{ quotaId }] },
];

// biome-ignore format: a table
const REFUSALS: [ErrorCode, number, unknown][] = [
  ['upstream_auth', 401, openai('invalid_api_key')],
  ['upstream_auth', 403, anthropic('permission_error')],
  ['upstream_auth', 400, google(400, 'INVALID_ARGUMENT', 'API key not valid. Please pass a valid API key.')],
  ['upstream_not_found', 400, openai('model_not_found')],
  ['upstream_not_found', 404, anthropic('not_found_error')],
  ['upstream_not_found', 404, [google(404, 'NOT_FOUND')]],
  ['upstream_rate_limited', 429, openai('slow_down')],
  ['upstream_rate_limited', 429, anthropic('rate_limit_error')],
  ['upstream_rate_limited', 429, google(429, 'RESOURCE_EXHAUSTED', 'No.', quota('RequestsPerMinute'))],
  ['upstream_quota', 429, openai('credit_balance_exhausted', 'No.', 'insufficient_quota')],
  ['upstream_quota', 429, openai('project_spend_limit_exceeded', 'No.', 'insufficient_quota')],
  ['upstream_quota', 429, anthropic('rate_limit_error', 'No.', { error_code: 'enforced_spend_limit_reached' })],
  ['upstream_quota', 400, anthropic('invalid_request_error', 'You have reached your specified API usage limits.')],
  ['upstream_quota', 402, anthropic('billing_error')],
  ['upstream_quota', 429, XAI_SPENT],
  ['upstream_quota', 403, XAI_SPENT],
  ['upstream_quota', 402, google(402, 'RESOURCE_EXHAUSTED', 'Your prepayment credits are depleted.')],
  ['upstream_quota', 429, google(429, 'RESOURCE_EXHAUSTED', 'No.', quota('RequestsPerDayPerProject'))],
  ['upstream_overloaded', 503, openai('server_is_overloaded')],
  ['upstream_overloaded', 529, anthropic('overloaded_error')],
  ['upstream_error', 504, google(504, 'DEADLINE_EXCEEDED')],
  ['upstream_rejected', 413, { error: { type: 'request_too_large', message: 'No.' } }],
  ['upstream_rejected', 422, { object: 'error', message: { detail: [{ type: 'extra_forbidden' }] } }],
  ['upstream_rejected', 400, openai('string_above_max_length', "Invalid 'user': string too long.")],
  ['content_filter', 400, openai('invalid_prompt')],
  ['content_filter', 400, { error: { message: 'No.', innererror: { code: 'ResponsibleAIPolicyViolation' } } }],
  ['context_overflow', 400, openai('context_length_exceeded')],
  ['context_overflow', 400, openai(null, 'Your input exceeds the context window of this model.')],
  ['context_overflow', 400, anthropic('invalid_request_error', 'prompt is too long: 9 tokens > 8 maximum')],
  ['context_overflow', 400, google(400, 'INVALID_ARGUMENT', 'The input token count (9) exceeds the maximum (8).')],
  ['context_overflow', 400, { code: 'Bad argument', error: "This model's maximum prompt length is 8." }],
  ['context_overflow', 400, openai(null, 'Please reduce the length of the messages or completion.')],
  ['context_overflow', 400, { object: 'error', message: 'Prompt has 9 tokens, too large for model with 8 maximum' }],
  ['context_overflow', 400, openai(null, 'the request exceeds the available context size')],
  ['context_overflow', 400, { error: 'The number of tokens to keep is greater than the context length' }],
];

test.each(REFUSALS)('ERR-3, ERR-4: %s is read from a %i with %j', async (code, status, body) => {
  const { served, a } = gatewayOverFakes();
  a.enqueue({ raw: { status, body } });
  expect((await failure(served('a/m'))).code).toBe(code);
});

test("reading a provider's error leaves other errors their stacks", () => {
  expect(readUpstreamError({ error: { message: 'Busy.' } }, 503).stack).not.toContain(' at ');
  expect(new Error('Mine.').stack).toContain(' at ');
});
