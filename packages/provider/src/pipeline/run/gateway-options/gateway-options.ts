import { type Call, type Json, type JsonObject, TrunklineError, type Warn } from '../../../canonical/index.ts';
import { makerOf, presetNamed } from '../../../catalog/index.ts';
import type { TargetOptions } from '../../../contracts/index.ts';
import { planFilterOf } from '../../../engine/extension.ts';
import type { Candidate } from '../../../routing/candidate.ts';
import { callersKey } from '../../../routing/keys.ts';
import { type IsInPlan, lookUp, notFound, reachesModels } from '../../../routing/names.ts';
import type { Plan, ProviderChoice } from '../../../routing/plan.ts';
import type { Route } from '../../../routing/routes.ts';
import { mayCallDirectly } from '../../../routing/scopes.ts';
import { AI_SDK } from '../../../upstream/provider.ts';
import { splitTarget, type Upstream } from '../../../upstream/upstreams.ts';
import { type Context, optionsFor, overridden, passingOn, withoutGatewayOptions } from './passing-on.ts';
import { AGREEMENTS, FIELD, MAX_LENGTH, type ReadOptions, readGatewayOptions } from './read.ts';
import { notListed, refusalOf, type Unmet, unmetGuarantee } from './restrictions.ts';
import { isAtVercel, namesProvider } from './slugs.ts';

function isUnknownModel(error: unknown): error is TrunklineError {
  return TrunklineError.isInstance(error) && error.code === 'model_not_found';
}

/** A request's `providerOptions.gateway`, the options of Vercel's AI Gateway, as they steer one run. */
export class GatewayOptions implements ProviderChoice {
  readonly #context: Context;
  readonly #asked: ReadOptions;
  /** The options that only Vercel acts on. */
  readonly #others: JsonObject;
  readonly #hasOwnUser: boolean;
  readonly #ruledOut = new Map<string, Unmet>();
  /** The entries of `models` that no configured provider serves. */
  readonly #unserved = new Set<string>();
  #unknownWarning = '';
  /** The caller's plan lists its routes. Vercel would fall back to `models` without regard to that. */
  #isHeldToRoutes = false;

