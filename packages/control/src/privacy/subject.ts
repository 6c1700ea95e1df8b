import { BoundedMap, type CallTrace, type DataSubject, type Sender, withValues } from '@trunkline/provider/internal';
import { JWT_CALLER_PREFIX } from '../auth/jwt.ts';
import { isKeyId, type StoredKey, storeKeyOf } from '../auth/key.ts';
import { HOUR_MS, sortable } from '../base/time.ts';
import type { Settings } from '../contracts/index.ts';
import { fromStored } from '../records/versioned.ts';
import { recordLog, type UsageRecord } from '../usage/records.ts';
import { scopeOf } from '../usage/totals.ts';

/** Stands where the customer's id stood, in what is kept. */
export const ERASED = '(erased)';

const JWT_CALLER = /^[^:]*:((?:[^:%]|%[\dA-F]{2})*):(.*)$/s;

/** How many calls that began just before a response are compared with it. */
const NEARBY_CALLS = 50;
/** How far apart a response's save and its call's end may be. */
const SAME_MOMENT_MS = 2000;

export const senderIn = ({ keyId, tenant, user, customer }: Sender & { keyId?: string }): Sender => ({
  id: keyId,
  tenant,
  user,
  customer,
});

/** One customer, and the rules for what is theirs. Ids are compared whole, never as parts of a text. */
export class Subject implements DataSubject {
  readonly id: string;
  readonly tenant: string | undefined;
  readonly #settings: Settings;
  readonly #keyOwners = new BoundedMap<Promise<Sender>>(20_000);
  #nextRead: { ids: string[]; texts: Promise<(string | undefined)[]> } | undefined;

  constructor(settings: Settings, id: string, tenant: string | undefined) {
    this.id = id;
    this.tenant = tenant;
    this.#settings = settings;
  }

  is(name: unknown): boolean {
    return typeof name === 'string' && name.trim() === this.id;
  }

  /** A database's numeric id passes for a caller's `user` or `tenant` in JavaScript, and is stored as it came. */
  isUser(user: unknown): boolean {
    return this.is(typeof user === 'number' ? String(user) : user);
  }

  isIn(tenant: string | number | null | undefined): boolean {
    return (String(tenant ?? '') || undefined) === this.tenant;
  }

  /** Whether this is the caller of `as({ id })` with the customer's id. One that the options name is the app's own. */
  isCaller(id: string | null | undefined): boolean {
    const { callers = {}, staticKeys = {} } = this.#settings;
    return this.is(id) && !Object.hasOwn(callers, this.id) && !Object.hasOwn(staticKeys, this.id);
  }

  async owns(sender: Sender): Promise<boolean> {
    const { id, tenant, user, customer } = await this.#completed(sender);
    return this.isIn(tenant) && (this.is(customer) || this.isUser(user) || (!user && this.isCaller(id)));
  }

  async mayBeBehind(owner: Sender): Promise<boolean> {
    return this.isIn((await this.#completed(owner)).tenant);
  }

  /** Whether it is known to be some end user's or customer's. */
  async isAnyones(sender: Sender): Promise<boolean> {
    const { user, customer } = await this.#completed(sender);
    return Boolean(user || customer);
  }

  async made(call: CallTrace): Promise<boolean | undefined> {
    const { store } = this.#settings;
    const { owner, createdAt, savedAt, input } = call;
    // `createdAt` is in whole seconds, and may be by a provider's clock.
    const latest = savedAt - createdAt < HOUR_MS ? Math.min(savedAt, createdAt + SAME_MOMENT_MS) : savedAt;
    const log = recordLog(scopeOf({ keyId: owner.id, tenant: owner.tenant }));
    const entries = await store.log(log, { before: sortable(latest + 1), limit: NEARBY_CALLS, reverse: true });
    const stored = await withValues(
      store,
      entries.map(({ value }) => ({ key: value })),
    );
    const alike = stored
      .map(({ value }) => fromStored<UsageRecord>(value))
      .filter(
        ({ startedAt, durationMs = 0, inputTokens, outputTokens }) =>
          Math.abs(Date.parse(startedAt) + durationMs - savedAt) <= SAME_MOMENT_MS &&
          inputTokens === call.inputTokens &&
          outputTokens === call.outputTokens,
      );
    const quoted = alike.filter(({ prompt }) => {
      const text = prompt?.at(-1)?.text;
      return text && input.includes(JSON.stringify(text));
    });
    const verdicts = await Promise.all((quoted.length > 0 ? quoted : alike).map((one) => this.owns(senderIn(one))));
    return new Set(verdicts).size === 1 ? verdicts[0] : undefined;
  }

  /** Adds what the caller's id tells: a JWT's tenant and user, or an issued key's tenant and customer. */
  async #completed({ id = '', tenant, user, customer }: Sender): Promise<Sender> {
    const [, ownTenant, sub] = id.startsWith(JWT_CALLER_PREFIX) ? (JWT_CALLER.exec(id) ?? []) : [];
    if (sub !== undefined) {
      return { id, tenant: tenant ?? decodeURIComponent(ownTenant as string), user: user ?? sub, customer };
    }
    const key = isKeyId(id) ? await this.#keyOwner(id) : {};
    return { id, tenant: tenant ?? key.tenant, user, customer: customer ?? key.customer };
  }

  /** The keys that are asked for together are read together. */
  #keyOwner(id: string): Promise<Sender> {
    let owner = this.#keyOwners.get(id);
    if (owner) return owner;
    if (!this.#nextRead) {
      const ids: string[] = [];
      const texts = Promise.resolve().then(() => {
        this.#nextRead = undefined;
        return this.#settings.store.get(ids.map(storeKeyOf));
      });
      this.#nextRead = { ids, texts };
    }
    const index = this.#nextRead.ids.push(id) - 1;
    owner = this.#nextRead.texts.then(({ [index]: text }) => {
      const { tenant, customer } = text === undefined ? ({} as Sender) : fromStored<StoredKey>(text).key;
      return { tenant, customer };
    });
    this.#keyOwners.set(id, owner);
    return owner;
  }
}
