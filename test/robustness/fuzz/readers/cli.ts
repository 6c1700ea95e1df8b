import { join } from 'node:path';
import { createControl, memoryStore } from '@trunkline/control';
import { createTrunkline } from '@trunkline/provider/v4';
import { expect, it, vi } from 'vitest';
import { versionOf } from '../../../../packages/cli/src/app/manifest.ts';
import { init } from '../../../../packages/cli/src/init/init.ts';
import { convertConfig } from '../../../../packages/cli/src/litellm/convert.ts';
import { Failure } from '../../../../packages/cli/src/shared/failure.ts';
import { SECRET } from '../../wire.ts';
import { expectNoSecret, fuzz, type Outcome, outcomeOfCall } from '../fuzz.ts';
import { AWKWARD_TEXTS, mutateBytes, mutatedJson, toText, UNPRINTABLE } from '../mutate.ts';
import { GATEWAY, inOwnEnvironment, SETTINGS, writeApp, writeFiles } from './next-app.ts';

/** A command ends well, or with a `Failure`, which is printed with no stack. */
async function outcomeOfCommand(command: () => unknown): Promise<Outcome> {
  try {
    await command();
    return 'taken';
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    expectNoSecret(error.message);
    return 'refused';
  }
}

/** Runs a module that a command has printed, and gives the value of `result` there. */
function run(source: string, imports: object, result = '') {
  const program = source.replace(/^(import .*|export )/gm, '').replace(/(process\.env[\w.]+|\])!/g, '$1');
  return new Function(...Object.keys(imports), `${program}\nreturn ${result};`)(...Object.values(imports));
}

const deployment = (model_name: string, litellm_params: object, model_info = {}) => ({
  model_name,
  litellm_params,
  model_info,
});

/** JSON is YAML too. */
const LITELLM = {
  model_list: [
    deployment('smart', {
      model: 'openai/gpt-5',
      api_key: 'os.environ/OPENAI_API_KEY',
      weight: 3,
      rpm: 60,
      timeout: 30,
    }),
    deployment(
      'smart',
      { model: 'azure/prod', api_base: 'https://a.openai.azure.com/', api_version: '2024-10-21', api_key: SECRET },
      { base_model: 'azure/gpt-4.1' },
    ),
    deployment('claude', {
      model: 'bedrock/us.anthropic.claude-sonnet-4-6',
      aws_region_name: 'us-east-1',
      aws_access_key_id: 'a',
      aws_secret_access_key: SECRET,
      order: 1,
    }),
    deployment('gemini', {
      model: 'vertex_ai/gemini-2.5-flash',
      vertex_project: 'shop',
      vertex_location: 'global',
      temperature: 0.2,
    }),
    deployment(
      'local/*',
      {
        model: 'hosted_vllm/*',
        api_base: 'http://vllm.invalid/v1',
        extra_headers: { 'x-key': SECRET },
        input_cost_per_token: 1e-6,
        output_cost_per_token: 2e-6,
      },
      { max_input_tokens: 8000 },
    ),
  ],
  router_settings: {
    ...{ routing_strategy: 'latency-based-routing', num_retries: 2, allowed_fails: 3, cooldown_time: 30 },
    ...{ fallbacks: [{ smart: ['claude'] }], context_window_fallbacks: [{ claude: ['gemini'] }] },
    model_group_alias: { fast: 'gemini', hidden: { model: 'smart', hidden: true } },
  },
  litellm_settings: { request_timeout: 60, drop_params: true, default_fallbacks: ['gemini'] },
  general_settings: { master_key: SECRET },
};
const YAML = `base: &base
  model: openai/gpt-5
  api_key: "os.environ/KEY" # A comment
model_list:
  - model_name: 4.10
    litellm_params:
      <<: *base
      rpm: 20_000
      stop: [yes, 2024-01-01, !!str 1]
`;

fuzz("LiteLLM's configuration", 60, async (random) => {
  const text = random.chance(0.8) ? mutatedJson(LITELLM, random) : mutateBytes(YAML, random);
  const path = join(writeFiles({ 'config.yaml': text }), 'config.yaml');
  return outcomeOfCommand(async () => {
    const { source, notes } = convertConfig(path, { provider: 'provider', control: 'control' });
    // Changed bytes can move a secret into a name, so only one that still stands alone must be hidden.
    if (text.toString().split(`:"${SECRET}"`).length === 5) expectNoSecret(source + notes);
    // What was printed must be a program. It may still refuse a value of the file's, with a typed error.
    const env = new Proxy({}, { get: () => 'https://a.invalid' });
    await outcomeOfCall(() => run(source, { createTrunkline, createControl, memoryStore, process: { env } }));
  });
});

/** Sets up the app in `cwd`, and writes nothing. Gives `onLine` what is printed. */
async function dryRun(cwd: string, onLine: (text: string) => void = expectNoSecret): Promise<Outcome> {
  using _ = vi.spyOn(console, 'log').mockImplementation(onLine);
  return await inOwnEnvironment(() => outcomeOfCommand(() => init({ cwd, yes: true, dryRun: true })));
}

fuzz("an app's manifest, tsconfig, .env, next.config and middleware", 30, (random) =>
  dryRun(writeApp(SETTINGS, random)),
);

fuzz("an app's instance and route, and the files that its settings lead to", 20, (random) =>
  dryRun(writeApp(GATEWAY, random, SETTINGS)),
);

const LOCAL = { 'package.json': SETTINGS['package.json'], '.env': 'LLAMACPP_BASE_URL=http://127.0.0.1:8080' };
const MODELS = { data: [{ id: 'qwen3-8b' }, { name: 'models/embedder' }] };

fuzz("a local server's models, which `init` writes into a route", 15, async (random) => {
  const list = random.chance(0.5) ? mutatedJson(MODELS, random) : toText([{ id: random.pick(AWKWARD_TEXTS) }]);
  using _ = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response(list));
  let source = '';
  const outcome = await dryRun(writeFiles(LOCAL), (text) => {
    source ||= /^Would write lib\S*\n(.*)/s.exec(text)?.[1] ?? '';
  });
  // Whatever the server says, the instance must load.
  expect(run(source, { createTrunkline, after() {} }, 'trunkline').modelNames()).not.toEqual([]);
  return outcome;
});

it('passes over a version in package.json that is no text', () => {
  const folder = writeFiles({ 'package.json': `{"dependencies":{"ai":${UNPRINTABLE}}}` });
  expect(versionOf(folder, 'ai')).toBeUndefined();
});