  constructor(given: Json, context: Context) {
    [this.#asked, this.#others] = readGatewayOptions(given);
    this.#context = context;
    const { user } = context.call;
    this.#hasOwnUser = user !== undefined;
    if (user !== undefined && user !== (this.#asked.user ?? user)) {
      context.warn('changed', 'user', `${FIELD}.user takes its place.`);
    }
  }

  get tags(): string[] | undefined {
    return this.#asked.tags;
  }

  get isRestricted(): boolean {
    const asked = this.#asked;
    return Boolean(asked.only || asked.headquarters || AGREEMENTS.some((option) => asked[option]));
  }

  get cacheKey(): string | undefined {
    const { tags: _tags, user: _user, ...steering } = this.#asked;
    const text = JSON.stringify({ ...this.#others, ...steering });
    return text === '{}' ? undefined : text;
  }

  /** The call with the options' `user`, and without the options, which other providers would refuse. */
  takeFrom(call: Call): Call {
    return { ...withoutGatewayOptions(call), user: this.#asked.user ?? call.user };
  }

  /** The options' `user` is for the gateway's own accounts, so a target that takes no user loses nothing. */
  quietOfUser(warn: Warn): Warn {
    if (this.#hasOwnUser) return warn;
    return (kind, field, message) => {
      if (field !== 'user') warn(kind, field, message);
    };
  }

  /** An entry that is unknown here must not fail a call whose own model serves it. */
  async fallbacks(): Promise<string[]> {
    const { engine, options } = this.#context;
    const { models = [] } = this.#asked;
    const unknown = new Set<string>();
    for (const name of models) {
      try {
        const found = this.lookUp(name);
        if (!Array.isArray(found) || found.some(({ provider }) => provider.isConfigured)) continue;
      } catch (error) {
        if (!isUnknownModel(error)) throw error;
        unknown.add(name);
      }
      this.#unserved.add(name);
    }
    if (this.#unserved.size > 0) {
      const isInPlan = await this.#planFilter();
      this.#isHeldToRoutes = isInPlan?.(undefined) === false;
      this.#unknownWarning = [...unknown].map((name) => notFound(engine, name, options, isInPlan).message).join(' ');
    }
    return models.filter((name) => !unknown.has(name));
  }

  /** A plan that cannot be read includes nothing here. Whether that fails the call is for its reservation to say. */
  async #planFilter(): Promise<IsInPlan | undefined> {
    try {
      const isInPlan = await planFilterOf(this.#context.engine, this.#context.options.caller);
      // The filter throws for a plan that does not exist.
      isInPlan?.(undefined);
      return isInPlan;
    } catch {
      return () => false;
    }
  }

  lookUp(name: string): Route | Upstream[] {
    const { engine, options } = this.#context;
    const hosts = this.#hostsOf(name);
    try {
      const found = lookUp(engine, name, options);
      return Array.isArray(found) ? [...new Set([...found, ...hosts])] : found;
    } catch (error) {
      if (isUnknownModel(error) && hosts.length > 0) return hosts;
      throw error;
    }
  }

  /** In Vercel's ids the first part is the model's maker, and `order` and `only` name those that serve the model. */
  #hostsOf(name: string): Upstream[] {
    const { engine, options } = this.#context;
    const [typed = '', model = ''] = splitTarget(name) ?? [];
    const maker = makerOf(model);
    if (!maker || maker !== presetNamed(typed.toLowerCase())) return [];
    if (!reachesModels(engine, options) || !mayCallDirectly(options.caller)) return [];
    const { order = [], only = [] } = this.#asked;
    return engine.upstreams.byBareName(model).filter((host) => this.#placeIn([...order, ...only], host) >= 0);
  }

  #placeIn(slugs: string[], upstream: Upstream): number {
    return slugs.findIndex((slug) => namesProvider(slug, upstream, this.#context.engine.upstreams));
  }

  allows(upstream: Upstream, { providerArgs }: TargetOptions): boolean {
    const unmet = isAtVercel(upstream)
      ? overridden(upstream, providerArgs, this.#passedTo(upstream))
      : this.#unmet(upstream);
    if (unmet) this.#ruledOut.set(upstream.id, unmet);
    return !unmet;
  }

  #unmet(upstream: Upstream): Unmet | undefined {
    const { only } = this.#asked;
    if (only && this.#placeIn(only, upstream) < 0) return notListed(upstream);
    const { provider } = upstream;
    const hasCallersKey = callersKey(provider, this.#context.options.headers) !== undefined;
    return unmetGuarantee(this.#asked, upstream, hasCallersKey);
  }

  /** A route's own `fallbacks` stay last. */
  order(candidates: Candidate[]): Candidate[] {
    const { order } = this.#asked;
    if (!order) return candidates;
    const rank = ({ upstream, isFallback }: Candidate): number => {
      const place = this.#placeIn(order, upstream);
      return (place < 0 ? order.length : place) + (isFallback ? order.length + 1 : 0);
    };
    return candidates.toSorted((a, b) => rank(a) - rank(b));
  }

  complete(plan: Plan): Plan {
    const isLast = plan.candidates.length === 0 && this.#ruledOut.size > 0;
    const ruledOut = [...this.#ruledOut].map(([target, unmet]) => ({ target, error: refusalOf(unmet, isLast) }));
    this.#warnOfLosses(plan.candidates.map(({ upstream }) => upstream));
    return {
      ...plan,
      candidates: plan.candidates.map((candidate) => this.#withOptions(candidate)),
      excluded: isLast ? [...ruledOut, ...plan.excluded] : [...plan.excluded, ...ruledOut],
      // The route's own answer for an outage could come from any provider, and would hide the fix.
      policy: isLast ? { ...plan.policy, onExhausted: undefined, finalError: 'first' } : plan.policy,
    };
  }

  #warnOfLosses(upstreams: Upstream[]): void {
    const { warn } = this.#context;
    const passed = upstreams.map((upstream) => (isAtVercel(upstream) ? this.#passedTo(upstream) : {}));
    for (const option in this.#others) {
      if (passed.every((options) => option in options)) continue;
      warn('dropped', `${FIELD}.${option.slice(0, MAX_LENGTH)}`, 'Trunkline does not act on this option.');
    }
    if (this.#unknownWarning && !passed.some(({ models }) => models))
      warn('dropped', `${FIELD}.models`, this.#unknownWarning);
  }

  #passedTo(upstream: Upstream): JsonObject {
    const asked = { ...this.#asked, models: this.#isHeldToRoutes ? [] : [...this.#unserved] };
    return optionsFor(upstream, asked, this.#others, this.#context);
  }

  /** Any AI SDK model gets an AI SDK caller's options, since it may wrap one of Vercel's. */
  #withOptions(candidate: Candidate): Candidate {
    const { upstream } = candidate;
    const isPassed = isAtVercel(upstream) || (upstream.provider.aiSdk && this.#context.call.dialect === AI_SDK);
    return isPassed ? passingOn(candidate, this.#passedTo(upstream)) : candidate;
  }
}
