import type { Call, Message, ReasoningSettings } from '../canonical/index.ts';
import { hintsFor, reasoningSource } from '../dialects/shared/target-hints.ts';
import {
  budgetForEffort,
  COMMON_EFFORTS,
  effortForBudget,
  effortRank,
  isKnownEffort,
  nearestEffort,
} from './efforts.ts';
import { fitOutputLimit } from './settings.ts';
import { patch } from './shared/edit.ts';
import { type Fit, takes } from './shared/fit.ts';

function isOff({ mode, effort }: ReasoningSettings): boolean {
  return mode === 'off' || effort === 'none';
}

/** Whether the model will reason under `settings`, which are already fitted to the target. */
export function willReason(settings: ReasoningSettings | undefined, { quirks }: Fit): boolean {
  if (settings && isOff(settings)) return false;
  return quirks.reasonsByDefault || !!settings?.mode || (!!settings?.effort && !quirks.effortNeedsMode);
}

function fitEffort(effort: string | undefined, fit: Fit): string | undefined {
  const { efforts } = fit.quirks;
  if (effort === undefined) return undefined;
  // The caller may know this model, or a level, better than the catalog does.
  if (!fit.crossDialect && (!efforts || (efforts.length > 0 && !isKnownEffort(effort)))) return effort;
  const nearest = nearestEffort(effort, efforts ?? COMMON_EFFORTS);
  if (nearest && nearest !== effort) {
    fit.warn('changed', 'reasoning.effort', `The target has no "${effort}" effort, so "${nearest}" was sent.`);
  }
  return nearest;
}

function canTurnOff({ quirks }: Fit): boolean {
  return quirks.reasoningModes.includes('off') || !!quirks.efforts?.includes('none');
}

function turnOff(wanted: ReasoningSettings, fit: Fit): ReasoningSettings {
  const { reasoningModes, efforts, effortNeedsMode, maxEffortWhenOff, minReasoningBudget } = fit.quirks;
  if (reasoningModes.includes('off')) {
    let effort = effortNeedsMode && wanted.effort !== 'none' ? wanted.effort : undefined;
    if (effort && maxEffortWhenOff && effortRank(effort) > effortRank(maxEffortWhenOff)) {
      fit.warn('changed', 'reasoning.effort', `With reasoning off, the target's highest is "${maxEffortWhenOff}".`);
      effort = maxEffortWhenOff;
    }
    return { mode: 'off', effort: fitEffort(effort, fit) };
  }
  if (efforts?.includes('none')) return { effort: 'none' };
  if (!efforts) {
    if (!fit.crossDialect) return wanted;
    fit.warn('dropped', 'reasoning', 'The target is not known to have a way to turn reasoning off.');
    return {};
  }
  const effort = nearestEffort('minimal', efforts);
  if (!effort && !reasoningModes.includes('budget')) {
    if (fit.quirks.reasonsByDefault) fit.warn('dropped', 'reasoning', 'The target cannot stop reasoning.');
    return {};
  }
  fit.warn('changed', 'reasoning', 'The target cannot stop reasoning, so it was asked for as little as it takes.');
  return effort ? { effort } : { mode: 'budget', budgetTokens: minReasoningBudget };
}

function turnOn(wanted: ReasoningSettings, fit: Fit): ReasoningSettings {
  const { reasoningModes: modes, efforts, effortNeedsMode } = fit.quirks;
  const { mode, budgetTokens = budgetForEffort('medium') } = wanted;
  const effort = fitEffort(wanted.effort, fit);
  // In a dialect whose effort needs a mode, an effort alone does not ask for reasoning.
  if (!mode && effortNeedsMode && !fit.crossDialect) {
    if (!effort) fit.warn('dropped', 'reasoning.effort', 'The target does not take an effort.');
    return { effort };
  }
  if (mode === 'budget') {
    if (modes.includes('budget')) return { mode, budgetTokens, effort: effortNeedsMode ? effort : undefined };
    if (!fit.crossDialect && !efforts) return wanted;
    const level = effort ?? nearestEffort(effortForBudget(budgetTokens), efforts ?? COMMON_EFFORTS);
    if (level) {
      fit.warn('emulated', 'reasoning.budgetTokens', `The target takes no budget, so effort "${level}" was sent.`);
      return { mode: effortNeedsMode ? 'adaptive' : undefined, effort: level };
    }
  } else if (!fit.crossDialect && !efforts) {
    return wanted;
  } else if (effort && !effortNeedsMode) {
    return { effort };
  } else if (modes.includes('adaptive') && (!wanted.effort || (effort && (efforts || mode)))) {
    return { mode: 'adaptive', effort };
  } else if (modes.includes('budget')) {
    fit.warn('emulated', 'reasoning', 'The target takes a reasoning budget, so one was chosen for this effort.');
    const chosen = wanted.effortBudgets?.[fit.dialect] ?? budgetForEffort(wanted.effort ?? 'medium');
    const budget = Math.min(chosen, fit.quirks.maxReasoningBudget ?? Infinity);
    return { mode: 'budget', budgetTokens: budget, effort: efforts && effortNeedsMode ? effort : undefined };
  } else if (efforts?.length !== 0) {
    // Leave the effort to the model, unless the model would then not reason at all.
    return { effort: efforts && !fit.quirks.reasonsByDefault ? nearestEffort('medium', efforts) : undefined };
  }
  fit.warn('dropped', 'reasoning', 'The target takes no reasoning settings.');
  return {};
}

