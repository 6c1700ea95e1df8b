import { memoryStore } from '@trunkline/control';
import { createStripeSync } from '@trunkline/control/stripe';
import { describe, expect, test } from 'vitest';
import { failure, signed, WEBHOOK_SECRET } from './fake-stripe.support.ts';
import { shop } from './shop.support.ts';

const JANUARY_31 = Date.UTC(2026, 0, 31, 9) / 1000;
const messagesOf = (errors) => errors.map(({ message }) => message);

/** Holds back the answer to the next request for `route`, which has been read by then. */
function holdAnswer(fake, route) {
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()];
  fake.around = async (request, next) => {
    const answer = await next();
    if (request.route !== route) return answer;
    fake.around = (_request, rest) => rest();
    reached.resolve();
    await released.promise;
    return answer;
  };
  return { reached: reached.promise, release: released.resolve };
}

describe('the handler', () => {
  test.each([
    ['no signature', (event) => new Request('http://app.test', { method: 'POST', body: JSON.stringify(event) })],
    ['another secret', (event) => signed(event, { secret: 'whsec_another' })],
    ['an old signature', (event) => signed(event, { at: Math.floor(Date.now() / 1000) - 400 })],
    ['a changed body', (event) => new Request(signed(event), { body: JSON.stringify(event) })],
    ['no body', () => new Request('http://app.test')],
  ])('answers %s with one 400, and asks Stripe nothing', async (_name, requestFor) => {
    const { fake, sync } = shop();
    fake.subscribe('cus_ada', 'pro');
    const response = await sync.webhook(requestFor(fake.events[0]));
    expect(response.status).toBe(400);
    expect(await response.json()).toEqual({ error: 'This is not a snapshot event with a valid, recent signature.' });
    expect(fake.requests).toEqual([]);
  });

  test('stops reading a body that has no end', async () => {
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65_536)) });
    const response = await shop().sync.webhook(
      new Request('http://app.test', { method: 'POST', body, duplex: 'half' }),
    );
    expect([response.status, response.headers.get('connection')]).toEqual([413, 'close']);
  });

  test("leaves other events, and a connected account's, alone", async () => {
    const { fake, deliver } = shop();
    fake.subscribe('cus_ada', 'pro', { description: 'Zoë’s 計画' });
    await deliver([
      { ...fake.events[0], account: 'acct_1' },
      { ...fake.events[0], type: 'invoice.paid' },
    ]);
    expect(fake.requests).toEqual([]);
  });

  test('answers 500, with no detail, while the store or Stripe is down, and applies the retry', async () => {
    const inner = memoryStore();
    let isDown = true;
    const write = (...given) => (isDown ? Promise.reject(new Error('db.internal is down')) : inner.write(...given));
    const { fake, sync, post, errors, credit } = shop({ store: { ...inner, write } });
    fake.checkout('cus_ada', { ten: 1 });
    const response = await sync.webhook(signed(fake.events[0]));
    expect([response.status, await response.text()]).toEqual([500, expect.not.stringContaining('db.internal')]);
    isDown = false;
    fake.around = ({ route }, next) => (route === 'GET /v1/refunds' ? failure(429, 'Slow down.') : next());
    expect(await post(fake.events[0])).toBe(500);
    fake.around = (_request, next) => next();
    expect([await post(fake.events[0]), await credit()]).toEqual([200, 10]);
    expect(messagesOf(errors)).toEqual(['db.internal is down', 'Slow down.']);
  });

  test.each([
    [{ webhookSecret: undefined }, /`webhookSecret`.*whsec_/],
    [{ webhookSecret: 'sk_test_1' }, /`webhookSecret`.*whsec_/],
    [{ stripe: 'sk_test_1' }, /`stripe`.*new Stripe/],
    [{ plans: { price_1: 'por' } }, /`plans`.*'por'.*pro/],
    [{ credit: { ten: -1 } }, /`credit.ten`/],
    [{ plans: undefined, credit: undefined }, /give `plans`, `credit` or both/],
  ])('refuses the options %j', (sync, message) => {
    expect(() => shop({ sync })).toThrow(message);
  });

  test('takes a pasted secret, and refuses what is not a control or an id', async () => {
    const { fake, deliver, status, sync } = shop({ sync: { webhookSecret: ` ${WEBHOOK_SECRET}\n` } });
    fake.subscribe('cus_ada', 'pro');
    await deliver();
    expect((await status()).plan).toBe('pro');
    expect(() => createStripeSync({}, {})).toThrow(/what createControl returned/);
    await expect(sync.subscriptions(undefined)).rejects.toThrow(/customer's id/);
  });
});

