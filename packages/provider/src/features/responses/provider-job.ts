import { type JsonObject, type TrunklineError, tryParseJson } from '../../canonical/index.ts';
import { asObject, numberOf } from '../../dialects/shared/lenient.ts';
import { namedFrame } from '../../dialects/shared/sse.ts';
import { keepAliveMsOf } from '../../http/replies.ts';
import { textStream } from '../../http/text-stream.ts';
import type { Delivery } from '../../pipeline/delivery.ts';
import { streamEndedEarly, unsaved } from './errors.ts';
import { GuardedFrames } from './guarded-frames.ts';
import { KeptGuards } from './kept-guards.ts';
import { Sleeper } from './sleeper.ts';
import type { StatefulCall } from './stateful-call.ts';
import type { Pin } from './turns.ts';
import { COMMENT, errorFrame } from './wire-frames.ts';

const TERMINAL = /^response\.(completed|incomplete|failed)$/;

/**
 * A background run that the provider executes. Its stream is read while this instance lives, to count the usage. Events
 * keep the provider's sequence numbers, because the caller resumes by them, unless a guardrail reads them.
 */
export class ProviderJob {
  /** Resolves to the job's first response object, once the job's owner has been stored. */
  recorded!: Promise<JsonObject>;
  readonly #state: StatefulCall;
  readonly #pin: Pin;
  readonly #accept: (job: ProviderJob) => void;
  readonly #guards: KeptGuards | undefined;
  readonly #guarded: GuardedFrames | undefined;
  #unsent = '';
  #sequence = -1;
  #terminal: JsonObject | undefined;
  #isOver = false;
  readonly #sleeper = new Sleeper();

  constructor(state: StatefulCall, pin: Pin, accept: (job: ProviderJob) => void) {
    this.#state = state;
    this.#pin = pin;
    this.#accept = accept;
    this.#guards = KeptGuards.of(state.run.engine, state.run.options, pin);
    this.#guarded = this.#guards && new GuardedFrames(this.#guards);
  }

  readonly see = (data: string): void => {
    const frame = asObject(tryParseJson(data)) ?? {};
    const response = asObject(frame.response) ?? frame;
    if (!this.#state.isCommitted && typeof response.id === 'string' && !response.error) {
      this.#state.isCommitted = true;
      this.recorded = this.#record(response).then(() => this.#guards?.response(response) ?? response);
      // Nothing awaits `recorded` if another attempt has already answered the caller.
      this.recorded.catch(() => {});
      this.#accept(this);
    }
    if (typeof frame.type !== 'string') return;
    if (TERMINAL.test(frame.type)) this.#terminal = frame;
    else this.#sequence = numberOf(frame.sequence_number ?? this.#sequence + 1);
    const text = this.#guarded?.push(data) ?? (frame === this.#terminal ? '' : namedFrame(frame));
    this.#unsent += text;
    if (text) this.#sleeper.wake();
  };

  async watch(delivery: Delivery, opening: Promise<void>): Promise<void> {
    let unrecorded: TrunklineError | undefined;
    try {
      await opening;
      while (await delivery.read());
    } catch {
      // The job goes on without this stream, and the provider answers polls.
    }
    try {
      if (this.#terminal) await this.#record(this.#terminal.response as JsonObject);
    } catch (thrown) {
      unrecorded = thrown as TrunklineError;
    }
    const last = await this.#lastFrames(unrecorded);
    this.#unsent += last;
    this.#isOver = true;
    this.#sleeper.wake();
  }

  events(): ReadableStream<Uint8Array> {
    return textStream(async () => {
      if (!this.#unsent && !this.#isOver) await this.#sleeper.sleep(keepAliveMsOf(this.#state.run.engine));
      const text = this.#unsent;
      this.#unsent = '';
      return text || (this.#isOver ? undefined : COMMENT);
    });
  }

  async #lastFrames(error: TrunklineError | undefined): Promise<string> {
    if (this.#guarded) return this.#guarded.end(error);
    if (this.#terminal && !error) return namedFrame(this.#terminal);
    return errorFrame(error ?? streamEndedEarly(), this.#sequence + 1);
  }

  async #record(response: JsonObject): Promise<void> {
    await this.#state.save(response, this.#pin).catch((thrown) => Promise.reject(unsaved(thrown)));
  }
}
