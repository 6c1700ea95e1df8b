import { TrunklineError, unknownName } from '@trunkline/provider/internal';
import type Stripe from 'stripe';
import { sleep } from '../base/time.ts';
import type { FeedItem } from '../usage/feed-items.ts';
import { everyItem, PAGE } from './shared.ts';

export const REQUEST_TIMEOUT_MS = 10_000;
const MAX_TRIES = 5;
/** The client does not retry a 429, and its own retries know nothing of a run's time limit. */
const ONE_TRY = { maxNetworkRetries: 0, timeout: REQUEST_TIMEOUT_MS };

interface Failure {
  type?: string;
  statusCode?: number;
  code?: string;
  message: string;
}

/** Whether Stripe may have done what was asked although the request failed. */
const isInDoubt = ({ type, statusCode = 0 }: Failure): boolean =>
  statusCode >= 500 || type === 'StripeConnectionError' || (type === 'StripeAPIError' && statusCode === 0);

const isPassing = (failure: Failure): boolean =>
  isInDoubt(failure) || failure.type === 'StripeRateLimitError' || failure.statusCode === 409;

async function withRetries<Result>(deadline: number, request: () => Promise<Result>): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await request();
    } catch (error) {
      const waitMs = 100 * 2 ** tries * (0.5 + Math.random());
      if (!isPassing(error as Failure) || tries === MAX_TRIES || Date.now() + waitMs >= deadline) throw error;
      await sleep(waitMs);
    }
  }
}

/**
 * Stripe answers 200 to an event for a meter or a customer that it does not have, and drops it later, so both are
 * looked up first: https://docs.stripe.com/billing/subscriptions/usage-based/recording-usage-api
 */
export async function findMeter(stripe: Stripe, eventName: string, deadline: number): Promise<Stripe.Billing.Meter> {
  const list = () => everyItem(stripe.billing.meters.list({ status: 'active', ...PAGE }, ONE_TRY));
  const meters = await withRetries(deadline, list);
  const meter = meters.find((each) => each.event_name === eventName);
  if (meter?.default_aggregation.formula === 'sum' && !meter.event_time_window) return meter;
  const names = meters.map((each) => each.event_name);
  const missing = names.length > 0 ? unknownName('active meter', eventName, names) : 'Stripe has no active meter.';
  const why = meter ? 'this meter would not add the prices up. Create one that sums raw events.' : missing;
  throw new TrunklineError('configuration', `createStripeMeter: \`eventName\`: ${why}`, { param: 'eventName' });
}

export async function customerExists(stripe: Stripe, id: string, deadline: number): Promise<boolean> {
  try {
    return !(await withRetries(deadline, () => stripe.customers.retrieve(id, {}, ONE_TRY))).deleted;
  } catch (error) {
    if ((error as Failure).code === 'resource_missing') return false;
    throw error;
  }
}

export interface EventRequest {
  stripe: Stripe;
  meter: Stripe.Billing.Meter;
  deadline: number;
  /** Called for each failed try that Stripe may have counted. */
  onDoubt(): void;
}

/** Resolves to nothing once Stripe has the item, or to its reason for refusing this item. */
export async function sendEvent(
  { stripe, meter, deadline, onDoubt }: EventRequest,
  item: FeedItem,
  stripeId: string,
): Promise<string | undefined> {
  const event = {
    event_name: meter.event_name,
    identifier: item.id,
    // Not the call's start: a batch may have begun in a period whose invoice is final.
    timestamp: Math.floor(Math.min(Date.parse(item.at), Date.now()) / 1000),
    payload: {
      [meter.customer_mapping.event_payload_key]: stripeId,
      [meter.value_settings.event_payload_key]: String(Math.round(item.priceUsd * 1e9)),
    },
  };
  const create = (): Promise<unknown> =>
    stripe.billing.meterEvents.create(event, ONE_TRY).catch((error: Failure) => {
      if (isInDoubt(error)) onDoubt();
      throw error;
    });
  try {
    await withRetries(deadline, create);
    return undefined;
  } catch (error) {
    const { type, statusCode, code, message } = error as Failure;
    if (type !== 'StripeInvalidRequestError' || statusCode !== 400) throw error;
    // Version 1 of the API gives a repeated identifier no code.
    if (code === 'duplicate_meter_event' || /already exists with identifier/i.test(message)) return undefined;
    // What is wrong with the meter is wrong for every item, and must stop the run rather than skip them all.
    if (['archived_meter', 'no_meter', 'missing_dimension_payload_keys'].includes(code ?? '')) throw error;
    await findMeter(stripe, meter.event_name, deadline);
    return message;
  }
}