describe('subscriptions', () => {
  test('set the plan and the anchor, and their end takes both away', async () => {
    const { fake, deliver, control } = shop({ sync: { customerOf: () => ({ id: 'ada', tenant: 'acme' }) } });
    const ada = () => control.customers.get('ada', { tenant: 'acme' });
    const subscription = fake.subscribe('cus_1', 'pro', { billing_cycle_anchor: JANUARY_31 });
    await deliver();
    expect(await ada()).toMatchObject({ plan: 'pro', anchor: '2026-01-31T09:00:00.000Z' });
    fake.update(subscription, { items: fake.items('support', 'max') });
    await deliver();
    expect((await ada()).plan).toBe('max');
    fake.cancel(subscription);
    await deliver();
    expect(await ada()).toEqual({ id: 'ada', tenant: 'acme' });
  });

  test.each([
    ['trialing', undefined, 'pro'],
    ['past_due', undefined, 'pro'],
    ['past_due', ['active'], 'free'],
    ['incomplete', undefined, 'free'],
    ['unpaid', undefined, 'free'],
    ['paused', undefined, 'free'],
  ])('one that is %s, with the statuses %j, gives %s', async (state, statuses, plan) => {
    const { fake, deliver, status } = shop({ sync: { statuses } });
    fake.subscribe('cus_ada', 'pro', { status: state });
    await deliver();
    expect((await status()).plan).toBe(plan);
  });

  test('of several, the first listed plan counts, and the next when that ends', async () => {
    const { fake, deliver, status } = shop();
    const best = fake.subscribe('cus_ada', 'max');
    for (const price of ['pro', 'support', 'pro']) fake.subscribe('cus_ada', price);
    await deliver();
    expect((await status()).plan).toBe('max');
    fake.cancel(best);
    await deliver();
    expect((await status()).plan).toBe('pro');
  });

  test('a slow handler does not leave what it read before a cancellation', async () => {
    const { fake, deliver, status } = shop();
    const subscription = fake.subscribe('cus_ada', 'pro');
    const held = holdAnswer(fake, 'GET /v1/subscriptions');
    const slow = deliver();
    await held.reached;
    fake.cancel(subscription);
    await deliver();
    held.release();
    await slow;
    expect((await status()).plan).toBe('free');
  });

  test('the end of one leaves a plan that no price gives', async () => {
    const { fake, deliver, status, control } = shop();
    await control.customers.set('ada', { plan: 'metered' });
    fake.cancel(fake.subscribe('cus_ada', 'pro'));
    await deliver();
    expect((await status()).plan).toBe('metered');
  });

  test('can be applied without an event, as can a checkout', async () => {
    const { fake, sync, status } = shop();
    fake.subscribe('cus_ada', 'pro');
    fake.subscribe('cus_bob', 'max');
    await sync.subscriptions('cus_ada');
    await sync.checkout(fake.checkout('cus_ada', { ten: 1 }).id);
    await sync.checkout(fake.checkout('cus_bob', { ten: 1 }, { mode: 'subscription', payment_intent: null }).id);
    expect([await status('ada'), await status('bob')]).toMatchObject([
      { plan: 'pro', creditUsd: 10 },
      { plan: 'max', creditUsd: 0 },
    ]);
  });
});

