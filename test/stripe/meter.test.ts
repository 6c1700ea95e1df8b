import { readFileSync } from 'node:fs';
import { createControl, memoryStore } from '@trunkline/control';
import { withAdmin } from '@trunkline/control/admin';
import { createStripeMeter } from '@trunkline/control/stripe';
import { createTrunkline } from '@trunkline/provider/v4';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { onEachStore } from '../admin/app.support.ts';
import { failure, fakeStripe } from './fake-stripe.support.ts';
import { shop } from './shop.support.ts';

const HOUR = 3_600_000;
const EVENTS = 'POST /v1/billing/meter_events';
const pass = (ms) => vi.setSystemTime(Date.now() + ms);
const total = ({ billed }) => billed.reduce((sum, { value }) => sum + value, 0);
/** The price of a call of one token, in nano-dollars. */
const PRICE = 1_333_334;

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => vi.useRealTimers());

async function metered(users, { meterFields, ...options } = {}) {
  const app = shop({ defaultPlan: 'metered', ...options });
  const stripeMeter = app.fake.meter('ai', meterFields);
  for (const id of ['cus_ada', 'cus_bob', 'cus_eve']) app.fake.customer(id);
  for (const user of users) await app.call(user, 1);
  /** Puts `act` around each meter event, with its number from 1. */
  function aroundEvents(act) {
    let count = 0;
    app.fake.around = ({ route, params }, next) => (route === EVENTS ? act(++count, next, params) : next());
  }
  const skipped = [];
  const meter = (more) => app.meter({ onSkipped: (each) => skipped.push(each), ...more });
  return { ...app, stripeMeter, aroundEvents, meter, reasons: () => skipped.map(({ reason }) => reason).sort() };
}

onEachStore((newStore) => {
  test("sends each call's price once, under the item's id, and adds up to the nano-dollar", async () => {
    const users = Array.from({ length: 130 }, (_, index) => ['ada', 'bob', 'eve'][index % 3]);
    const { fake, meter, control, call } = await metered(users, { store: newStore() });
    await call(undefined, 5);
    expect(await meter().send()).toEqual({ sent: 130, skipped: 0, ended: 'caught-up' });
    await call('ada', 77);
    pass(48 * HOUR);
    expect(await meter().send()).toEqual({ sent: 1, skipped: 0, ended: 'caught-up' });

    const items = (await control.usage.feed({ limit: 1000 })).items.filter(({ customer }) => customer);
    const expected = items.map(({ id, customer, at }) => [id, `cus_${customer}`, Math.floor(Date.parse(at) / 1000)]);
    expect(fake.billed.map((each) => [each.identifier, each.customer, each.timestamp]).sort()).toEqual(expected.sort());
    expect(total(fake)).toBe(130 * PRICE + 102_666_665);
    // None was refused for overlapping another of its customer, and each run looked a customer up once.
    expect(fake.requests).toHaveLength(131 + 2 + 4);
  }, 60_000);

  test('of runs that start together, one sends', async () => {
    const { fake, meter, aroundEvents } = await metered(['ada', 'bob'], { store: newStore() });
    const gate = Promise.withResolvers();
    aroundEvents((_count, next) => gate.promise.then(next));
    const runs = [meter().send(), meter().send()];
    expect(await Promise.race(runs)).toEqual({ sent: 0, skipped: 0, ended: 'busy' });
    gate.resolve();
    await Promise.all(runs);
    expect(fake.requests.filter(({ route }) => route === EVENTS)).toHaveLength(2);
  });
});

test("uses the meter's own payload keys, and sends a negative correction as it is", async () => {
  const meterFields = { customer_mapping: { event_payload_key: 'who' }, value_settings: { event_payload_key: 'n' } };
  const { fake, meter, control } = await metered(['ada'], { meterFields });
  const page = await control.usage.feed();
  page.items.push({ ...page.items[0], id: 'reversal_1', type: 'reversal', priceUsd: -1e-9 });
  vi.spyOn(control.usage, 'feed').mockResolvedValueOnce(page);
  await meter().send();
  expect(fake.billed.map(({ value }) => value)).toEqual([PRICE, -1]);
});

