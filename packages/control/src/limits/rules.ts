import type { Caller } from '@trunkline/provider';
import { BoundedMap } from '@trunkline/provider/internal';
import type { Key } from '../auth/key.ts';
import { DAY_MS, MINUTE_MS, periodAt } from '../base/time.ts';
import type { Limits, Place, Plan, Policies, Policy, Rule, Settings, Subject } from '../contracts/index.ts';
import { priceOf } from '../customers/plans.ts';

const LIMITS: [name: keyof Limits, unit: Rule['unit'], windowMs?: number][] = [
  ['requestsPerMinute', 'requests', MINUTE_MS],
  ['requestsPerDay', 'requests', DAY_MS],
  ['tokensPerMinute', 'tokens', MINUTE_MS],
  ['tokensPerDay', 'tokens', DAY_MS],
  ['concurrentCalls', 'calls'],
];

const MAX_NAME_LENGTH = 256;

/** Every period starts at a UTC midnight, so built rules are valid for the rest of the day. */
const built = new BoundedMap<{ policy: Policy; day: number; rules: Rule[] }>();

/** A provider's and a target's rules count attempts, and send a call on to the next target. */
export function isUpstream({ subject }: Rule): boolean {
  return subject.type === 'provider' || subject.type === 'target';
}

/** Whether a call must reserve the most that it could cost. */
export function isBudget({ unit, balance }: Rule): boolean {
  return unit === 'nanos' || balance?.allowance !== undefined;
}

/** A cost as a budget counts it. */
export function inUnitOf({ markup = 1 }: Rule, costNanos: number): number {
  return priceOf(costNanos, markup);
}

function policyIn(policies: Policies | undefined, name: string | undefined): Policy | undefined {
  if (!policies || name === undefined) return undefined;
  return Object.hasOwn(policies, name) ? policies[name] : policies['*'];
}

/** `owner` keeps apart subjects of the same name, such as two tenants' users. */
function rulesOf(policy: Policy | undefined, subject: Subject, now: number, owner = ''): Rule[] {
  if (!policy) return [];
  const name = `${subject.type} ${owner.length} ${owner}${subject.name}`;
  const day = Math.floor(now / DAY_MS);
  const known = built.get(name);
  if (known?.policy === policy && known.day === day) return known.rules;
  // A database's numeric id passes for a `user` or a `tenant` in JavaScript.
  const rules = build(policy, { ...subject, name: String(subject.name) }, now, owner);
  built.set(name, { policy, day, rules });
  return rules;
}

function build(policy: Policy, subject: Subject, now: number, owner: string): Rule[] {
  const stem = `meter:${subject.type}:${JSON.stringify([owner, subject.name.slice(0, MAX_NAME_LENGTH * 4)])}`;
  const rules: Rule[] = [];
  for (const [name, unit, windowMs] of LIMITS) {
    const limit = policy.limits?.[name];
    if (limit === undefined) continue;
    rules.push({ subject, unit, limit, key: `${stem}:${name}`, windowMs, ttlMs: (windowMs ?? DAY_MS) + MINUTE_MS });
  }
  for (const { usd, period } of Array.isArray(policy.budget) ? policy.budget : policy.budget ? [policy.budget] : []) {
    // The period is in the meter's name, so no job has to reset it.
    const { start, end } = periodAt(period, now);
    const ttlMs = end === Infinity ? undefined : end - now + DAY_MS;
    const key = `${stem}:${period}:${start / DAY_MS}`;
    rules.push({ subject, unit: 'nanos', limit: Math.round(usd * 1e9), key, ttlMs, period, endsAt: end });
  }
  return rules;
}

/** A plan's rate limits. Their meters are the customer's, so a change of plan keeps what they have counted. */
export function planRules(plan: Plan, customer: string, tenant: string | undefined, now: number): Rule[] {
  return plan.limits ? rulesOf(plan, { type: 'customer', name: customer }, now, `tenant ${tenant ?? ''}`) : [];
}

export function keyRules(key: Key, now: number): Rule[] {
  return rulesOf(key, { type: 'key', name: key.id }, now);
}

export function subjectRules(
  settings: Settings,
  type: Exclude<Subject['type'], 'key' | 'user' | 'customer'>,
  name: string | undefined,
  now: number,
  place: Place = {},
): Rule[] {
  if (name === undefined) return [];
  const policy = policyIn(settings[`${type}s`], name);
  const stored = settings.stored?.subject(type, name, place);
  const rules = policy ? rulesOf(policy, { type, name }, now, stored?.owner) : [];
  // A stored policy applies beside the policy in code, so storing one can only tighten the limits.
  return stored?.policy ? [...rules, ...rulesOf(stored.policy, { type, name }, now, `stored ${stored.owner}`)] : rules;
}

/**
 * The rules of a key or caller, its end user and its tenant. A `user` that only the request's body names is counted
 * under this caller alone, so that nobody can spend someone else's allowance or pick a more generous one.
 */
export function callerRules(
  settings: Settings,
  caller: Partial<Caller>,
  key: Key | undefined,
  bodyUser: string | undefined,
  now: number,
): Rule[] {
  const tenant = caller.tenant ?? key?.tenant;
  const rules = [...(key ? keyRules(key, now) : subjectRules(settings, 'caller', caller.id, now))];
  const user = caller.user ?? bodyUser?.slice(0, MAX_NAME_LENGTH);
  if (user) {
    const trusted = caller.user !== undefined && !key?.perUser;
    const policy = trusted ? policyIn(settings.users, user) : (key?.perUser ?? settings.users?.['*']);
    rules.push(
      ...rulesOf(
        policy,
        { type: 'user', name: user },
        now,
        trusted ? `tenant ${tenant ?? ''}` : `caller ${caller.id ?? ''}`,
      ),
    );
  }
  rules.push(...subjectRules(settings, 'tenant', tenant, now));
  return rules;
}