describe('credit', () => {
  test('is what the prices are listed for, in any currency, and a refund takes back its share', async () => {
    const { fake, deliver, credit, errors } = shop();
    const session = fake.checkout('cus_ada', { ten: 2, mug: 1, five: 1 }, { currency: 'jpy', amount_total: 3000 });
    await deliver();
    const left = [await credit()];
    for (let third = 0; third < 3; third++) {
      fake.refund(session, 1000);
      await deliver();
      left.push(await credit());
    }
    expect([left, errors]).toEqual([[25, 16.666666667, 8.333333334, 0], []]);
  });

  test('comes with a delayed payment, a free order too, and never with a failed one', async () => {
    const { fake, deliver, credit } = shop();
    const [good, bad] = [1, 2].map((ten) => fake.checkout('cus_ada', { ten }, { payment_status: 'unpaid' }));
    await deliver();
    expect(await credit()).toBe(0);
    fake.pay(good);
    fake.failPayment(bad);
    fake.checkout(
      'cus_ada',
      { five: 1 },
      { payment_status: 'no_payment_required', payment_intent: null, amount_total: 0 },
    );
    await deliver();
    expect(await credit()).toBe(15);
  });

  test('is decided by a function once, whatever it says later', async () => {
    let usd = 7;
    const expiresAt = new Date(Date.now() + 86_400_000);
    const grant = (_session, lines) => (lines[0].price.lookup_key === 'mug' ? undefined : { usd: usd++, expiresAt });
    const { fake, post, deliver, control } = shop({ sync: { credit: grant } });
    const session = fake.checkout('cus_ada', { gift: 1 });
    expect(await Promise.all([post(fake.events[0]), post(fake.events[0])])).toEqual([200, 200]);
    fake.checkout('cus_ada', { mug: 1 });
    await deliver();
    expect((await control.customers.ledger('ada')).items).toMatchObject([
      { usd: 7, idempotencyKey: `stripe:${session.id}`, expiresAt: expiresAt.toISOString() },
    ]);
  });

  test('a refund takes only what is left of its own grant, and gives that back if it fails', async () => {
    const { fake, deliver, credit, call, control } = shop();
    const session = fake.checkout('cus_ada', { ten: 1 });
    await deliver();
    await call('ada', 7000);
    fake.checkout('cus_ada', { five: 1 });
    const refund = fake.refund(session, 500);
    await deliver([...fake.events, ...fake.events.splice(0)]);
    expect(await credit()).toBe(5);
    fake.failRefund(refund);
    await deliver();
    expect(await credit()).toBe(8);
    fake.refund(session, 1000);
    await deliver();
    const { items } = await control.customers.ledger('ada');
    expect([await credit(), items.map(({ usd }) => usd).reverse()]).toEqual([5, [10, -7, 5, -3, 3, -3]]);
  });

  test('a dispute takes it back only while it is lost', async () => {
    const { fake, deliver, credit } = shop();
    const dispute = fake.dispute(fake.checkout('cus_ada', { ten: 1 }), 1030);
    const left = [];
    for (const status of ['under_review', 'lost', 'won']) {
      fake.closeDispute(dispute, status);
      await deliver();
      left.push(await credit());
    }
    expect(left).toEqual([10, 0, 10]);
  });

  test('a refund that comes while its payment is being applied is not lost', async () => {
    const { fake, deliver, credit } = shop();
    const session = fake.checkout('cus_ada', { ten: 1 });
    const held = holdAnswer(fake, `GET /v1/checkout/sessions/${session.id}/line_items`);
    const slow = deliver();
    await held.reached;
    fake.refund(session, 250);
    await deliver();
    held.release();
    await slow;
    expect(await credit()).toBe(7.5);
  });

  test('a refund in another currency is an error, not a guess', async () => {
    const { fake, deliver } = shop();
    fake.refund({ ...fake.checkout('cus_ada', { ten: 1 }), currency: 'jpy' }, 100);
    await expect(deliver()).rejects.toThrow(/not in the currency/);
  });
});

test('reports a payment that gives nothing because a price or a customer is unknown', async () => {
  const { fake, deliver, errors } = shop({ sync: { customerOf: (id) => (id === 'cus_ada' ? 'ada' : null) } });
  fake.subscribe('cus_ada', 'typo');
  fake.checkout('cus_ada', { typo: 1 });
  fake.subscribe('cus_who', 'pro');
  fake.checkout('cus_who', { ten: 1 });
  fake.checkout(null, { ten: 1 });
  await deliver();
  expect(messagesOf(errors)).toEqual([
    expect.stringMatching(/`plans` lists no price of sub_\d+ \(price_typo\)/),
    expect.stringMatching(/`credit` lists no price of cs_\d+ \(price_typo\)/),
    expect.stringMatching(/knows no cus_who, so nobody was given the plan "pro"/),
    expect.stringMatching(/credit of cs_\d+: `customerOf` knows no cus_who/),
    expect.stringMatching(/credit of cs_\d+: it has no `customer`/),
  ]);
});

test('a subscriber whose price has lost its lookup key keeps the plan until that subscription ends', async () => {
  const { fake, deliver, control, errors } = shop();
  const subscription = fake.subscribe('cus_ada', 'max', { billing_cycle_anchor: JANUARY_31 });
  fake.subscribe('cus_ada', 'newsletter');
  await deliver();
  subscription.items.data[0].price.lookup_key = null;
  fake.update(subscription, {});
  await deliver();
  expect((await control.customers.get('ada')).plan).toBe('max');
  expect(messagesOf(errors)).toContainEqual(expect.stringMatching(/lists no price of sub_\d+ \(price_max\)/));
  fake.cancel(subscription);
  await deliver();
  expect((await control.customers.get('ada')).plan).toBeUndefined();
});

test('nothing names an erased customer, even after their cancellation, refund and dispute', async () => {
  const store = memoryStore();
  const { fake, deliver, control, call, meter } = shop({ store });
  const keysNaming = async () => {
    const { keys } = await store.walk(undefined, 10_000);
    const values = await store.get(keys.filter((key) => key.startsWith('stripe:')));
    return [...keys, ...values].filter((text) => text.includes('lovelace'));
  };
  fake.meter('ai');
  const subscription = fake.subscribe('cus_lovelace', 'pro');
  const session = fake.checkout('cus_lovelace', { ten: 1 });
  fake.refund(session, 100);
  await deliver();
  await call('lovelace', 1);
  expect(await keysNaming()).not.toEqual([]);

  await control.customers.erase('lovelace');
  fake.cancel(subscription);
  fake.refund(session, 100);
  fake.closeDispute(fake.dispute(session, 800), 'lost');
  await deliver();
  const skipped = [];
  await meter({ onSkipped: ({ reason }) => skipped.push(reason) }).send();
  expect([await keysNaming(), skipped]).toEqual([[], ['erased']]);
});
