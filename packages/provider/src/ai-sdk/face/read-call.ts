import { type Call, isObject, type Warning } from '../../canonical/index.ts';
import type { Caller, CallOptions } from '../../contracts/index.ts';
import { checkDepth, wrongType } from '../../dialects/shared/check.ts';
import { asString } from '../../dialects/shared/lenient.ts';
import { AI_SDK } from '../../upstream/provider.ts';
import { DEFAULT_BUDGET } from '../official/anthropic/defaults.ts';
import { OFFICIAL_PROVIDERS, rulesFor } from '../official/index.ts';
import type { DeclaredTool, PromptInput } from '../official/shared/provider.ts';
import { type Findings, optionReader } from '../official/shared/rules.ts';
import { SAME_NAME, type SdkCall, type SpecVersion } from '../shapes.ts';
import { hintOwnReasoning } from './own-reasoning.ts';
import { PromptReader } from './read-prompt.ts';
import { readTools } from './read-tools.ts';

export interface ReadCall {
  call: Call;
  options: CallOptions;
  declared: DeclaredTool[];
  /** What was lost before any target was chosen. */
  warnings: Warning[];
}

const readCallOptions = optionReader(rulesFor('call'), (name, { warn }) =>
  warn('dropped', `providerOptions.${name}`, 'Trunkline does not know this option, so only an AI SDK model gets it.'),
);

function settleReasoning(call: Call, { reasoning: level }: SdkCall): void {
  if (level && level !== 'provider-default' && !call.reasoning?.effort && !call.reasoning?.mode) {
    call.reasoning = { ...call.reasoning, ...(level === 'none' ? { mode: 'off' } : { effort: level }) };
  }
  const { reasoning } = call;
  if (reasoning?.mode !== 'budget') {
    if (reasoning) delete reasoning.budgetTokens;
    return;
  }
  reasoning.budgetTokens ??= DEFAULT_BUDGET;
}

function readHeaders(given: SdkCall['headers'], betas: string[]): CallOptions['headers'] {
  const headers = new Map<string, string>();
  for (const name in given) {
    const value = given[name];
    if (value !== undefined) headers.set(name.toLowerCase(), value);
  }
  if (betas.length > 0) {
    const flags = [...(headers.get('anthropic-beta')?.split(',') ?? []), ...betas];
    headers.set('anthropic-beta', [...new Set(flags.map((flag) => flag.trim()))].join(','));
  }
  return headers;
}

/** Turns the AI SDK's call options into a neutral call. Throws `invalid_request` for an option of the wrong type. */
export function readCall(given: SdkCall, model: string, version: SpecVersion, caller: Caller | undefined): ReadCall {
  try {
    return read(given, model, version, caller);
  } catch (error) {
    // A call's depth is checked once it is read, and reading one that is far too deep overflows the stack.
    if (error instanceof RangeError) checkDepth({ ...given, abortSignal: undefined });
    throw error;
  }
}

function read(given: SdkCall, model: string, version: SpecVersion, caller: Caller | undefined): ReadCall {
  const { providerOptions, responseFormat } = given;
  const warnings: Warning[] = [];
  const findings: Findings = { betas: [], warn: (kind, field, message) => warnings.push({ kind, field, message }) };
  const call: Call = { model, dialect: AI_SDK, messages: [] };

  const declared = readTools(call, given, version, findings);
  const input: PromptInput = { version, given, declared, findings };
  const reader = new PromptReader(input);
  for (const message of given.prompt) call.messages.push(reader.read(message));
  if (providerOptions?.anthropic?.sendReasoning === false) {
    for (const message of call.messages) message.parts = message.parts.filter((part) => part.type !== 'reasoning');
  }

  const gateway = providerOptions?.gateway;
  if (gateway != null && !isObject(gateway)) throw wrongType(gateway, 'providerOptions', 'gateway', 'an object');
  readCallOptions(call, providerOptions, findings);
  const text = asString(providerOptions?.openai?.instructions);
  if (text) {
    const form = { dialect: 'responses', instructions: true };
    call.messages.unshift({ role: 'system', parts: [{ type: 'text', text }], form });
  }
  if (responseFormat?.type === 'json') call.output = { ...responseFormat };
  for (const name of SAME_NAME) if (given[name] != null) call[name] ??= given[name];
  if (given.stopSequences?.length) call.stop = given.stopSequences;
  settleReasoning(call, given);
  for (const provider of OFFICIAL_PROVIDERS) provider.applyDefaults?.(call, input);
  if (call.reasoning) hintOwnReasoning(call, given, (alone) => read(alone, model, version, caller).call);

  if (findings.needs) call.form = { dialect: AI_SDK, ...call.form, needs: findings.needs };

  const headers = readHeaders(given.headers, findings.betas);
  const options = {
    caller,
    signal: given.abortSignal,
    headers,
    request: providerOptions?.trunkline,
    includesRawChunks: given.includeRawChunks,
  };
  return { call, options, declared, warnings };
}
