import { byteLength } from '../../../canonical/bytes.ts';
import { type Call, TrunklineError, type Usage } from '../../../canonical/index.ts';
import type { CallContext } from '../../../contracts/index.ts';
import { invalid } from '../../../dialects/shared/check.ts';
import { invalidReply } from '../../../dialects/shared/lenient.ts';
import type { Operation, PendingAttempt } from '../../../pipeline/run/operation.ts';
import type { RequestScope } from '../../../pipeline/run/request-scope.ts';
import type { Plan } from '../../../routing/plan.ts';
import { inGroups, mapAtOnce } from '../../../store/in-groups.ts';
import { textsOf } from '../shared/inputs.ts';
import { defineOperation, type Performed, perform, type Session, type Work } from '../shared/operation.ts';
import { type Embedder, type EmbedResult, embedderFor, type Vector } from './embedders.ts';

const MAX_INPUTS = 10_000;
const PARALLEL_REQUESTS = 4;
/** An allowance for the special tokens that a model puts around each input. */
const FRAMING_TOKENS = 8;

function bareModelName(model: string): string {
  return model.slice(model.lastIndexOf('/') + 1).toLowerCase();
}

/** Different models' vectors cannot be compared, so only targets with the route's first listed model are kept. */
function keepComparable(plan: Plan, context: CallContext): Plan {
  const planned = new Set(plan.candidates.map(({ upstream }) => upstream));
  const [first] = plan.listed.find(([upstream, candidate]) => !candidate || planned.has(upstream)) ?? [];
  if (!first) return plan;
  const skipped = [...plan.skipped];
  const candidates = plan.candidates.filter(({ target, route, policy }) => {
    if (bareModelName(target.baseModel ?? target.model) === bareModelName(first.baseModel ?? first.model)) return true;
    if (plan.policy.interchangeable && policy.interchangeable && route === context.route) return true;
    const message = `Its vectors cannot be compared with those of ${first.id}. If they can, set interchangeable on the route.`;
    skipped.push({ target: target.id, error: new TrunklineError('unsupported', message) });
    return false;
  });
  return { ...plan, candidates, skipped };
}

function likelyTokens(texts: string[]): number {
  return texts.reduce((sum, text) => sum + Math.ceil(text.length / 4), 0);
}

function added(before: Usage | undefined, { tokens, costUsd }: EmbedResult, texts: string[]): Usage {
  const costBefore = before ? before.costUsd : 0;
  return {
    inputTokens: (before?.inputTokens ?? 0) + (tokens || likelyTokens(texts)),
    outputTokens: 0,
    costUsd: costBefore === undefined || costUsd === undefined ? undefined : costBefore + costUsd,
    estimated: before?.estimated || !tokens || undefined,
  };
}

async function embedAll(embedder: Embedder, texts: string[], session: Session): Promise<Vector[]> {
  const { maxBytes } = embedder;
  const groups = inGroups(
    texts,
    maxBytes ? byteLength : () => 0,
    maxBytes ?? Infinity,
    (await embedder.maxInputs) ?? Infinity,
  );
  const vectors = await mapAtOnce(groups, (await embedder.isParallel) ? PARALLEL_REQUESTS : 1, async (inputs) => {
    session.signal.throwIfAborted();
    const result = await embedder.embed(inputs, session);
    session.used = added(session.used, result, inputs);
    if (result.vectors.length === inputs.length) return result.vectors;
    throw invalidReply(`it has ${result.vectors.length} vectors for ${inputs.length} inputs`);
  });
  return vectors.flat();
}

function prepare(attempt: PendingAttempt): Work {
  const { call, candidate } = attempt;
  const embedder = embedderFor(attempt);
  // A cache leaves only its misses in the call. `cached` has its hits, with null in the place of each miss.
  const { cached } = (call.settings ?? {}) as { cached?: (Vector | null)[] };
  const { dimensions } = embedder;
  return async (session) => {
    const fresh = await embedAll(embedder, textsOf(call), session);
    const odd = dimensions && fresh.find(({ length }) => length !== dimensions);
    if (odd) {
      const message = `${candidate.target.id} gave ${odd.length} dimensions where ${dimensions} were asked for.`;
      throw new TrunklineError('unsupported', message, { param: 'dimensions' });
    }
    let next = 0;
    const vectors = cached?.map((vector) => vector ?? (fresh[next++] as Vector)) ?? fresh;
    return { parts: [], finishReason: 'stop', usage: session.used, result: { vectors } };
  };
}

export const EMBEDDINGS: Operation = defineOperation({
  name: 'embeddings',
  narrow: keepComparable,
  prepare,
  likely: (call) => ({ inputTokens: likelyTokens(textsOf(call)), outputTokens: 0 }),
  most: (call) => ({
    inputTokens: textsOf(call).reduce((sum, text) => sum + byteLength(text) + FRAMING_TOKENS, 0),
    outputTokens: 0,
  }),
});

/** `field` is the caller's name for the inputs. */
export async function embed(
  scope: RequestScope,
  call: Call,
  field: string,
): Promise<Performed & { vectors: Vector[] }> {
  const { length } = textsOf(call);
  if (length === 0) throw invalid(field, 'is empty; send at least one text.');
  if (length > MAX_INPUTS) throw invalid(field, `has ${length} entries; send at most ${MAX_INPUTS} at a time.`);
  const performed = await perform(scope, EMBEDDINGS, call);
  return { ...performed, vectors: performed.result.vectors as Vector[] };
}
