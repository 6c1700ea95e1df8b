import type { Engine, EngineSource } from '@trunkline/provider/internal';
import type { Alert, ControlOptions, Plan, Policy, Subject, UsageOptions } from './options.ts';
import type { Place } from './place.ts';

export interface Webhook {
  source: 'code' | 'stored';
  url: string;
  secret(): string | Promise<string>;
  fetch: ControlOptions['fetch'];
}

/** What stored configuration adds to the options in code. */
export interface StoredSettings {
  attach(engine: Engine): EngineSource;
  /** A promise only while the configuration has to be read first. */
  ready(): Promise<unknown> | undefined;
  /** A stored subject's policy. `owner` separates its meters from those of the same name in other places. */
  subject(type: Subject['type'], name: string, place: Place): { owner: string; policy?: Policy } | undefined;
  /** The stored plans that a tenant's customers may have, by name. */
  plans(tenant: string | undefined): Record<string, Plan> | undefined;
  /** The stored plans of every tenant, and of none. */
  everyPlan(): Record<string, Plan>;
  hasPlans(): boolean;
  /** Until then, a plan that is not found may only be unread. */
  hasRead(): boolean;
  thresholds(): number[] | undefined;
  onAlert(alert: Alert): Promise<void>;
  webhook(): Webhook | undefined;
}

/** The options, checked and with their defaults. */
export interface Settings extends ControlOptions {
  usage: Required<UsageOptions>;
  /** `usage.feedDays` was given, which switches the feed on without plans. */
  hasFeedDays: boolean;
  storeTimeoutMs: number;
  minOutputTokens: number;
  budgetWaitMs: number;
  onError: (error: unknown) => void;
  /** Set by `withAdmin`. */
  stored?: StoredSettings;
}
