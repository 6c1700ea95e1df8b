import { isObject, type Json, type JsonObject, TrunklineError, tryParseJson } from '../../canonical/index.ts';

// Reads from a provider's reply, where a member of the wrong type counts as absent.

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asNumber(value: unknown): number | undefined {
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** A token count: whole and not negative, since money is worked out from it. */
export function asCount(value: unknown): number | undefined {
  return Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : undefined;
}

export function asObject(value: unknown): JsonObject | undefined {
  return isObject(value) ? value : undefined;
}

/** The objects in a list; none when it is not a list. */
export function asObjects(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

export function invalidReply(problem: string): TrunklineError {
  return new TrunklineError('upstream_invalid', `The provider's reply could not be read: ${problem}.`);
}

/** One stream event's data as an object. */
export function parseFrame(data: string): JsonObject {
  const frame = tryParseJson(data);
  if (isObject(frame)) return frame;
  throw invalidReply('a stream event is not a JSON object');
}

/** `String`, for JSON that nothing has checked. An object whose `toString` is no function would make that throw. */
export function stringOf(value: unknown): string {
  try {
    return String(value);
  } catch {
    return String({});
  }
}

/** `Number`, for the same JSON. Numbers that are written as text count. */
export function numberOf(value: unknown): number {
  return Number(stringOf(value));
}