test('sends only the chosen plans, tenant and times, with a cursor for each tenant and mode', async () => {
  const store = memoryStore();
  const { fake, meter, control, call } = await metered(['ada'], { store });
  pass(1000);
  const since = new Date();
  await control.customers.set('bob', { plan: 'pro' });
  for (const [user, tenant] of [['bob'], ['eve'], ['ada', 'acme']]) await call(user, 1, tenant);
  expect((await meter({ tenant: 'acme' }).send()).sent).toBe(1);
  expect(await meter({ plans: ['Metered'], since }).send()).toMatchObject({ sent: 2, skipped: 0 });
  expect(fake.billed.map(({ customer }) => customer)).toEqual(['cus_ada', 'cus_eve']);
  const live = await metered([], { store, fake: fakeStripe({ livemode: true }) });
  expect((await live.meter().send()).sent).toBe(4);
});

test('with stored plans, a name that no plan has stops a run before it passes any item', async () => {
  const store = memoryStore();
  const { fake } = await metered(['ada', 'ada'], { store });
  const instance = () => withAdmin(createControl({ store, plans: { metered: {} } }));
  const control = instance();
  createTrunkline({ providers: {}, store, plugins: [control] });
  await control.admin.tenants.save({ name: 'acme' });
  await control.admin.plans.save({ name: 'team', tenant: 'acme' });
  // As in a cron route: a new instance, which has read nothing and has no gateway.
  const options = { stripe: fake.client(), eventName: 'ai', stripeCustomerOf: (id) => `cus_${id}` };
  const send = (plans) => createStripeMeter(instance(), { ...options, plans }).send();
  await expect(send(['team', 'meterd'])).rejects.toMatchObject({
    code: 'configuration',
    param: 'plans',
    message: expect.stringContaining('meterd'),
  });
  expect(await send(['Team', 'metered'])).toEqual({ sent: 2, skipped: 0, ended: 'caught-up' });
  expect(total(fake)).toBe(2 * PRICE);
});

test('stops at its time limit, and a run of days later repeats nothing', async () => {
  const { fake, meter, aroundEvents } = await metered(Array(7).fill('ada'));
  aroundEvents((_count, next) => next().finally(() => pass(400)));
  expect(await meter().send({ timeLimitMs: 1000 })).toEqual({ sent: 3, skipped: 0, ended: 'time-limit' });
  pass(72 * HOUR);
  expect(await meter().send()).toEqual({ sent: 4, skipped: 0, ended: 'caught-up' });
  expect(total(fake)).toBe(7 * PRICE);
});

test('tries again after a 429, a 500 and a lost answer', async () => {
  const { fake, meter, aroundEvents } = await metered(['ada', 'ada', 'ada']);
  const faults = {
    1: () => failure(429, 'Slow down.'),
    3: (next) => next().then(() => new Response('<html>', { status: 502 })),
    5: (next) => next().then(() => Promise.reject(new TypeError('fetch failed'))),
  };
  aroundEvents((count, next) => faults[count]?.(next) ?? next());
  expect(await meter().send()).toEqual({ sent: 3, skipped: 0, ended: 'caught-up' });
  expect(total(fake)).toBe(3 * PRICE);
});

test.each([
  [429, 48, []],
  [401, 48, []],
  [503, 1, []],
  [503, 48, ['unconfirmed']],
])('a lasting %i rejects the run, and one of %i hours later goes on', async (status, hours, expected) => {
  const { fake, meter, aroundEvents, reasons } = await metered(['ada', 'ada', 'ada']);
  aroundEvents((count, next) => {
    if (count === 1) return next();
    pass(600);
    return failure(status, 'No.');
  });
  await expect(meter().send({ timeLimitMs: 1000 })).rejects.toThrow('No.');
  aroundEvents((_count, next) => next());
  pass(hours * HOUR);
  await meter().send();
  expect([reasons(), total(fake)]).toEqual([expected, (3 - expected.length) * PRICE]);
});

test.each([
  [1, { sent: 3, skipped: 0 }, 3],
  [25, { sent: 0, skipped: 3 }, 2],
])('%i hours after a run died, nothing is billed twice', async (hours, counts, billed) => {
  const { fake, meter, aroundEvents } = await metered(['ada', 'ada', 'ada']);
  const died = Promise.withResolvers();
  aroundEvents((count, next) => (count === 2 ? next().then(() => new Promise(() => died.resolve())) : next()));
  meter().send();
  await died.promise;
  expect((await meter().send()).ended).toBe('busy');
  pass(hours * HOUR);
  expect(await meter().send()).toEqual({ ...counts, ended: 'caught-up' });
  expect(total(fake)).toBe(billed * PRICE);
});

