import { roughInputTokens } from '../accounting/index.ts';
import { type Call, TrunklineError } from '../canonical/index.ts';
import { loadedModelData, loadModelData } from '../catalog/index.ts';
import { checkRoute } from '../config/schema.ts';
import type {
  CallContext,
  CallFacts,
  Policy,
  RequestOptions,
  RouteOptions,
  Store,
  TargetConfig,
  TargetOptions,
} from '../contracts/index.ts';
import { loopIssuer } from '../reasoning/open.ts';
import { withStashed } from '../reasoning/stash.ts';
import type { Upstream } from '../upstream/upstreams.ts';
import { type Candidate, type Choice, type Entry, isCandidate, layerPolicy, type Position } from './candidate.ts';
import { callFacts, targetFacts } from './facts.ts';
import { FallbackWalk } from './fallback-walk.ts';
import { type Access, lookUp } from './names.ts';
import { Origin } from './origin.ts';
import { AUTO, cycleError, type Route, routeOptions, targetOptions } from './routes.ts';
import type { RoutingTable } from './routing-table.ts';
import { holds, selectChoices } from './rules.ts';
import { mayUseUpstream } from './scopes.ts';
import { STRATEGIES, shuffle } from './strategies.ts';

const MAX_AUTO_TARGETS = 10;

interface Exclusion {
  target: string;
  error: TrunklineError;
}

export interface Plan {
  /** In the order in which they are tried. */
  readonly candidates: Candidate[];
  /** The policy for the call as a whole. Each candidate also has its own. */
  readonly policy: Policy;
  readonly isRace: boolean;
  /** Targets that were left out. With no other to try, the call fails for one of these reasons. */
  readonly excluded: Exclusion[];
  /** Targets that the call's list of attempts shows as skipped. */
  readonly skipped: Exclusion[];
  /** The models in their routes' order, each with its candidate unless it is switched off or forbidden. */
  readonly listed: [Upstream, Candidate | undefined][];
  /** Bare names in routes that no configured provider serves. */
  readonly unserved: string[];
  /** An estimate, made on first use. */
  inputTokens(): number;
}

/** A request's own choice among providers. It widens nothing that the caller may use. */
export interface ProviderChoice {
  /** Names to try after all the others. */
  fallbacks(): Promise<string[]>;
  /** Takes the place of `lookUp`, to add the providers that the request names for a model. */
  lookUp(name: string): Route | Upstream[];
  /** Whether a target meets the request's restrictions. */
  allows(upstream: Upstream, options: TargetOptions): boolean;
  /** Orders the targets of one name. */
  order(candidates: Candidate[]): Candidate[];
  /** Adds why targets were ruled out, and what the others are to be passed. */
  complete(plan: Plan): Plan;
}

interface PlanInput {
  table: RoutingTable;
  store: Store | undefined;
  call: Call;
  request: RequestOptions;
  choice: ProviderChoice | undefined;
  access: Access;
  context: CallContext;
  /** Nothing will be sent, so round-robin does not advance. */
  isDryRun: boolean;
}

/** Turns a call's names into an ordered list of targets. */
class Planner {
  readonly #input: PlanInput;
  readonly #call: Call;
  readonly #origin: Origin;
  readonly #excluded: Exclusion[] = [];
  readonly #listed: Plan['listed'] = [];
  readonly #unserved: string[] = [];
  #policy: Policy;
  #isRace = false;
  #knownFacts: CallFacts | undefined;
  #inputTokens: number | undefined;
  #hasPolicy = false;
  /** For the name that is being planned. */
  #walk: FallbackWalk | undefined;

  constructor(input: PlanInput) {
    this.#input = input;
    this.#call = input.call;
    this.#origin = new Origin(input.call, input.context);
    this.#policy = layerPolicy(input.table.defaults, input.request.policy);
  }

  readonly inputTokens = (): number => {
    this.#inputTokens ??= roughInputTokens(this.#call);
    return this.#inputTokens;
  };

