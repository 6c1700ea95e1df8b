import { setTimeout as sleep } from 'node:timers/promises';
import { OWNER_KEY, startExample } from '../../support/example-app.ts';
import { freePort } from '../../support/processes.ts';
import { randomFrom } from '../random.ts';
import { DIALECTS, providersAt, TARGETS } from '../wire.ts';
import { createCallers } from './callers.ts';
import { compareUsage } from './compare.ts';
import type { Reading } from './probe.ts';
import { SOAK_STORES } from './stores.ts';
import { sum } from './sums.ts';
import { routeTo, startTools } from './tools.ts';
import { createTraffic, type SoakCall } from './traffic.ts';

export interface SoakOptions {
  store: keyof typeof SOAK_STORES;
  seconds: number;
  callsPerSecond: number;
  /** For a run whose memory is judged. */
  warmsUp?: boolean;
}

const MAX_IN_FLIGHT = 64;
const READINGS = 20;
/** How long after the store is back a call may still be refused. Clients wait up to about two seconds to reconnect. */
const RECOVERY_MS = 5000;

function configFor(upstreamUrl: string) {
  const targets = Object.values(TARGETS);
  const timeout = { firstTokenMs: 3000, idleMs: 3000 };
  const routes = DIALECTS.flatMap((dialect, i) => {
    const route = { targets: [...targets.slice(i), ...targets.slice(0, i)], timeout };
    return [routeTo(dialect), routeTo(dialect, 'mcp')].map((name) => [name, route]);
  });
  return { providers: providersAt(upstreamUrl), routes: Object.fromEntries(routes) };
}

/** A call with no fault must be answered in full, unless it met the store's outage or its customer's limit. */
function wronglyFailed(calls: SoakCall[], outage: { from: number; to: number }): string[] {
  // A stream whose later step is refused has sent its 200 by then.
  const metOutage = ({ status, tool, startedAt }: SoakCall) =>
    (status === 503 || (tool && status === 200)) && startedAt > outage.from && startedAt < outage.to;
  const metLimit = ({ status = 0, caller }: SoakCall) => caller.customer?.runsOut && [200, 402, 429].includes(status);
  return calls
    .filter(({ kind, isComplete }) => !isComplete && ['whole', 'streamed', 'slow reader'].includes(kind))
    .filter((call) => !metOutage(call) && !metLimit(call))
    .map(
      ({ id, kind, tool = 'no tool', status, problem }) =>
        `${id} (${kind}, ${tool}) was not answered: ${status} ${problem}`,
    );
}

/** One model of each encoding. */
const TOKENIZED = [TARGETS.chat, 'chat/gpt-4'];

/** An encoding would otherwise load when a customer nears their cap or a reply has no usage, and look like a leak. */
async function loadTokenizer(url: string, model: string): Promise<void> {
  const body = JSON.stringify({ model, messages: [{ role: 'user', content: 'Hi' }] });
  const headers = { authorization: `Bearer ${OWNER_KEY}`, 'content-type': 'application/json' };
  const response = await fetch(`${url}/v1/messages/count_tokens`, { method: 'POST', headers, body });
  if (!response.ok) throw new Error(`Counting tokens failed: ${await response.text()}`);
}

/** Runs the built example app under mixed traffic, with a crash of its store halfway. */
export async function soak({ store, seconds, callsPerSecond, warmsUp }: SoakOptions) {
  await using started = new AsyncDisposableStack();
  const backEnd = started.adopt(await SOAK_STORES[store].start(), (it) => it.stop());
  const random = randomFrom(1);
  const { upstream, calls, send, onToolRun } = createTraffic(random);
  const server = started.adopt(await upstream.listen(), (it) => it.close());
  const tools = started.adopt(await startTools(onToolRun), (it) => it.close());
  const probePort = await freePort();
  const starting = startExample({
    TRUNKLINE_CONFIG: JSON.stringify({ ...configFor(server.url), ...tools.config }),
    ...backEnd.variables,
    NODE_OPTIONS: `--expose-gc --import=${new URL('./probe.ts', import.meta.url)}`,
    SOAK_PROBE_PORT: String(probePort),
  });
  started.defer(async () => (await starting).stop());
  const [app, { control, callers, topUp }] = await Promise.all([
    starting,
    createCallers(backEnd.store, seconds * callsPerSecond),
  ]);
  if (warmsUp) for (const model of TOKENIZED) await loadTokenizer(app.url, model);
  const probe = async (path = '/') => (await (await fetch(`http://127.0.0.1:${probePort}${path}`)).json()) as Reading;

  const topUps: Promise<void>[] = [];
  const inFlight = new Set<Promise<unknown>>();
  const readings: Reading[] = [];
  const downMs = Math.min(10_000, seconds * 100);
  const outage = { from: Infinity, to: Infinity };
  let crash: Promise<unknown> | undefined;
  for (const start = Date.now(); Date.now() < Math.max(start + seconds * 1000, crash ? outage.to + 1000 : 0); ) {
    const progress = (Date.now() - start) / (seconds * 1000);
    if (progress >= 0.5 && !crash) {
      // A call that began a moment earlier may not have reached the store yet.
      Object.assign(outage, { from: Date.now() - 1000, to: Date.now() + downMs + RECOVERY_MS });
      crash = backEnd.crash(downMs);
    }
    if (readings.length < Math.min(progress * READINGS, seconds)) {
      topUps.push(topUp(`payment-${topUps.length}`));
      readings.push(await probe());
    }
    if (inFlight.size < MAX_IN_FLIGHT) {
      const call = send(app.url, random.pick(callers)).then(() => inFlight.delete(call));
      inFlight.add(call);
    }
    await sleep(Math.max(1, start + (calls.length * 1000) / callsPerSecond - Date.now()));
  }
  await Promise.all([crash, ...inFlight, ...topUps]);
  // Settling follows the reply.
  await sleep(2000);
  readings.push(await probe());

  const { unhandled } = readings.at(-1) as Reading;
  const usage = await compareUsage(control, calls, callers);
  const problems = [...usage.problems, ...unhandled];
  if (upstream.inFlight > 0) problems.push(`${upstream.inFlight} upstream requests were left open`);
  if ((await probe('/reject')).unhandled.length === unhandled.length) problems.push('the probe misses rejections');
  return {
    calls: calls.length,
    customersCalls: calls.filter(({ caller }) => caller.customer).length,
    refusedByPlan: calls.filter(({ status, served }) => (status === 402 || status === 429) && served.length === 0)
      .length,
    toolCalls: calls.filter(({ tool }) => tool).length,
    toolRuns: sum(calls, ({ toolRuns }) => toolRuns),
    repeatedToolRuns: calls.filter(({ toolRuns }) => toolRuns > 1).length,
    answeredAfterCrash: calls.filter(
      ({ isComplete, startedAt }) => isComplete && startedAt > outage.from + 1000 + downMs,
    ).length,
    refused: calls.filter(({ status, served }) => status === 503 && served.length === 0).length,
    ...usage.figures,
    unhandledRejections: unhandled.length,
    readings,
    problems,
    /** Apart from the problems, since a busy machine causes these too. */
    unanswered: wronglyFailed(calls, outage),
    output: app.output(),
  };
}