test('a run that was taken for dead does not move the cursor back', async () => {
  const { fake, meter, aroundEvents, call } = await metered(['ada', 'ada']);
  const [stalled, woken] = [Promise.withResolvers(), Promise.withResolvers()];
  aroundEvents((count, next) => {
    if (count > 1) return next();
    stalled.resolve();
    return woken.promise.then(next);
  });
  const first = meter().send();
  await stalled.promise;
  pass(60_000);
  await call('bob', 1);
  await meter().send();
  woken.resolve();
  expect((await first).ended).toBe('busy');
  pass(48 * HOUR);
  expect([(await meter().send()).sent, total(fake)]).toEqual([0, 3 * PRICE]);
});

test('reports once what Stripe will never take, and sends the rest', async () => {
  const { fake, meter, aroundEvents, call, reasons } = await metered(['ada'], { usage: { feedDays: 60 } });
  pass(36 * 24 * HOUR);
  fake.customer('cus_gone').deleted = true;
  for (const user of ['guest', 'stranger', 'gone', 'eve', 'bob']) await call(user, 1);
  aroundEvents((_count, next, params) => (Object.values(params).includes('cus_eve') ? failure(400, 'No.') : next()));
  const stripeCustomerOf = (id) => (id === 'guest' ? null : `cus_${id}`);
  expect(await meter({ stripeCustomerOf }).send()).toEqual({ sent: 1, skipped: 5, ended: 'caught-up' });
  await meter({ stripeCustomerOf }).send();
  expect(reasons()).toEqual(['no-stripe-customer', 'refused', 'too-old', 'unknown-customer', 'unknown-customer']);
  expect([total(fake), fake.dropped]).toEqual([PRICE, []]);
});

test('an item waits while a callback throws, and without onSkipped goes to onError unnamed', async () => {
  const { meter, errors } = await metered(['stranger']);
  const down = () => Promise.reject(new Error('The database is down.'));
  await expect(meter({ stripeCustomerOf: down }).send()).rejects.toThrow('is down');
  await expect(meter({ onSkipped: down }).send()).rejects.toThrow('is down');
  await expect(meter({ stripeCustomerOf: () => ({ id: 1 }) }).send()).rejects.toThrow(/result of `stripeCustomerOf`/);
  expect((await meter({ onSkipped: undefined }).send()).skipped).toBe(1);
  expect(errors).toHaveLength(1);
  expect(errors[0].message).toMatch(/the item call_\w+ \(\$0.001333334, request \S+\) was not sent/);
  expect(errors[0].message).not.toContain('stranger');
});

test.each([
  [{ event_name: 'aii' }, /`eventName`.*'ai'.*aii/],
  [{ status: 'inactive' }, /no active meter/],
  [{ default_aggregation: { formula: 'count' } }, /sums raw events/],
  [{ event_time_window: 'hour' }, /sums raw events/],
])('sends nothing to a meter with %j', async (meterFields, message) => {
  const { fake, meter } = await metered(['ada'], { meterFields });
  await expect(meter().send()).rejects.toThrow(message);
  expect(fake.requests).toHaveLength(1);
});

test('a meter that is switched off during a run stops it, and skips nothing', async () => {
  const { meter, stripeMeter, aroundEvents, reasons } = await metered(['ada']);
  aroundEvents(() => Object.assign(stripeMeter, { status: 'inactive' }) && failure(400, 'No such meter.'));
  await expect(meter().send()).rejects.toThrow(/no active meter/);
  expect(reasons()).toEqual([]);
});

test('a cursor past retention is an error until a run skips the gap', async () => {
  const { fake, meter, call } = await metered(['ada']);
  await meter().send();
  await call('bob', 1);
  pass(31 * 24 * HOUR);
  await call('eve', 1);
  await expect(meter().send()).rejects.toThrow(/never sent to Stripe.*skipGap: true/);
  expect((await meter().send({ skipGap: true })).sent).toBe(1);
  expect((await meter().send()).sent).toBe(0);
  expect(fake.billed.map(({ customer }) => customer)).toEqual(['cus_ada', 'cus_eve']);
});

test('opens its progress of version 1', async () => {
  const { at, key, value, page } = JSON.parse(
    readFileSync(new URL('../formats/stripe-1.json', import.meta.url), 'utf8'),
  );
  vi.setSystemTime(at);
  const store = memoryStore();
  await store.set(key, value);
  const { fake, meter, control, reasons } = await metered([], { store });
  const feed = vi.spyOn(control.usage, 'feed').mockResolvedValueOnce(page);
  await meter().send();
  expect(feed.mock.calls[0][0].after).toBe('f1.abc123.100');
  expect([fake.billed.map(({ identifier }) => identifier), reasons()]).toEqual([['call_new'], ['unconfirmed']]);
});