  get #facts(): CallFacts {
    this.#knownFacts ??= callFacts(this.#call, this.#input.context);
    return this.#knownFacts;
  }

  get #fallbackWalk(): FallbackWalk {
    this.#walk ??= new FallbackWalk(this.#input.table.routes, async (options, position) =>
      entriesOf(await this.#choices([options], position, false)),
    );
    return this.#walk;
  }

  async build(): Promise<Plan> {
    if (!loadedModelData()) await loadModelData();
    const { request, choice } = this.#input;
    const { models, isBalanced, startAt = 0 } = request;
    const fallbacks = choice ? [...request.fallbacks, ...(await choice.fallbacks())] : request.fallbacks;
    let choices: Choice[] = [{ candidates: await this.#named(this.#call.model), weight: 1 }];
    this.#hasPolicy = true;
    for (const name of models) choices.push({ candidates: await this.#named(name), weight: 1 });
    if (isBalanced) choices = shuffle(choices);
    const all: Candidate[] = [];
    for (const { candidates } of choices) for (const candidate of candidates) all.push(candidate);
    for (const name of fallbacks) all.push(...asFallbacks(await this.#named(name)));

    const distinct = all.filter((candidate, index) => index === all.findIndex((each) => isSame(each, candidate)));
    if (startAt > 0 && startAt >= distinct.length) {
      const message = `trunkline.startAt: is ${startAt}, but the call has ${distinct.length} targets, counted from 0.`;
      throw new TrunklineError('invalid_request', message, { param: 'trunkline.startAt' });
    }
    const plan = {
      candidates: startAt > 0 ? distinct.slice(startAt) : distinct,
      policy: this.#policy,
      isRace: this.#isRace,
      excluded: this.#excluded,
      skipped: [],
      listed: this.#listed,
      unserved: this.#unserved,
      inputTokens: this.inputTokens,
    };
    return choice ? choice.complete(plan) : plan;
  }

  async #named(asked: string): Promise<Candidate[]> {
    const { table, access, choice } = this.#input;
    const found = choice ? choice.lookUp(asked) : lookUp(table, asked, access);
    const position = { asked, path: [], fallbackDepth: 0, policy: table.defaults };
    const isDirect = Array.isArray(found);
    if (isDirect) this.#checkSize(table.defaults);
    this.#walk = undefined;
    const entries = isDirect
      ? this.#candidatesOf(found, { model: asked }, position, true)
      : await this.#expand(found, position);
    const candidates = entries.every(isCandidate) ? entries : await this.#fallbackWalk.candidatesOf(entries);
    return choice ? choice.order(candidates) : candidates;
  }

  async #expand(route: Route, outer: Position): Promise<Entry[]> {
    const { table, request } = this.#input;
    const path = [...outer.path, route];
    const earlier = outer.path.indexOf(route);
    if (earlier >= outer.fallbackDepth) throw cycleError(path.map(({ name }) => name));
    // A fallback has led back to a route whose targets are already in the plan.
    if (earlier >= 0) return [];
    const options =
      typeof route.config === 'function' ? await this.#callRouteFunction(route, route.config) : route.config;
    const position = { ...outer, path, policy: layerPolicy(outer.policy, options) };
    const isOutermost = outer.path.length === 0 && !this.#hasPolicy;
    const strategy =
      (isOutermost ? request.policy?.strategy : undefined) ??
      options.strategy ??
      table.defaults.strategy ??
      (route.name === AUTO && !options.targets && !options.select && !options.rules ? 'cost' : 'priority');
    if (isOutermost) {
      this.#policy = layerPolicy(position.policy, request.policy);
      this.#isRace = strategy === 'race';
    }
    const closedBecause = this.#closedBecause(route, options);
    if (closedBecause) return this.#exclude(route.name, closedBecause);
    this.#checkSize(position.policy);

    const at = `routes.${route.name}`;
    const targets = options.rules ? await this.#targetsByRules(options, at) : options.targets;
    const areCompared = strategy !== 'priority' || options.select !== undefined;
    let choices =
      targets || route.name !== AUTO
        ? await this.#choices(targets ?? [], position, areCompared)
        : this.#allModels(position);
    if (options.select) choices = await selectChoices(options.select, choices, this.#facts, `${at}.select`);
    if (typeof strategy === 'function') {
      choices = await selectChoices(strategy, choices, this.#facts, `${at}.strategy`);
    } else if (choices.length > 1 && strategy !== 'priority') {
      const { context, isDryRun, store } = this.#input;
      const input = { route, call: this.#call, caller: context.caller, inputTokens: this.inputTokens, isDryRun };
      choices = issuerFirst(await STRATEGIES[strategy](choices, input), await withStashed(store, context, this.#call));
    }
    if (!targets) choices = choices.slice(0, MAX_AUTO_TARGETS);

    const { fallbacks } = options;
    return fallbacks ? [...entriesOf(choices), { route, fallbacks, position }] : entriesOf(choices);
  }

  async #callRouteFunction(route: Route, decide: Exclude<Route['config'], RouteOptions>): Promise<RouteOptions> {
    const answer = await decide(this.#call, this.#input.context);
    checkRoute(answer, `routes.${route.name}()`);
    const options = routeOptions(answer);
    this.#input.table.routes.check(route, options);
    return options;
  }

  /** Why the route is closed to this call, if it is. */
  #closedBecause({ name }: Route, { enabled, dialects }: RouteOptions): TrunklineError | undefined {
    if (enabled === false) return new TrunklineError('no_target', `The route '${name}' is switched off.`);
    if (!dialects || dialects.includes(this.#call.dialect ?? '')) return undefined;
    const message = `The route '${name}' takes only these client dialects: ${dialects.join(', ')}.`;
    return new TrunklineError('unsupported', message, { param: 'model' });
  }

  #checkSize({ maxInputTokens }: Policy): void {
    if (maxInputTokens === undefined || this.inputTokens() <= maxInputTokens) return;
    const message = `The input is about ${this.inputTokens()} tokens, over this route's limit of ${maxInputTokens}.`;
    throw new TrunklineError('context_overflow', message);
  }

  async #targetsByRules({ rules = [], targets }: RouteOptions, at: string): Promise<TargetConfig[] | undefined> {
    for (const [index, rule] of rules.entries()) {
      if (await holds(rule.when, this.#facts, `${at}.rules[${index}].when`)) return rule.targets;
    }
    return targets;
  }

  async #choices(targets: TargetConfig[], position: Position, areCompared: boolean): Promise<Choice[]> {
    const { routes } = this.#input.table;
    const route = position.path[position.path.length - 1] as Route;
    const choices: Choice[] = [];
    for (const config of targets) {
      const options = targetOptions(config);
      const { model, when, weight = 1 } = options;
      const isFilledIn = typeof model === 'string' && model.includes('*');
      // A name filled in for `*` resolves only to models, so that a caller cannot use it to reach another route.
      const found = isFilledIn
        ? routes.models(model.trim().split('*').join(position.asked))
        : routes.resolve(model, route);
      // The function of a route with a pattern can pass the caller's name on too.
      const isCallersChoice = isFilledIn || (typeof route.config === 'function' && route.name.includes('*'));
      if (Array.isArray(found) && found.length === 0 && !isCallersChoice && options.enabled !== false) {
        this.#unserved.push(model as string);
      }
      let entries: Entry[] = Array.isArray(found)
        ? this.#candidatesOf(found, options, position, isCallersChoice)
        : await this.#nested(found, options, position);
      // A route with no target of its own for this call is judged by its first fallback.
      if ((areCompared || when) && !entries.some(isCandidate)) entries = await this.#fallbackWalk.preview(entries);
      if (entries.length === 0) continue;
      const choice = { candidates: entries.filter(isCandidate), entries, weight };
      const facts = when && { ...this.#facts, target: await targetFacts(choice) };
      if (!when || !facts || (await holds(when, facts, `routes.${route.name}: when`))) choices.push(choice);
      else this.#exclude(facts.target.id, new TrunklineError('no_target', 'Its condition does not hold.'));
    }
    return choices;
  }

  #nested(route: Route, options: TargetOptions, position: Position): Entry[] | Promise<Entry[]> {
    if (options.enabled === false) return this.#exclude(route.name, switchedOff());
    return this.#expand(route, { ...position, policy: layerPolicy(position.policy, options) });
  }

  /** Every configured model, for `auto`. */
  #allModels(position: Position): Choice[] {
    const { routes, upstreams } = this.#input.table;
    const all = new Set([...routes.upstreamsOf(routes.all()), ...upstreams.listed()]);
    const usable = [...all].filter(({ provider }) => provider.isConfigured);
    return this.#candidatesOf(usable, { model: AUTO }, position).map((each) => ({ candidates: [each], weight: 1 }));
  }

  #candidatesOf(
    upstreams: Upstream[],
    options: TargetOptions,
    position: Position,
    isCallersChoice = false,
  ): Candidate[] {
    const { table, access, request, choice } = this.#input;
    const candidates: Candidate[] = [];
    for (const upstream of upstreams) {
      const isOff = options.enabled === false || !upstream.isEnabled;
      if (
        !mayUseUpstream(access.caller, upstream, table.upstreams) ||
        (isOff && table.isBarred?.(upstream.provider.name))
      ) {
        this.#exclude(upstream.id, new TrunklineError('forbidden', `This caller may not use ${upstream.id}.`));
      } else if (isOff) {
        this.#exclude(upstream.id, switchedOff());
      } else if (!choice || choice.allows(upstream, options)) {
        candidates.push({
          upstream,
          target: upstream.targetFor(this.#call, upstream.provider.aiSdk ? undefined : options.dialect),
          health: table.health.of(upstream),
          origin: this.#origin,
          policy: layerPolicy(layerPolicy(position.policy, options), request.policy),
          providerArgs: options.providerArgs,
          route: position.path[0]?.name,
          innerRoutes: position.path.length > 1 ? position.path.slice(1).map(({ name }) => name) : undefined,
          isCallersChoice,
          isFallback: false,
        });
      }
      this.#listed.push([upstream, candidates.find((candidate) => candidate.upstream === upstream)]);
    }
    return candidates;
  }

  #exclude(target: string, error: TrunklineError): [] {
    this.#excluded.push({ target, error });
    return [];
  }
}

function switchedOff(): TrunklineError {
  return new TrunklineError('no_target', 'It is switched off.');
}

function isSame(a: Candidate, b: Candidate): boolean {
  return a.target === b.target && a.providerArgs === b.providerArgs;
}

/** A loop is quicker than `flatMap`, and every call comes here. */
function entriesOf(choices: Choice[]): Entry[] {
  const all: Entry[] = [];
  for (const { entries, candidates } of choices) for (const entry of entries ?? candidates) all.push(entry);
  return all;
}

function asFallbacks(candidates: Candidate[]): Candidate[] {
  return candidates.map((candidate) => ({ ...candidate, isFallback: true }));
}

/** During a tool loop, puts first the provider that signed the loop's reasoning, since no other can read it. */
function issuerFirst(choices: Choice[], call: Call): Choice[] {
  const issuer = loopIssuer(call);
  const preferred = issuer && choices.find(({ candidates }) => candidates[0]?.target.provider === issuer.provider);
  return preferred ? [preferred, ...choices.filter((choice) => choice !== preferred)] : choices;
}

export function createPlan(input: PlanInput): Promise<Plan> {
  return new Planner(input).build();
}
