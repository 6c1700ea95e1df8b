import type { Call, JsonObject, ReasoningSettings } from '../../canonical/index.ts';
import { asObject } from './lenient.ts';

/** How an official AI SDK provider would have written a call. Only a target of that provider's dialect heeds these. */
export type TargetHints = {
  /** The reasoning settings are in the dialect's own terms, and need no translation. */
  hasOwnReasoning?: boolean;
  /** What this provider's reasoning options say by themselves, in a call that has another provider's too. */
  alone?: {
    provider: string;
    /** The call's `reasoningSource` when it was read. */
    source: string;
    reasoning: Pick<ReasoningSettings, keyof ReasoningSettings>;
    maxOutputTokens?: number;
  };
  /** For the AI SDK's `reasoning` level: the share of the model's output limit that a reasoning budget gets. */
  budgetShare?: number;
  /**
   * The tool that gives a JSON answer where the output format cannot, or always if `isPreferred`. With
   * `keepsNamedChoice`, a call that forces another tool still does.
   */
  answerTool?: { name: string; isPreferred: boolean; keepsNamedChoice?: boolean };
  /** The tools' input is asked for as it is written. */
  streamsToolInput?: boolean;
  /** Reasoning options are sent although the call sets no reasoning mode. */
  keepsReasoningOptions?: boolean;
  /** The provider already holds the system prompt and the tools. */
  omitsPreamble?: boolean;
  /** The provider's keep-alive events reach the caller. */
  keepsPings?: boolean;
  /** Schemas are normalized, and lose these keywords where the target refuses their values. */
  omittedKeywords?: string[];
  /** The caller's word on whether the model reasons, which outranks the catalog's. */
  isReasoningModel?: boolean;
  /** The caller's word that the model takes files of any type. */
  takesAnyFile?: boolean;
};

/** `undefined` unless the call came from the AI SDK. */
export function hintsFor({ form }: Call, dialect: string): TargetHints | undefined {
  return asObject(asObject(form?.targets)?.[dialect]);
}

/** What a provider's own reasoning settings stand for. It differs once a plugin has changed or capped either part. */
export function reasoningSource({ reasoning, extra }: Call, provider: string): string {
  return JSON.stringify([reasoning, extra?.['ai-sdk']?.[provider]]);
}

/** For a call that is still being read, since it changes the call's `form` in place. */
export function setHints(call: Call, dialect: string, hints: TargetHints): void {
  call.form ??= { dialect: 'ai-sdk' };
  call.form.targets ??= {};
  (call.form.targets as JsonObject)[dialect] = hints;
}
