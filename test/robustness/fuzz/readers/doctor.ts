import { createHandlers } from '@trunkline/next';
import { createTrunkline } from '@trunkline/provider/v4';
import { expect } from 'vitest';
import { loadEnvironment } from '../../../../packages/cli/src/app/environment.ts';
import { gatewaySources } from '../../../../packages/cli/src/app/files.ts';
import { checkTargets } from '../../../../packages/cli/src/doctor/calls.ts';
import type { Check } from '../../../../packages/cli/src/doctor/check.ts';
import { checkHandlers } from '../../../../packages/cli/src/doctor/handlers.ts';
import { createCleaner } from '../../../../packages/cli/src/doctor/secrets.ts';
import { checkServerless } from '../../../../packages/cli/src/doctor/serverless.ts';
import { surveyTargets } from '../../../../packages/cli/src/doctor/targets.ts';
import { checkUnreadAddresses, checkVariables } from '../../../../packages/cli/src/doctor/variables.ts';
import { REPLIES, responseOf } from '../../samples.ts';
import { DIALECTS, providersAt, SECRET, TARGETS } from '../../wire.ts';
import { expectNoSecret, fuzz, type Outcome } from '../fuzz.ts';
import { jsonMutator, mutatedJson, structureOf, textOf } from '../mutate.ts';
import { GATEWAY, inOwnEnvironment, SETTINGS, writeApp } from './next-app.ts';

// The command takes over its process and ends it, so these run its checks one by one.

const TIMEOUT_MS = 20_000;

/** Each check must be fit to print, and each fault must say what to do. */
function outcomeOfChecks(checks: Check[], clean: (text: string) => string): Outcome {
  for (const { status, subject, message, fix } of checks) {
    const line = [subject, message, fix ?? ''].map(clean).join(' ');
    expectNoSecret(line);
    expect(line).not.toMatch(/\p{Cc}|TypeError|Cannot (read|convert)|is not (a function|iterable)/u);
    if (status === 'fault') expect(fix).toBeTruthy();
  }
  return checks.some(({ status }) => status === 'fault') ? 'refused' : 'taken';
}

const ERROR = {
  error: { type: 'invalid_request_error', code: 'a', message: `\x1b[2J max_tokens ${SECRET} a://b:c@d` },
};

fuzz("an app's files and its route's answer, to `doctor`", 20, (random) =>
  inOwnEnvironment(async () => {
    const root = writeApp({ ...SETTINGS, ...GATEWAY }, random);
    const instance = createTrunkline({ providers: { openai: { apiKey: SECRET } }, fetch });
    const engine = await instance.engineFor({});
    // An app may wrap the handlers, and answer as it likes.
    const refusal = mutatedJson({ error: { code: 'configuration', message: 'Set a key.' } }, random);
    const wrapped = { GET: async () => new Response(refusal, { status: 500 }) };
    const load = async () => (random.chance(0.7) ? wrapped : createHandlers(instance, { auth: { keys: [SECRET] } }));
    const files = loadEnvironment(root, random.chance(0.5));
    const { routes } = gatewaySources(root);
    const checks = [
      ...checkVariables(files, { OPENAI_API_KEY: 'another' }),
      ...checkUnreadAddresses(files, engine.upstreams.configured()),
      ...(await checkHandlers(root, routes, load, TIMEOUT_MS)),
      ...checkServerless({ root, engine, targets: [], routes, isBound: false }),
    ];
    return outcomeOfChecks(checks, createCleaner(engine));
  }),
);

const usage = { prompt_tokens: 3, total_tokens: 3, cost: 0.1 };
const OTHER_REPLIES = {
  embedder: { data: [{ index: 0, embedding: [0.5] }], usage },
  reranker: { results: [{ index: 0, relevance_score: 0.5 }], usage },
  davinci: { choices: [{ index: 0, text: 'OK', finish_reason: 'stop' }], usage },
};
const MODELS = { data: [{ id: 'a' }], models: [{ name: 'models/a' }] };
const mutateEvents = jsonMutator(DIALECTS.map((dialect) => structureOf(REPLIES[dialect][1])));

fuzz("providers' replies to `doctor`", 50, async (random) => {
  const dialect = random.pick(DIALECTS);
  const other = random.chance(0.4) ? random.pick(Object.keys(OTHER_REPLIES)) : undefined;
  async function fetch(_: string, { method }: RequestInit) {
    if (random.chance(0.3))
      return new Response(mutatedJson(ERROR, random), { status: random.pick([200, 400, 401, 404, 429, 500]) });
    if (method === 'GET') return new Response(mutatedJson(MODELS, random));
    if (other) return new Response(mutatedJson(OTHER_REPLIES[other], random));
    const reply = REPLIES[dialect][1];
    return responseOf(reply, textOf(reply, mutateEvents(structureOf(reply), random)));
  }
  const vllm = { baseURL: 'http://upstream.invalid/v1', apiKey: SECRET };
  const providers = { vllm, [dialect]: providersAt('http://upstream.invalid')[dialect] };
  const instance = createTrunkline({ providers, routes: { a: other ? `vllm/${other}` : TARGETS[dialect] }, fetch });
  const engine = await instance.engineFor({});
  const { targets, otherProviders } = surveyTargets(engine);
  const settings = { instance, engine, timeoutMs: TIMEOUT_MS, progress: expectNoSecret, mayCall: async () => true };
  return outcomeOfChecks(await checkTargets(targets, otherProviders, settings), createCleaner(engine));
});
