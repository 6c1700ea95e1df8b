import type { Json, JsonObject, Part } from '../../../canonical/index.ts';
import { asObject, asString, numberOf, stringOf } from '../../../dialects/shared/lenient.ts';
import type { PromptMessage, PromptPart } from '../../shapes.ts';
import { partsOf } from '../shared/prompt.ts';
import type { PromptIndex } from './prompt-index.ts';

const wrapperOf = (part: PromptPart | undefined): JsonObject | undefined =>
  asObject(part?.providerOptions?.openai?.parallelToolCall);

function textOf({ output }: PromptPart): string {
  const value = output?.value ?? output?.reason ?? 'The call was denied.';
  if (output?.type.startsWith('error')) return JSON.stringify({ error: value });
  return output?.type === 'json' || typeof value !== 'string' ? JSON.stringify(value) : value;
}

/**
 * Stored turns have the `parallel` call that the app got as several, and want one result for it. Gives the parts that
 * take the place of each of those calls and results.
 */
export function joinParallelCalls(
  prompt: PromptMessage[],
  index: PromptIndex,
  sendsCall: boolean,
): Map<PromptPart, Part[]> {
  const groups = new Map<Json | undefined, PromptPart[]>();
  for (const part of prompt.flatMap(partsOf)) {
    const wrapper = part.type === 'tool-result' ? (wrapperOf(part) ?? wrapperOf(index.partnerOf(part))) : undefined;
    if (wrapper && !groups.get(wrapper.toolCallId)?.push(part)) groups.set(wrapper.toolCallId, [part]);
  }
  const joined = new Map<PromptPart, Part[]>();
  const own = (result: PromptPart) => wrapperOf(result) ?? (wrapperOf(index.partnerOf(result)) as JsonObject);
  for (const [wrapperId, results] of groups) {
    results.sort((one, other) => numberOf(own(one).index) - numberOf(own(other).index));
    const first = results[0] as PromptPart;
    const { count, input, toolName } = own(first);
    if (count !== results.length || typeof input !== 'string') continue;
    const naming = { id: stringOf(wrapperId), name: asString(toolName) ?? '' };
    for (const result of results) joined.set(result, []).set(index.partnerOf(result) ?? result, []);
    const call = index.partnerOf(first);
    if (call && sendsCall) joined.set(call, [{ type: 'tool-call', ...naming, arguments: input }]);
    joined.set(first, [
      { type: 'tool-result', ...naming, content: [{ type: 'text', text: results.map(textOf).join('\n') }] },
    ]);
  }
  return joined;
}
