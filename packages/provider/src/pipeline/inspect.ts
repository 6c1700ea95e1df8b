import { type ErrorCode, isObject, type Json } from '../canonical/index.ts';
import type { ListedModel, TargetState } from '../contracts/index.ts';
import { outlineOf } from '../dialects/outlines.ts';
import { asObjects, asString } from '../dialects/shared/lenient.ts';
import { clientFor, type Engine } from '../engine/engine.ts';
import { asTrunklineError } from '../engine/hooks.ts';
import { targetState } from '../routing/facts.ts';
import type { Provider } from '../upstream/provider.ts';

const DEFAULT_TIMEOUT_MS = 10_000;

export interface InspectOptions {
  /** For each provider's answer. Default 10,000. */
  timeoutMs?: number;
}

export interface ProviderHealth {
  provider: string;
  /** `unknown` for a provider that has no model list to be asked for: an AI SDK provider, Bedrock or Vertex. */
  status: 'up' | 'down' | 'unknown';
  latencyMs?: number;
  error?: { code: ErrorCode; message: string };
  /** What this process has lately seen of the models that routes and `models` name. */
  targets: ({ target: string } & TargetState)[];
}

function modelIds(answer: Json): string[] {
  const entries = asObjects(isObject(answer) ? (answer.data ?? answer.models) : answer);
  const ids = entries.map((entry) => asString(entry.id) ?? asString(entry.name)?.replace(/^models\//, '') ?? '');
  return ids.filter((id) => id.trim());
}

/** Where a provider lists its models: at the owner's path, else the preset's, else the dialect's. */
function modelListOf(provider: Provider): { path: string; above?: RegExp; dialect: string } {
  const { options, preset, defaultDialect: dialect } = provider;
  const own = options.paths?.models?.trim();
  if (own) return { dialect, path: own.replace(/^\/?/, '/') };
  if (preset?.modelList?.above.test(provider.baseUrl(dialect).root)) return { dialect, ...preset.modelList };
  return { dialect, path: outlineOf(dialect)?.modelListPath ?? '/models' };
}

/** Whether the provider has a model list, which is also how its health is asked. */
export function listsModels({ aiSdk, preset, options, dialect }: Provider): boolean {
  if (options.paths?.models) return true;
  return !aiSdk && !preset?.listsNoModels && !(preset?.cloud && dialect === 'messages');
}

export async function askForModels(engine: Engine, provider: Provider, options: InspectOptions): Promise<string[]> {
  const { dialect, ...place } = modelListOf(provider);
  const [key = ''] = await provider.keys();
  const request = { method: 'GET', ...place } as const;
  const deadline = AbortSignal.timeout(options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
  return modelIds(await clientFor(engine, provider, dialect, key).json(request, deadline));
}

export function health(engine: Engine, options: InspectOptions): Promise<ProviderHealth[]> {
  const { upstreams, routes } = engine;
  const known = [...new Set([...routes.upstreamsOf(routes.all()), ...upstreams.listed()])];
  const providers = new Set([...upstreams.configured(), ...known.map(({ provider }) => provider)]);
  return Promise.all(
    [...providers].map(async (provider): Promise<ProviderHealth> => {
      const startedAt = Date.now();
      const targets = known
        .filter((upstream) => upstream.provider === provider)
        .map((upstream) => ({ target: upstream.id, ...targetState(engine.health.of(upstream), startedAt) }));
      if (!listsModels(provider) || provider.options.enabled === false) {
        return { provider: provider.name, status: 'unknown', targets };
      }
      try {
        await askForModels(engine, provider, options);
        return { provider: provider.name, status: 'up', latencyMs: Date.now() - startedAt, targets };
      } catch (thrown) {
        const { code, message } = asTrunklineError(thrown);
        return { provider: provider.name, status: 'down', error: { code, message }, targets };
      }
    }),
  );
}

/** A provider that cannot be asked gives the models that its configuration names. */
export async function listModels(engine: Engine, options: InspectOptions): Promise<ListedModel[]> {
  const lists = engine.upstreams.configured().map(async (provider) => {
    const configured = provider.options.models ?? [];
    const ids = listsModels(provider)
      ? await askForModels(engine, provider, options).catch(() => configured)
      : configured;
    return ids.map((model) => ({ id: `${provider.name}/${model}`, provider: provider.name }));
  });
  return (await Promise.all(lists)).flat();
}
