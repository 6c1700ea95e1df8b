import type { ControlOptions } from '@trunkline/control';
import type { Caller } from '@trunkline/provider/v4';
import { DEMO_PROVIDERS } from '../demo.ts';
import { dollarSetting } from '../settings.ts';

/** What the product sells. An allowance counts price, which is cost times the markup. */
export const PLANS = {
  free: {
    messages: { count: 5, period: 'day' },
    allowance: { usd: 0.5, period: 'month' },
    markup: 1.5,
    limits: { concurrentCalls: 3 },
  },
  pro: {
    messages: { count: 200, period: 'day' },
    allowance: { usd: 20, period: 'month' },
    markup: 1.5,
    limits: { concurrentCalls: 3 },
  },
} satisfies ControlOptions['plans'];

/** All visitors are users of this one caller, so its policy bounds them together. */
export const VISITORS = 'visitors';

/** Even a scripted answer takes room in the store. */
const VISITORS_REQUESTS_PER_DAY = 1000;

/** What all visitors together may cost the owner in a month. Without it they reach no real model. */
const visitorsBudget = (): number | undefined => dollarSetting('TRUNKLINE_VISITORS_USD_PER_MONTH');

export const visitorsRoute = (): string => (visitorsBudget() ? 'smart' : 'demo-chat');

/** A plan cannot protect the owner here: anyone gets a new one by clearing cookies, and Pro by pressing a button. */
export function planOptions(): Pick<ControlOptions, 'plans' | 'defaultPlan' | 'callers'> {
  const usd = visitorsBudget();
  const limits = { requestsPerDay: VISITORS_REQUESTS_PER_DAY };
  return {
    plans: PLANS,
    defaultPlan: 'free',
    callers: {
      [VISITORS]: { limits, budget: usd ? { usd, period: 'month' } : undefined },
      // The caller of /api/chat, which reaches only scripted models and so needs no plan.
      visitor: {},
    },
  };
}

export function visitorAsCaller(user: string): Caller {
  const scopes = { routes: [visitorsRoute(), 'demo'], providers: visitorsBudget() ? undefined : DEMO_PROVIDERS };
  return { id: VISITORS, user, scopes };
}
