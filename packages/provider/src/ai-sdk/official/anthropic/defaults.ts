import type { Call, JsonObject } from '../../../canonical/index.ts';
import { DIALECT } from '../../../dialects/messages/wire.ts';
import { asCount, asObject, asObjects, asString } from '../../../dialects/shared/lenient.ts';
import { setHints, type TargetHints } from '../../../dialects/shared/target-hints.ts';
import { unseal } from '../../../reasoning/envelope.ts';
import type { PromptPart, SdkCall } from '../../shapes.ts';
import { partsOf } from '../shared/prompt.ts';
import type { PromptInput } from '../shared/provider.ts';
import { MAJORS, type Major } from './majors.ts';
import { SERVICE_TIERS } from './options.ts';
import { readSystemMessages } from './system-messages.ts';

/** Anthropic's smallest thinking budget, which its provider uses when none is given. */
export const DEFAULT_BUDGET = 1024;

/** The share of a model's output limit that the AI SDK gives each `reasoning` level, where the model takes a budget. */
const BUDGET_SHARES = new Map<unknown, number>([
  ['minimal', 0.02],
  ['low', 0.1],
  ['medium', 0.3],
  ['high', 0.6],
  ['xhigh', 0.9],
  ['max', 0.95],
]);

function prefersAnswerTool(call: Call, { toolChoice }: SdkCall, options: JsonObject, major: Major): boolean {
  // The tool needs a required call, which would open an MCP server's tools to a call that has ruled them out.
  if (asObjects(options.mcpServers).length > 0 && (toolChoice?.type === 'none' || toolChoice?.type === 'tool'))
    return false;
  if (options.structuredOutputMode) return options.structuredOutputMode === 'jsonTool';
  // Anthropic refuses a required call under a thinking budget.
  const type = asObject(options.thinking)?.type;
  return major.outputMode === 'jsonTool' && (type ? type !== 'enabled' : call.reasoning?.mode !== 'budget');
}

function applyThinking(call: Call, { given, findings }: PromptInput, options: JsonObject, hints: TargetHints): void {
  const { type, budgetTokens, blockBinding } = asObject(options.thinking) ?? {};
  const { reasoning } = call;
  if (blockBinding && !type) hints.keepsReasoningOptions = true;
  if (!reasoning) return;
  if (type || options.effort) hints.hasOwnReasoning = true;
  else if (reasoning.effort === given.reasoning) hints.budgetShare = BUDGET_SHARES.get(given.reasoning);
  if (type === 'adaptive' && BUDGET_SHARES.has(given.reasoning)) reasoning.effort ??= given.reasoning;
  // The official provider gives the budget on top of the output limit, and the neutral limit holds both.
  if (type === 'enabled' && call.maxOutputTokens) call.maxOutputTokens += asCount(budgetTokens) ?? DEFAULT_BUDGET;
  if (type === 'between_tools' && (reasoning.effort === 'xhigh' || reasoning.effort === 'max')) {
    findings.warn('changed', 'providerOptions.anthropic.effort', 'With thinking between tools, the highest is "high".');
    reasoning.effort = 'high';
  }
}

/** The first release wrote only the sealed signature of Claude's thinking. Later ones put Anthropic's own beside it. */
function isFirstReleaseThinking({ type, providerOptions: options }: PromptPart): boolean {
  if (type !== 'reasoning' || !options || Object.keys(options).length > 1) return false;
  const envelope = unseal(asString(options.trunkline?.signature) ?? '');
  return envelope?.dialect === DIALECT && envelope.signature !== undefined;
}

/** The first release sent tools without `eager_input_streaming`, and Claude refuses its thinking once they change. */
function streamsToolInput({ prompt }: SdkCall, major: Major): boolean {
  return major.streamsToolInput && !prompt.some((message) => partsOf(message).some(isFirstReleaseThinking));
}

/** Sets what `@ai-sdk/anthropic` does of its own accord. The hints leave other vendors' requests as they are. */
export function applyDefaults(call: Call, input: PromptInput): void {
  const { given, version, findings } = input;
  const options = given.providerOptions?.anthropic ?? {};
  const major = MAJORS[version];
  const hints: TargetHints = {};
  readSystemMessages(call, input);
  applyThinking(call, input, options, hints);
  if (call.output?.schema)
    hints.answerTool = { name: 'json', isPreferred: prefersAnswerTool(call, given, options, major) };
  if (options.toolStreaming ?? streamsToolInput(given, major)) hints.streamsToolInput = true;
  if (options.includePings === true && major.hasCustomParts) hints.keepsPings = true;
  if (asObject(options.thread)?.type === 'continue') hints.omitsPreamble = true;
  if (options.serviceTier && !Object.hasOwn(SERVICE_TIERS, options.serviceTier as string)) {
    findings.warn(
      'dropped',
      'providerOptions.anthropic.serviceTier',
      "Anthropic's tiers are 'auto' and 'standard_only'.",
    );
  }
  setHints(call, DIALECT, hints);
}
