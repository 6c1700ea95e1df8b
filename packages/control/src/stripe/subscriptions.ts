import type Stripe from 'stripe';
import { iso } from '../base/time.ts';
import { everyItem, listedName, PAGE } from './shared.ts';
import { findCustomer, report, type SyncContext, untilInStep } from './sync-context.ts';

const STATUSES = ['active', 'trialing', 'past_due'];

interface Subscribed {
  plan: string;
  anchor: string;
}

const anchorOf = (subscription: Stripe.Subscription): string => iso(subscription.billing_cycle_anchor * 1000);

/** The first listed plan that a subscription gives. Between equals the oldest counts, so that the anchor stays. */
function bestOf(subscriptions: Stripe.Subscription[], plans: Record<string, string | null>): Subscribed | undefined {
  const oldestFirst = subscriptions.toSorted((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1));
  for (const [listed, plan] of Object.entries(plans)) {
    const found = oldestFirst.find(({ items }) => items.data.some(({ price }) => listedName(plans, price) === listed));
    if (plan && found) return { plan, anchor: anchorOf(found) };
  }
  return undefined;
}

const isSame = (a: string | null | undefined, b: string | undefined): boolean => a?.toLowerCase() === b?.toLowerCase();

/** Gives a customer the plan and the anchor that their subscriptions have now. */
export async function syncSubscriptions(context: SyncContext, stripeId: string): Promise<void> {
  const { stripe, customers, plans } = context;
  if (!plans) return;
  const statuses: string[] = context.statuses ?? STATUSES;
  const customer = await findCustomer(context, stripeId);
  let unlisted: Stripe.Subscription[] = [];

  await untilInStep(async () => {
    // Without a status, Stripe lists all that are not cancelled.
    const all = await everyItem(stripe.subscriptions.list({ customer: stripeId, ...PAGE }));
    const live = all.filter(({ status }) => statuses.includes(status));
    unlisted = live.filter(({ items }) => !items.data.some(({ price }) => listedName(plans, price)));
    const best = bestOf(live, plans);
    if (!customer) {
      if (best) report(context, `\`customerOf\` knows no ${stripeId}, so nobody was given the plan "${best.plan}".`);
      return false;
    }
    const { id, tenant } = customer;
    const now = await customers.get(id, { tenant });
    if (best && isSame(best.plan, now?.plan) && best.anchor === now?.anchor) return false;
    // A plan that no price gives was set by the app, and stays. Nor is a record made for a customer who was erased.
    if (!best && !(now?.plan && Object.values(plans).some((plan) => isSame(plan, now.plan)))) return false;
    // The subscription that gave the plan is still paid for, though its lookup key may have moved to a new price.
    if (!best && unlisted.some((each) => anchorOf(each) === now?.anchor)) return false;
    await customers.set(id, { tenant, plan: best?.plan ?? null, anchor: best?.anchor ?? null });
    return true;
  });

  for (const { id, items } of unlisted) {
    const prices = items.data.map(({ price }) => price.id).join(', ');
    report(context, `\`plans\` lists no price of ${id} (${prices}). Add one, with \`null\` if it gives no plan.`);
  }
}
