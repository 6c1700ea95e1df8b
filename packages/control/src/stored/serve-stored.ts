import type { Caller } from '@trunkline/provider';
import type { Engine, EngineSource, MaybePromise } from '@trunkline/provider/internal';
import { checkTenant } from '../auth/check-tenant.ts';
import { isKeyId, placeOf, type StoredKey, storeKeyOf } from '../auth/key.ts';
import type { ReadCache } from '../auth/read-cache.ts';
import type { Place, Plan, Settings, StoredSettings } from '../contracts/index.ts';
import { appendTo } from '../records/logs.ts';
import type { ConfigRepository } from './config-repository.ts';
import { placeKey, providerOf } from './entry.ts';
import type { Outbound } from './outbound.ts';
import { storedPlans } from './plans.ts';
import type { Snapshot } from './snapshot.ts';
import type { Vault } from './vault.ts';

export const ALERTS = { kind: 'alerts', name: 'settings' } as const;

export const webhookPurpose = (url: string): string => `webhook ${url}`;

/** Puts the stored configuration behind calls, limits and alerts. */
export function serveStored(
  { settings, storedKeys }: { settings: Settings; storedKeys: ReadCache<StoredKey> },
  config: ConfigRepository,
  vault: Vault,
  outbound: Outbound,
): StoredSettings {
  function placeFor(caller: Caller | undefined): MaybePromise<Place> {
    checkTenant(caller);
    const stored = caller && isKeyId(caller.id) ? storedKeys.get(storeKeyOf(caller.id)) : undefined;
    return stored instanceof Promise ? stored.then((read) => placeOf(caller, read?.key)) : placeOf(caller, stored?.key);
  }

  function sourceFor(base: Engine): EngineSource {
    const source = (caller: Caller | undefined): MaybePromise<Engine> => {
      const [snapshot, place] = [config.current(), placeFor(caller)];
      if (!(snapshot instanceof Promise || place instanceof Promise)) return snapshot.view(base, place).engine;
      return Promise.all([snapshot, place]).then(([loaded, found]) => loaded.view(base, found).engine);
    };
    const known = (caller: Caller | undefined): Engine => {
      const engine = source(caller);
      if (!(engine instanceof Promise)) return engine;
      engine.catch(() => {});
      return config.known.view(base, placeOf(caller, undefined)).engine;
    };
    return Object.assign(source, { known });
  }

  const plansByTenant = new WeakMap<Snapshot, Map<string | undefined, Record<string, Plan>>>();

  function plans(given: string | undefined): Record<string, Plan> | undefined {
    const { known } = config;
    if (!known.hasPlans) return undefined;
    // Callers may name any tenant, and only a stored one can have plans of its own.
    const tenant = known.tenant(given)?.name;
    const all = plansByTenant.get(known) ?? new Map();
    if (!all.has(tenant)) {
      const entries = storedPlans(settings, known, tenant).map(({ name, value }) => [name, value]);
      plansByTenant.set(known, all.set(tenant, Object.fromEntries(entries)));
    }
    return all.get(tenant);
  }

  return {
    plans,
    everyPlan: () => Object.fromEntries(config.known.all('plan').map(({ name, value }) => [name, value])),
    hasPlans: () => config.known.hasPlans,
    hasRead: () => config.hasRead,
    attach(base) {
      config.base = base;
      return sourceFor(base);
    },
    ready() {
      const snapshot = config.current();
      return snapshot instanceof Promise ? snapshot : undefined;
    },
    subject(type, name, place) {
      const { known, base } = config;
      if (type === 'tenant') {
        const policy = known.tenant(name)?.value;
        return policy && { owner: '', policy };
      }
      if (!base || type === 'caller') return undefined;
      const { routes, providers } = known.view(base, place);
      if (type === 'route') {
        const route = routes.get(name.toLowerCase());
        return route && { owner: placeKey(route), policy: route.value };
      }
      const provider = providers.get((type === 'target' ? providerOf(name) : name).toLowerCase());
      return provider && { owner: placeKey(provider) };
    },
    thresholds: () => config.known.get(ALERTS)?.value.thresholds,
    webhook() {
      const { value, sealed } = config.known.get(ALERTS) ?? {};
      const url = value?.webhookUrl;
      if (!url || !sealed) return undefined;
      const secret = async (): Promise<string> =>
        (await vault.open<{ secret: string }>(sealed, webhookPurpose(url))).secret;
      return { source: 'stored', url, secret, fetch: outbound.fetch };
    },
    async onAlert(alert) {
      // An alert on a shared subject is for the owner, so the alert is kept out of the calling tenant's log.
      const { type, name } = alert.subject;
      const isOwnRoute = config.known
        .all('route')
        .some((route) => route.name === name && route.tenant === alert.tenant);
      const isShared = type === 'provider' || type === 'target' || (type === 'route' && !isOwnRoute);
      const kept = isShared ? { ...alert, tenant: undefined } : alert;
      await appendTo(settings.store, 'alerts', kept);
    },
  };
}