/** Whether asking only for a summary would get no reasoning. A caller of the target's own dialect expects that. */
function needsEffortToSummarize(fit: Fit): boolean {
  const { efforts, effortNeedsMode, reasonsByDefault, takesReasoningSummary } = fit.quirks;
  return (
    fit.crossDialect && !!efforts?.length && !effortNeedsMode && !reasonsByDefault && takesReasoningSummary === true
  );
}

/** Warns a caller of another dialect who asked only for a summary and will get none. `sent` is the fitted summary. */
function reportUnmetSummary(sent: string | undefined, settings: ReasoningSettings, fit: Fit): void {
  const { efforts, requiresReasoningReplay } = fit.quirks;
  // A model that needs its reasoning back always returns it, and a model outside the catalog may reason by default.
  if (willReason(settings, fit) ? sent || requiresReasoningReplay : sent && !efforts) return;
  fit.warn('dropped', 'reasoning.summary', 'The target cannot be asked only to show its reasoning.');
}

/** Whether a tool loop is in progress whose first step has lost its signed reasoning. */
function loopLacksReasoning(messages: Message[]): boolean {
  let first: Message | undefined;
  let answered = false;
  for (const message of messages) {
    if (message.role === 'assistant') {
      first ??= message;
      answered = false;
    } else if (message.parts.some((part) => part.type === 'tool-result')) answered = true;
    else if (message.role === 'user' && !answered) first = undefined;
  }
  return answered && !!first && !first.parts.some((part) => part.type === 'reasoning' && part.signature);
}

/**
 * Why the target cannot reason with `settings` on this call, or `undefined` if nothing conflicts. With a thinking
 * budget, Anthropic refuses a forced tool and an output limit below the budget, and wants a tool loop to start with a
 * thinking block.
 * https://platform.claude.com/docs/en/build-with-claude/thinking
 */
function conflict(settings: ReasoningSettings, call: Call, fit: Fit): string | undefined {
  const { quirks } = fit;
  if (!willReason(settings, fit)) return undefined;
  const budgeted = settings.mode === 'budget';
  if (!quirks.callsToolsWhileReasoning && call.tools?.length) return 'with tools';
  const choice = call.tools?.length ? call.toolChoice?.type : undefined;
  const forced = choice && choice !== 'auto' && choice !== 'none';
  if (forced && (quirks.forcesTools === 'without-reasoning' || (quirks.forcesTools === 'without-budget' && budgeted))) {
    return 'when a tool is forced';
  }
  if (!budgeted) return undefined;
  if (quirks.budgetBelowOutputLimit && (call.maxOutputTokens ?? Infinity) <= quirks.minReasoningBudget) {
    return 'under so low an output limit';
  }
  if (quirks.budgetNeedsSignedTurn && loopLacksReasoning(call.messages)) {
    return 'in a tool loop that did not begin with its own reasoning';
  }
  return undefined;
}

/** Brings a budget into the target's range, leaving room for the answer. */
function fitBudget(budget: number, limit: number | undefined, fit: Fit): number {
  const { minReasoningBudget, maxReasoningBudget = Infinity, budgetBelowOutputLimit } = fit.quirks;
  const room = budgetBelowOutputLimit && limit !== undefined && budget >= limit ? Math.floor(limit * 0.75) : budget;
  return Math.max(minReasoningBudget, Math.min(room, maxReasoningBudget));
}

