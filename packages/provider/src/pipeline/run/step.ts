import type { Call, EventEditor } from '../../canonical/index.ts';
import type { MaybePromise } from '../../contracts/index.ts';
import type { Issuer } from '../../reasoning/envelope.ts';
import type { Candidate } from '../../routing/candidate.ts';
import { createPlan, type Plan } from '../../routing/plan.ts';
import { withPlansHint } from './admission.ts';
import type { Cancellation } from './cancellation.ts';
import type { Run } from './run.ts';

/** What the attempts of a step need of the tools that the gateway runs. */
export interface StepTools {
  /** Tools have run whose results the caller's next request would lack. */
  readonly hasUnshownRuns: boolean;
  runsFor(candidate: Candidate): boolean;
  /** The call with those tools as functions. Fails with `unsupported` to skip the target. */
  callFor(call: Call, candidate: Candidate): MaybePromise<Call>;
  /** They take the gateway's tool calls out of one attempt's events. */
  editorsFor(live: { candidate: Candidate }, issuer: Issuer): EventEditor[];
}

/** One model turn of a run, with the targets that may serve it. A run may take several, one after another. */
export interface Step {
  readonly run: Run;
  readonly call: Call;
  readonly plan: Plan;
  readonly tools?: StepTools;
  /** Present when the step is a tool's own call. It then ends with that tool. */
  readonly forTool?: { name: string; stop: Cancellation };
}

/** The step's call as one target is to get it. */
export function callFor({ call, tools }: Step, candidate: Candidate): MaybePromise<Call> {
  return tools ? tools.callFor(call, candidate) : call;
}

/** Routes an admitted call, and lets the run's operation narrow the result. */
export async function planStep(run: Run, call: Call): Promise<Step> {
  const { engine, request, options, isDryRun } = run;
  const choice = run.gatewayOptions;
  let routed: Plan;
  try {
    const { store } = engine;
    routed = await createPlan({ table: engine, store, call, request, choice, access: options, context: run, isDryRun });
  } catch (error) {
    throw await withPlansHint(error, engine, options);
  }
  const plan = run.handler.narrow?.(routed, run) ?? routed;
  for (const { target, error } of plan.skipped) run.log.skip(target, error);
  for (const target of isDryRun ? [] : plan.unserved) {
    const message = `No configured provider serves ${target}, so its routes pass over it. Set its provider's key, or add that to \`providers\`.`;
    run.report({ code: 'configuration', target, message, key: `unserved ${target}` });
  }
  return { run, call, plan };
}
