import type { Write } from '@trunkline/provider/internal';
import { DAY_MS, iso, sleep } from '../base/time.ts';
import type { Alert, Settings, Webhook } from '../contracts/index.ts';
import { fromStored, toStored } from '../records/versioned.ts';
import { post } from './webhook.ts';

/** How the latest sending of an alert to one webhook ended. */
export interface Delivery {
  /** Whether the webhook is the one in the app's code, or the one in the stored settings. */
  webhook: 'code' | 'stored';
  /** A webhook's path is often its secret, so only the host is named. */
  host: string;
  at: string;
  delivered: boolean;
  /** Why not. */
  error?: string;
}

const RETRY_AFTER_MS = [250, 1000];
/** As long as the alerts themselves. */
const KEPT_MS = 400 * DAY_MS;
const SOURCES = ['code', 'stored'] as const;
/** In the place of an alert's id. */
const LATEST = 'latest';

const deliveryKey = (source: Webhook['source'], alertId: string): string => `delivery:${source}:${alertId}`;

export function webhooksOf({ alerts, fetch, stored }: Settings): Webhook[] {
  const given = alerts?.webhook;
  const inCode: Webhook | undefined = given && { source: 'code', url: given.url, secret: () => given.secret, fetch };
  return [inCode, stored?.webhook()].filter((webhook) => webhook !== undefined);
}

async function deliverTo(webhook: Webhook, alert: Alert, pauses: number[]): Promise<Delivery> {
  let error = await post(webhook, alert);
  for (const pause of pauses) {
    if (!error) break;
    await sleep(pause);
    error = await post(webhook, alert);
  }
  return { webhook: webhook.source, host: new URL(webhook.url).host, at: iso(Date.now()), delivered: !error, error };
}

/** Sends an alert to each webhook, and keeps the outcome for the admin API. Someone who is waiting gets a single try. */
export function deliver(settings: Settings, alert: Alert, { once }: { once?: boolean } = {}): Promise<Delivery[]> {
  const deliveries = webhooksOf(settings).map(async (webhook) => {
    const delivery = await deliverTo(webhook, alert, once ? [] : RETRY_AFTER_MS);
    const value = toStored(delivery);
    const writes = (alert.test ? [LATEST] : [LATEST, alert.id]).map(
      (id): Write => ({ type: 'set', key: deliveryKey(webhook.source, id), value, ttlMs: KEPT_MS }),
    );
    if (settings.stored) await settings.store.write(writes).catch(settings.onError);
    return delivery;
  });
  return Promise.all(deliveries);
}

/** For each alert, its deliveries. */
export async function deliveriesOf({ store }: Settings, alertIds: string[]): Promise<Delivery[][]> {
  const texts = await store.get(alertIds.flatMap((id) => SOURCES.map((source) => deliveryKey(source, id))));
  return alertIds.map((_, i) =>
    texts
      .slice(i * SOURCES.length, (i + 1) * SOURCES.length)
      .flatMap((text) => (text ? fromStored<Delivery>(text) : [])),
  );
}

export interface WebhookStatus {
  source: Delivery['webhook'];
  host: string;
  /** Its latest delivery, of an alert or of a test. */
  latest?: Delivery;
}

export async function webhookStatuses(settings: Settings): Promise<WebhookStatus[]> {
  const [deliveries = []] = await deliveriesOf(settings, [LATEST]);
  return webhooksOf(settings).map(({ source, url }) => {
    const { host } = new URL(url);
    return { source, host, latest: deliveries.find((each) => each.webhook === source && each.host === host) };
  });
}
