import { bodyWithin, closingConnection } from '@trunkline/provider/internal';
import type Stripe from 'stripe';
import * as z from 'zod/v4';
import { callback, checked, MAX_USD, name, word } from '../base/check.ts';
import type { Control } from '../create-control.ts';
import { syncPurchase, syncReturns } from './purchases.ts';
import { checkPlanNames, idOf, settingsBehind, stripeClient } from './shared.ts';
import { syncSubscriptions } from './subscriptions.ts';
import type { SyncContext } from './sync-context.ts';
import type { StripeSync, StripeSyncOptions } from './types.ts';

const WHERE = 'createStripeSync';
const MAX_BODY_BYTES = 2 * 1024 * 1024;
const SECRET = "expected the endpoint's signing secret, which starts with whsec_";

const syncOptions = z
  .strictObject({
    stripe: stripeClient,
    webhookSecret: z.string(SECRET).trim().startsWith('whsec_', SECRET),
    customerOf: callback<StripeSyncOptions['customerOf']>(),
    plans: z.record(name, name.nullable()).optional(),
    statuses: z
      .array(word(['active', 'trialing', 'past_due', 'unpaid', 'paused', 'incomplete']))
      .min(1)
      .optional(),
    credit: z
      .union([z.record(name, z.number().min(0).max(MAX_USD)), callback<StripeSyncOptions['credit']>()])
      .optional(),
  })
  .refine(({ plans, credit }) => plans ?? credit, 'give `plans`, `credit` or both');

async function syncCheckout(context: SyncContext, sessionId: string): Promise<void> {
  const session = await context.stripe.checkout.sessions.retrieve(sessionId);
  const stripeId = idOf(session.customer);
  if (session.mode === 'payment') await syncPurchase(context, session);
  if (session.mode === 'subscription' && stripeId) await syncSubscriptions(context, stripeId);
}

/** An event says only what to read from Stripe, so neither its age nor its API version matters. */
async function apply(context: SyncContext, { type, account, data }: Stripe.Event): Promise<void> {
  // A connected account's customers are not the app's.
  if (account) return;
  const object = data.object as { id: string; customer?: string | null; payment_intent?: string | null };
  if (type.startsWith('customer.subscription.')) {
    if (object.customer) await syncSubscriptions(context, object.customer);
  } else if (type === 'checkout.session.completed' || type === 'checkout.session.async_payment_succeeded') {
    await syncCheckout(context, object.id);
  } else if (/^(refund\.|charge\.(refund|dispute\.))/.test(type) && object.payment_intent) {
    await syncReturns(context, object.payment_intent);
  }
}

const refusal = (status: number, error: string): Response => Response.json({ error }, { status });

async function webhook(context: SyncContext, secret: string, request: Request): Promise<Response> {
  let event: Stripe.Event;
  try {
    const body = await bodyWithin(request, MAX_BODY_BYTES);
    if (!body) return closingConnection(refusal(413, 'The body is over 2 MiB.'));
    const signature = request.headers.get('stripe-signature') ?? '';
    event = await context.stripe.webhooks.constructEventAsync(new TextDecoder().decode(body), signature, secret);
  } catch {
    // The client's error describes the secret and holds the body.
    return refusal(400, 'This is not a snapshot event with a valid, recent signature.');
  }
  try {
    await apply(context, event);
    return Response.json({ received: true });
  } catch (error) {
    context.settings.onError(error);
    return refusal(500, 'The event was not applied. Send it again.');
  }
}

/**
 * Keeps customers' plans and credit in step with Stripe's subscriptions, checkouts, refunds and disputes.
 *
 * @example
 * const sync = createStripeSync(control, { stripe, webhookSecret, customerOf, plans: { pro_monthly: 'pro' } });
 * export const POST = sync.webhook;
 */
export function createStripeSync(control: Control, options: StripeSyncOptions): StripeSync {
  const settings = settingsBehind(control, WHERE);
  const parsed = checked(syncOptions, options, WHERE, 'configuration');
  const planNames = Object.values(parsed.plans ?? {}).flatMap((plan) => plan ?? []);
  // Stored plans come and go. An event for one that is missing fails, and Stripe sends it again.
  if (!settings.stored) checkPlanNames(settings, planNames, WHERE);
  const context: SyncContext = { ...parsed, settings, customers: control.customers };
  // Without an id, Stripe would list every customer's subscriptions.
  return {
    webhook: (request) => webhook(context, parsed.webhookSecret, request),
    subscriptions: async (id) =>
      syncSubscriptions(context, checked(name, id, "subscriptions: the Stripe customer's id")),
    checkout: async (id) => syncCheckout(context, checked(name, id, "checkout: the session's id")),
  };
}
