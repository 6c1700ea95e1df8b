import { TrunklineError } from '@trunkline/provider/internal';
import type Stripe from 'stripe';
import type * as z from 'zod/v4';
import { having } from '../base/check.ts';
import type { Settings } from '../contracts/index.ts';
import { type Control, partsOf } from '../create-control.ts';
import { findPlan, unknownPlan } from '../customers/plans.ts';

export const stripeClient: z.ZodType<Stripe> = having('getApiField', 'a client, such as `new Stripe(secretKey)`');

/** The most that Stripe gives in one page of a list. */
export const PAGE = { limit: 100 } as const;
/** Far more than a customer's subscriptions or a payment's refunds. The client would page without end. */
const MAX_ITEMS = 10_000;

export function settingsBehind(control: Control, where: string): Settings {
  const parts = partsOf.get(control);
  if (parts) return parts.settings;
  throw new TrunklineError('configuration', `${where}: the first argument must be what createControl returned.`);
}

/** Refuses a name that no plan has. With stored plans, wait for `stored.ready()` first. */
export function checkPlanNames(settings: Settings, names: string[], where: string): void {
  const plans = { ...settings.stored?.everyPlan(), ...settings.plans };
  const unknown = names.find((name) => !findPlan(plans, name));
  if (unknown === undefined) return;
  throw new TrunklineError('configuration', unknownPlan(plans, unknown, where, 'plans').message, { param: 'plans' });
}

export async function everyItem<Item>(list: AsyncIterable<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of list) {
    if (items.push(item) > MAX_ITEMS)
      throw new TrunklineError('upstream_invalid', `Stripe: a list has over ${MAX_ITEMS} items.`);
  }
  return items;
}

/** Stripe gives a related object as its id, unless it was expanded. */
export function idOf(related: string | { id: string } | null | undefined): string | undefined {
  return typeof related === 'string' ? related : related?.id;
}

/** What the owner may call a price, from the most exact name to the least. */
function namesOf(price: Stripe.Price | null): string[] {
  return price ? [price.id, price.lookup_key, idOf(price.product)].flatMap((name) => name ?? []) : [];
}

export function listedName(table: Record<string, unknown>, price: Stripe.Price | null): string | undefined {
  return namesOf(price).find((name) => Object.hasOwn(table, name));
}
