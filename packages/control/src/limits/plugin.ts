import type { Attempt, AttemptDecision, CallContext } from '@trunkline/provider';
import {
  Attached,
  type ExtendedPlugin,
  logMisconfiguration,
  type MaybePromise,
  Quote,
  ratesOf,
  TrunklineError,
} from '@trunkline/provider/internal';
import { assertUsable, isKeyId, type StoredKey, storeKeyOf } from '../auth/key.ts';
import type { ReadCache } from '../auth/read-cache.ts';
import { askLimiter } from '../base/limiter.ts';
import { MINUTE_MS } from '../base/time.ts';
import type { Rule } from '../contracts/index.ts';
import { admit, type LimitServices, OTHER_PLAN, type Refusal } from './admit.ts';
import { batchReservations } from './batch-reservations.ts';
import { CallAccount } from './call-account.ts';
import { customerOfCaller } from './caller-customer.ts';
import { CustomerCall, knownCustomers } from './customer-call.ts';
import { refusalRecorder } from './early-refusals.ts';
import { fixedQuote } from './fixed-quote.ts';
import { hasPolicies, storeMisconfiguration } from './memory-warning.ts';
import { planlessMisconfiguration } from './planless-warning.ts';
import { unpriced } from './refusal.ts';
import { type AttemptReservation, newReservation } from './reservation.ts';
import { callerRules, isBudget, subjectRules } from './rules.ts';
import { admitCount } from './token-counts.ts';