/** The AI SDK's `reasoning` level as its provider would ask for it: reasoning that is shown, or else a budget. */
function settingsForLevel(wanted: ReasoningSettings, budgetShare: number, { quirks }: Fit): ReasoningSettings {
  const { efforts, reasoningModes: modes, maxOutputTokens, minReasoningBudget } = quirks;
  if (!efforts || !maxOutputTokens) return wanted;
  if (modes.includes('adaptive')) return { summary: 'auto', ...wanted };
  if (!modes.includes('budget')) return wanted;
  return { mode: 'budget', budgetTokens: Math.max(minReasoningBudget, Math.round(maxOutputTokens * budgetShare)) };
}

/** The call with the reasoning that was written for this dialect's vendor, unless a plugin has had its say since. */
function withOwnReasoning(call: Call, dialect: string): Call {
  const alone = hintsFor(call, dialect)?.alone;
  if (!alone || alone.source !== reasoningSource(call, alone.provider)) return call;
  // The limit may have room for another vendor's budget. It is never raised, since it is what was reserved.
  const maxOutputTokens = call.maxOutputTokens && Math.min(call.maxOutputTokens, alone.maxOutputTokens || Infinity);
  return patch(call, { reasoning: alone.reasoning, maxOutputTokens });
}

/**
 * Translates the caller's reasoning settings for the target, and sets an output limit that leaves room for reasoning.
 */
export function fitReasoning(original: Call, given: Fit): Call {
  const call = withOwnReasoning(original, given.dialect);
  const hints = call.reasoning && hintsFor(call, given.dialect);
  const fit = hints?.hasOwnReasoning ? { ...given, crossDialect: false } : given;
  const { quirks } = fit;
  const asked = call.reasoning ?? {};
  const wanted = hints?.budgetShare && !asked.mode ? settingsForLevel(asked, hints.budgetShare, fit) : asked;
  let maxOutputTokens = fitOutputLimit(call, fit);
  let next: ReasoningSettings = {};
  if (isOff(wanted)) next = turnOff(wanted, fit);
  else if (wanted.mode || wanted.effort) next = turnOn(wanted, fit);
  else if (wanted.summary && quirks.effortNeedsMode && quirks.reasonsByDefault)
    next = turnOn({ mode: 'adaptive' }, fit);
  else if (wanted.summary && wanted.summary !== 'none' && needsEffortToSummarize(fit)) {
    fit.warn('emulated', 'reasoning.summary', 'The target reasons only when given an effort, so one was chosen.');
    next = turnOn({ mode: 'adaptive' }, fit);
  }

  const obstacle = conflict(next, call, fit);
  if (obstacle && canTurnOff(fit)) {
    fit.warn('dropped', 'reasoning', `The target cannot reason ${obstacle}, so reasoning is off for this call.`);
    next = turnOff(next, fit);
  }

  let { budgetTokens } = next;
  if (budgetTokens !== undefined) {
    if (call.maxOutputTokens === undefined && maxOutputTokens !== undefined) {
      maxOutputTokens = Math.min(maxOutputTokens + budgetTokens, quirks.maxOutputTokens ?? Infinity);
    }
    budgetTokens = fitBudget(budgetTokens, maxOutputTokens, fit);
    if (asked.budgetTokens !== undefined && budgetTokens !== asked.budgetTokens) {
      fit.warn('changed', 'reasoning.budgetTokens', `The target's limits allow a budget of ${budgetTokens}.`);
    }
  }

  const hasSettings = quirks.efforts?.length !== 0 || quirks.reasoningModes.length > 0;
  const shows = hasSettings && takes(fit, quirks.takesReasoningSummary);
  // Where an effort needs a mode, the summary is a member of the mode too, and cannot be sent alone.
  const takesSummary = !quirks.effortNeedsMode || (!!next.mode && next.mode !== 'off');
  const summary = shows && (!fit.crossDialect || !isOff(next)) && takesSummary ? wanted.summary : undefined;
  if (wanted.summary && wanted.summary !== 'none') {
    if (!hasSettings) fit.warn('dropped', 'reasoning', 'The target takes no reasoning settings.');
    else if (fit.crossDialect && !wanted.mode && !wanted.effort) reportUnmetSummary(summary, next, fit);
    // A provider with a field for reasoning, or that needs it back, returns it unasked.
    else if (!shows && !isOff(next) && !quirks.reasoningField && !quirks.requiresReasoningReplay) {
      fit.warn('dropped', 'reasoning.summary', 'The target cannot be asked to show its reasoning.');
    }
  }

  const reasoning = patch(wanted, { mode: next.mode, effort: next.effort, budgetTokens, summary });
  const empty = Object.keys(reasoning).length === 0 && reasoning !== call.reasoning;
  return patch(call, { maxOutputTokens, reasoning: empty ? undefined : reasoning });
}
