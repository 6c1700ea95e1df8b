import { setTimeout as sleep } from 'node:timers/promises';
import {
  createFakeUpstream,
  type FakeFault,
  type FakeRecord,
  type FakeReply,
  faultKinds,
} from '@trunkline/provider/testing';
import type { Random } from '../random.ts';
import { bodyFor, DIALECTS, pathFor } from '../wire.ts';
import type { SoakCaller } from './callers.ts';
import { routeTo, SEARCHING, type Tool, toolCallOf } from './tools.ts';

const KINDS = {
  whole: 30,
  streamed: 35,
  'early fault': 12,
  'late fault': 6,
  'leaves early': 5,
  'leaves late': 8,
  'slow reader': 4,
};
type Kind = keyof typeof KINDS;

const WEIGHTED = Object.entries(KINDS).flatMap(([kind, weight]) => Array<Kind>(weight).fill(kind as Kind));
const LATE_FAULTS = ['reset', 'cut', 'cut-mid-event', 'garbage', 'stream-error', 'hang'] as const;
const TOOLS = ['search', 'mcp', ...Array<undefined>(6).fill(undefined)] as const;
const TOOL_FAULTS = ['fails', 'is slow', ...Array<undefined>(6).fill(undefined)] as const;
const LAST_WORD = 'omega';
const GIVE_UP_MS = 60_000;

/** One call, as its client and the upstream saw it. */
export interface SoakCall {
  id: string;
  kind: Kind;
  caller: SoakCaller;
  /** The gateway's tool that the model calls before it answers. */
  tool?: Tool;
  /** How often the tool's server ran it. */
  toolRuns: number;
  startedAt: number;
  /** Absent when the client left before the headers. */
  status?: number;
  /** The client read the answer's last word. */
  isComplete: boolean;
  /** The error in a refusal, or why the client failed. */
  problem?: string;
  served: FakeRecord[];
}

function words(count: number, length = 5): string[] {
  return [...Array<string>(count).fill(`${'w'.repeat(length)} `), LAST_WORD];
}

function replyFor({ kind, caller }: SoakCall, random: Random): FakeReply {
  const text = words(5 + random.below(40));
  if (kind === 'early fault') return { text, fault: { kind: random.pick(faultKinds), retryAfterMs: 200 } };
  if (kind === 'late fault') return { text, fault: { kind: random.pick(LATE_FAULTS), after: 3 } satisfies FakeFault };
  if (kind === 'leaves early') return { fault: 'hang' };
  if (kind === 'leaves late') return { text: words(200), eventDelayMs: 20 };
  // A customer's cap rests on the output limit, which `finish` makes the fake ignore, or else on the model's maximum,
  // which the fake does not know. Each of these models can write 30,000 tokens.
  if (kind === 'slow reader' && caller.customer?.runsOut) return { text: words(250, 470) };
  if (kind === 'slow reader') return { text: words(250, 2000), finish: 'stop' };
  return { text, reasoning: random.chance(0.3) ? 'Let me think.' : undefined, eventDelayMs: random.pick([0, 0, 5]) };
}

async function read(response: Response, call: SoakCall, leave: AbortController): Promise<void> {
  const decoder = new TextDecoder();
  let tail = '';
  for await (const chunk of response.body ?? []) {
    tail = tail.slice(-LAST_WORD.length) + decoder.decode(chunk, { stream: true });
    call.isComplete ||= tail.includes(LAST_WORD);
    if (!response.ok) call.problem = tail;
    else if (call.kind === 'leaves late') return leave.abort();
    else if (call.kind === 'slow reader') await sleep(chunk.length / 200);
  }
}

interface Script {
  onRequest(record: FakeRecord): FakeReply;
  onToolRun(): (typeof TOOL_FAULTS)[number];
}

/** The call's kind shows once: in its first request or, where it has a tool, in either step or in the tool's run. */
function scriptFor(call: SoakCall, random: Random, leave: AbortController): Script {
  const { kind, tool } = call;
  const toolFault = random.pick(TOOL_FAULTS);
  const places = kind === 'leaves early' ? ['asking', 'running', 'answering'] : ['asking', 'answering'];
  const place = tool && (kind.endsWith('fault') || kind === 'leaves early') ? random.pick(places) : 'answering';
  let once: FakeReply | undefined = replyFor(call, random);
  const leaveSoon = () => setTimeout(() => leave.abort(), 50);
  return {
    onRequest(record) {
      call.served.push(record);
      const isAsking = tool && record.toolResults.length === 0;
      const usual = isAsking ? { text: ['I ', 'will ', 'look. '], toolCalls: [toolCallOf(tool, call.id)] } : undefined;
      if (!once || place !== (isAsking ? 'asking' : 'answering')) return usual ?? { text: words(10) };
      const reply = { ...once, ...usual };
      once = undefined;
      if (kind === 'leaves early') leaveSoon();
      return reply;
    },
    onToolRun() {
      call.toolRuns++;
      if (place !== 'running') return toolFault;
      leaveSoon();
      return 'is slow';
    },
  };
}

/** A scripted upstream, and the clients whose calls reach it. */
export function createTraffic(random: Random) {
  const calls: SoakCall[] = [];
  const scripts = new Map<string | undefined, Script>();
  const scriptOf = (id?: string) => scripts.get(id) as Script;
  const upstream = createFakeUpstream({
    respond(request) {
      upstream.requests.length = 0;
      return scriptOf(request.turns.find(({ role }) => role === 'user')?.text).onRequest(request as FakeRecord);
    },
  });

  async function send(url: string, caller: SoakCaller): Promise<void> {
    const [id, kind, tool] = [`call-${calls.length}`, random.pick(WEIGHTED), random.pick(TOOLS)];
    const call: SoakCall = {
      id,
      kind,
      caller,
      tool,
      toolRuns: 0,
      startedAt: Date.now(),
      isComplete: false,
      served: [],
    };
    const [dialect, route] = [random.pick(DIALECTS), routeTo(random.pick(DIALECTS), tool)];
    const stream = kind !== 'whole' && (!['early fault', 'leaves early'].includes(kind) || random.chance(0.5));
    const leave = new AbortController();
    calls.push(call);
    scripts.set(id, scriptFor(call, random, leave));
    try {
      const response = await fetch(url + pathFor(dialect, route, stream), {
        method: 'POST',
        headers: {
          authorization: `Bearer ${caller.secret}`,
          'content-type': 'application/json',
          'x-trunkline-correlation-id': call.id,
        },
        body: JSON.stringify({ ...bodyFor(dialect, route, stream, id), ...(tool === 'search' && SEARCHING[dialect]) }),
        signal: AbortSignal.any([leave.signal, AbortSignal.timeout(GIVE_UP_MS)]),
      });
      call.status = response.status;
      await read(response, call, leave);
    } catch (error) {
      if (!leave.signal.aborted) call.problem = String(error);
    }
  }

  return { upstream, calls, send, onToolRun: (id: string) => scriptOf(id).onToolRun() };
}
