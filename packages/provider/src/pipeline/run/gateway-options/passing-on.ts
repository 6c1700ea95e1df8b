import { type Call, isObject, type JsonObject, type Warn } from '../../../canonical/index.ts';
import type { CallOptions } from '../../../contracts/index.ts';
import { fillIn } from '../../../dialects/shared/extra.ts';
import type { Engine } from '../../../engine/engine.ts';
import type { Candidate } from '../../../routing/candidate.ts';
import { reachesModels } from '../../../routing/names.ts';
import { AI_SDK } from '../../../upstream/provider.ts';
import type { Upstream } from '../../../upstream/upstreams.ts';
import { RESTRICTIONS, type ReadOptions } from './read.ts';
import type { Unmet } from './restrictions.ts';
import { namesProvider } from './slugs.ts';

/** What the options need of their run. */
export interface Context {
  readonly engine: Engine;
  readonly options: CallOptions;
  readonly call: Call;
  readonly warn: Warn;
}

function without(fields: JsonObject, name: string): JsonObject {
  const { [name]: _, ...rest } = fields;
  return rest;
}

/** The call without its gateway options, which other providers than Vercel would refuse. */
export function withoutGatewayOptions(call: Call): Call {
  const extra = Object.entries(call.extra ?? {}).map(([dialect, fields = {}]): [string, JsonObject] => {
    if (dialect === AI_SDK) return [dialect, without(fields, 'gateway')];
    if (!isObject(fields.providerOptions)) return [dialect, fields];
    const providerOptions = without(fields.providerOptions, 'gateway');
    const isEmpty = Object.keys(providerOptions).length === 0;
    return [dialect, isEmpty ? without(fields, 'providerOptions') : { ...fields, providerOptions }];
  });
  const kept = extra.filter(([, fields]) => Object.keys(fields).length > 0);
  return { ...call, extra: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

/** Vercel would fall back to `models` unchecked, so only a caller who may name any model has them passed on. */
function mayNameAnyModel({ engine, options }: Context): boolean {
  const { routes, models } = options.caller?.scopes ?? {};
  return reachesModels(engine, options) && !routes && !models;
}

/** The options that a target is passed. Vercel does not know the name that the owner has given it. */
export function optionsFor(upstream: Upstream, asked: ReadOptions, others: JsonObject, context: Context): JsonObject {
  const ofOthers = (slugs: string[] | undefined): string[] | undefined => {
    const rest = slugs?.filter((slug) => !namesProvider(slug, upstream, context.engine.upstreams));
    return rest?.length === 0 && slugs?.length !== 0 ? undefined : rest;
  };
  const models = asked.models?.length && mayNameAnyModel(context) ? asked.models : undefined;
  // In a body, an AI SDK caller's credentials would show in `request.body` and in logged requests.
  const hidesKeys = context.call.dialect === AI_SDK && !upstream.provider.aiSdk;
  const passed = {
    ...(hidesKeys ? without(others, 'byok') : others),
    ...asked,
    order: ofOthers(asked.order),
    only: ofOthers(asked.only),
    models,
  };
  return Object.fromEntries(Object.entries(passed).filter(([, value]) => value !== undefined));
}

export function passingOn(candidate: Candidate, gateway: JsonObject): Candidate {
  const args = candidate.upstream.provider.aiSdk ? { gateway } : { providerOptions: { gateway } };
  return { ...candidate, providerArgs: fillIn({ ...candidate.providerArgs }, args) };
}

/** The owner's `providerArgs` win over what is passed on, so Vercel would not see a restriction that they set too. */
export function overridden(upstream: Upstream, args: JsonObject | undefined, passed: JsonObject): Unmet | undefined {
  const providerOptions = upstream.provider.aiSdk ? args : args?.providerOptions;
  const owners = isObject(providerOptions) ? providerOptions.gateway : undefined;
  if (!isObject(owners)) return undefined;
  const option = RESTRICTIONS.find(
    (each) => passed[each] && each in owners && JSON.stringify(passed[each]) !== JSON.stringify(owners[each]),
  );
  return option ? { option, reason: `The providerArgs of ${upstream.id} set it otherwise.` } : undefined;
}