export function controlPlugin(services: LimitServices, keys: ReadCache<StoredKey>): ExtendedPlugin {
  const { settings, settler, sweeper } = services;
  const accounts = new Attached<CallContext, CallAccount>();
  const keysOfCalls = new Attached<CallContext, StoredKey>();
  const known = knownCustomers();
  const wrongStore = storeMisconfiguration(settings);
  if (wrongStore && hasPolicies(settings)) logMisconfiguration(wrongStore);

  function accountOf(context: CallContext): CallAccount {
    let account = accounts.get(context);
    if (!account) {
      account = new CallAccount(context, keysOfCalls.get(context)?.key, settings, known);
      accounts.set(context, account);
    }
    return account;
  }

  /** A key's limits and revocation apply to in-process calls through `trunkline.as({ id })` too. */
  function checkKey(context: CallContext): MaybePromise<void> {
    const id = context.caller?.id;
    if (id === undefined || !isKeyId(id)) return;
    const use = (stored: StoredKey | undefined): void => {
      if (!stored) throw new TrunklineError('invalid_key', `The caller's id, ${id}, names no key in this store.`);
      keysOfCalls.set(context, stored);
      assertUsable(stored.key);
    };
    const stored = keys.get(storeKeyOf(id));
    return stored instanceof Promise ? stored.then(use) : use(stored);
  }

  function rulesFor(attempt: Attempt, context: CallContext, account: CallAccount, now: number): Rule[] {
    const { call, target, route, innerRoutes } = attempt;
    // An app that comes from Vercel's AI Gateway names its users there, and has no callers.
    const caller = context.caller ?? (context.gatewayOptions && {});
    const ofCall = caller ? callerRules(settings, caller, account.key, call.user, now) : [];
    if (account.customer) ofCall.push(...account.customer.limitRules(now));
    ofCall.push(...subjectRules(settings, 'route', context.route, now, account.place));
    for (const other of innerRoutes ? [route, ...innerRoutes] : [route]) {
      if (other !== context.route) ofCall.push(...subjectRules(settings, 'route', other, now, account.place));
    }
    return [
      ...ofCall.filter(({ key }) => !account.isCountedBy(key)),
      ...subjectRules(settings, 'provider', target.provider, now, account.place),
      ...subjectRules(settings, 'target', target.id, now, account.place),
    ];
  }

  async function quoteFor(
    attempt: Attempt,
    context: CallContext,
    budgets: Rule[],
  ): Promise<AttemptReservation['quote']> {
    const { call, target, countInput } = attempt;
    const listed = attempt.bound ? undefined : ratesOf(target);
    const rates = listed instanceof Promise ? await listed : listed;
    if (!rates) return fixedQuote(attempt);
    const header = (name: string): string | undefined => context.header(name);
    const quote = new Quote({ call, target, countInput, header }, rates, settings.minOutputTokens);
    const looking = quote.lookAtMedia(Math.min(...budgets.map(({ limit, markup = 1 }) => limit / markup)));
    if (looking) await looking;
    return quote;
  }

  /** A reply that a cache has costs nothing, so only a customer's plan can refuse it. */
  async function tryReserving(
    attempt: Attempt,
    context: CallContext,
    account: CallAccount,
    isCached: boolean,
  ): Promise<Refusal | AttemptReservation | typeof OTHER_PLAN> {
    const { target, route } = attempt;
    const { customer } = account;
    const forbidden = customer?.refusalOf(route, context.operation);
    if (forbidden) return { error: forbidden, upstream: false };
    const at = Date.now();
    const rules = isCached ? [] : rulesFor(attempt, context, account, at);
    if (customer) rules.push(...customer.balanceRules(customer.isMessage(attempt.call, context.operation), at));
    if (wrongStore && rules.length > 0) context.report(wrongStore);
    const budgets = isCached ? [] : rules.filter(isBudget);
    const quote = budgets.length > 0 ? await quoteFor(attempt, context, budgets) : undefined;
    if (budgets.length > 0 && !quote) return { error: unpriced(target.id, context.operation), upstream: true };
    const reservation = newReservation(target, rules, quote, at);
    return (rules.length > 0 && (await admit(reservation, attempt, context, account, services))) || reservation;
  }

  async function reserve(
    attempt: Attempt,
    context: CallContext,
    isCached = false,
  ): Promise<AttemptDecision | undefined> {
    const account = accountOf(context);
    const { customer } = account;
    let outcome = await tryReserving(attempt, context, account, isCached);
    // A refusal that did not come from the store may rest on a plan that the customer no longer has.
    if (outcome === OTHER_PLAN || ('error' in outcome && (await customer?.read()))) {
      outcome = (await tryReserving(attempt, context, account, isCached)) as Refusal | AttemptReservation;
    }
    customer?.reportMissingPlan(context);
    if ('error' in outcome) {
      // Once a call is under way, what does not fit this target may fit the next.
      if (outcome.upstream || attempt.innerRoutes || attempt.route !== context.route || account.hasBegun)
        return { skip: outcome.error };
      throw outcome.error;
    }
    account.open(attempt, outcome);
    const { quote } = outcome;
    return quote && { call: quote.limitedCall(context.warn), reservedNanos: quote.nanos };
  }

  return {
    name: 'control',
    trunklineExtension: {
      logsRequests: settings.usage.prompts,
      onRefusal: refusalRecorder(services, keys),
      reservations: batchReservations(services, accountOf),
      pricing: {
        isCustomer(caller) {
          const customer = customerOfCaller(settings, keys, caller);
          return customer instanceof Promise ? customer.then(Boolean) : customer !== undefined;
        },
        priceOf: (context, attempts) => accounts.get(context)?.customer?.priceOf(attempts),
        async planIncludes(caller) {
          const found = await customerOfCaller(settings, keys, caller);
          const customer = found && new CustomerCall(found.id, found.tenant, settings, known);
          await customer?.read();
          return (route) => {
            const refusal = customer?.refusalOf(route);
            if (refusal && refusal.code !== 'forbidden') throw refusal;
            return !refusal;
          };
        },
      },
      reserveAnswer(attempt, context) {
        const account = accountOf(context);
        return account.customer && account.inTurn(() => reserve(attempt, context, true));
      },
      mayCountTokens(attempt, context) {
        const account = accountOf(context);
        return admitCount(rulesFor(attempt, context, account, Date.now()), attempt, context, account, services);
      },
    },
    authorize(call, context) {
      const planless = planlessMisconfiguration(settings, context.caller);
      if (planless) context.report(planless);
      const checking = checkKey(context);
      const { ratelimit } = settings;
      if (!ratelimit) return checking;
      return Promise.resolve(checking).then(() => {
        const [limiter, identifier] =
          'by' in ratelimit ? [ratelimit.limiter, ratelimit.by(context)] : [ratelimit, context.caller?.id];
        if (identifier !== undefined)
          return askLimiter(limiter, identifier, settings, { dialect: call.dialect, context });
      });
    },
    reserve(attempt, context) {
      return accountOf(context).inTurn(() => reserve(attempt, context));
    },
    afterAttempt(result, attempt, context) {
      const account = accountOf(context);
      account.end(attempt, result);
      const settling = account.settleLosers(settler);
      if (settling) context.defer(settling);
    },
    onFinish(record, context) {
      const settling = settler.settle(accountOf(context).finish(record));
      context.defer(context.hasWaitUntil ? settling.then(settler.outlastOutage) : settling);
      const sweeping = sweeper.sweepEvery(MINUTE_MS);
      if (sweeping) context.defer(sweeping);
    },
  };
}
