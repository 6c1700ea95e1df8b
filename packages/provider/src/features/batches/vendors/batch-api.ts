import type { Json, JsonObject, TrunklineError } from '../../../canonical/index.ts';
import { asString, invalidReply } from '../../../dialects/shared/lenient.ts';
import type { ProviderClient } from '../../../upstream/provider-client.ts';

export const OPEN_STATUSES = ['validating', 'in_progress', 'finalizing', 'cancelling'] as const;
export const FINAL_STATUSES = ['completed', 'failed', 'expired', 'cancelled'] as const;

export type BatchStatus = (typeof OPEN_STATUSES)[number] | (typeof FINAL_STATUSES)[number];
export type Outcome = 'succeeded' | 'failed' | 'cancelled' | 'expired';

/** A batch as its provider last described it. Times are milliseconds since the epoch. */
export interface Progress {
  id: string;
  status: BatchStatus;
  counts: Record<Outcome, number>;
  /** Requests that the provider ran, and whose replies it discarded when the batch was stopped. */
  discarded?: number;
  cancelledAt?: number;
  endedAt?: number;
  /** The provider's files of results. */
  files?: { output?: string; errors?: string };
  /** Why the batch as a whole failed. `position` counts the requests that were sent, and `line` is the caller's. */
  errors?: { code?: string; message: string; param?: string; position?: number; line?: number }[];
}

export interface Started extends Progress {
  /** A file that the gateway made at the provider for this batch alone. */
  ownFileId?: string;
}

/** One request's result, under the id that the provider was given. */
export type RawResult = { id: string } & (
  | { outcome: 'succeeded'; body: Json }
  | { outcome: 'failed'; error: TrunklineError }
  | { outcome: 'cancelled' | 'expired' }
);

/** One request as the provider gets it. */
export interface SentRequest {
  id: string;
  body: JsonObject;
}

/** What a caller asks of a batch as a whole. */
export interface BatchSettings {
  /** The completion window. Absent for the usual 24 hours. */
  windowHours?: number;
  /** How long the provider should keep the files of results. */
  resultSeconds?: number;
}

/** What a provider needs to start a batch, beside its requests. */
export interface Job extends BatchSettings {
  dialect: string;
  /** The first request's model. */
  model: string;
}

/** A batch's requests on their way out. */
export interface Outgoing extends Job {
  requests: AsyncIterable<SentRequest>;
  /** Runs after the last request, and before the step that cannot be taken back. It may throw. */
  commit(): Promise<void>;
}

export interface FileApi {
  /** Resolves to the file's id. `lifetime`, in seconds, may change until the caller's own form has been read. */
  upload(client: ProviderClient, outgoing: Outgoing, lifetime: () => number): Promise<string>;
  /** Present if the vendor starts no batch from a file that it is still processing. Throws if that has failed. */
  isProcessed?(client: ProviderClient, fileId: string): Promise<boolean>;
  start(client: ProviderClient, fileId: string, job: Job): Promise<Progress>;
  delete(client: ProviderClient, fileId: string): Promise<void>;
  /** Reads an upload back. Present if the vendor keeps uploads long enough to hold a caller's file. */
  read?(client: ProviderClient, fileId: string): AsyncIterable<SentRequest>;
}

export interface Discount {
  /** The part of a token's usual price that a batch pays. */
  factor: number;
  /** The models that get the discount. By default, all. */
  models?: RegExp;
  /** By default a cached token is discounted too. It may keep its usual price, or cost as much as any other input. */
  cacheRead?: 'usual' | 'as-input';
}

/** What one vendor allows in a batch, and what it charges. */
export interface BatchTerms {
  /** The dialect that requests are sent in, if the batch API has fewer than the provider. */
  dialect?: string;
  /** The request ids that the vendor accepts. By default, all. */
  idPattern?: RegExp;
  maxRequests?: number;
  maxBytes: number;
  maxRequestBytes?: number;
  takesOneModel: boolean;
  /** Present if the vendor takes embeddings. `write` converts a request from OpenAI's shape. */
  embeddings?: { maxInputs?: number; write?(body: JsonObject): JsonObject };
  /** The longest completion window that a caller may ask for. Default 24. */
  maxWindowHours?: number;
  /** When an unfinished batch expires, if that is later than its window. */
  expiryHours?: number;
  /** How long after a batch's start its results can be read, if that is less than the gateway keeps its record. */
  resultDays?: number;
  discount: Discount;
}

/** One vendor's batch API. */
export interface BatchApi extends BatchTerms {
  /** Present if the vendor stores files separately from batches. */
  files?: FileApi;
  submit(client: ProviderClient, outgoing: Outgoing): Promise<Started>;
  /** `total` is the number of requests that were sent. */
  poll(client: ProviderClient, id: string, total: number): Promise<Progress>;
  cancel(client: ProviderClient, id: string, total: number): Promise<Progress>;
  /** With `only`, the results of failed requests may be left out. */
  results(client: ProviderClient, progress: Progress, only?: 'output'): AsyncIterable<RawResult>;
  /** Deletes what the provider holds of a batch that has ended, as far as it allows. */
  erase(client: ProviderClient, progress: Progress): Promise<void>;
}

export const MIB: number = 1024 * 1024;
export const USUAL_WINDOW_HOURS = 24;

/** A time as seconds since the epoch or as ISO 8601 text, in milliseconds. One that no date can hold is absent. */
export function timeOf(time: Json | undefined): number | undefined {
  return new Date(typeof time === 'number' ? time * 1000 : (asString(time) ?? '')).getTime() || undefined;
}

/** Why a batch failed as a whole, in the provider's words. */
export function reasonOf(message: Json | undefined): string {
  return asString(message)?.slice(0, 1000) ?? 'The provider refused the batch.';
}

/** Validates an id from the provider, because it will be put into URL paths. */
export function idOf(value: Json | undefined): string {
  if (typeof value === 'string' && /^\w[\w.:-]{0,255}$/.test(value)) return value;
  throw invalidReply('it has no usable id');
}

export function hasEnded({ status }: Pick<Progress, 'status'>): boolean {
  return FINAL_STATUSES.some((final) => final === status);
}

const NEVER_CONNECTED =
  /\((?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|PROXY_\d+|\w*(?:CERT|CONNECT_TIMEOUT)\w*)\)/;

/** Whether the provider refused the request or never got it. A 502 or 504 may be a proxy's, and shows neither. */
export function isRefusal({ upstream, message }: TrunklineError): boolean {
  const status = upstream?.status;
  if (status === undefined) return NEVER_CONNECTED.test(message);
  return status >= 300 && (status <= 501 || status === 503 || status === 529);
}
