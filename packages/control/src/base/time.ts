import type { Period } from '../contracts/index.ts';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export function floorTo(time: number, stepMs: number): number {
  return Math.floor(time / stepMs) * stepMs;
}

/** `toISOString` is slow, and calls that end together began in the same second. */
let latestSecond = { start: Number.NaN, text: '' };

export function iso(time: number): string {
  const ms = new Date(time).getTime();
  const start = floorTo(ms, 1000);
  if (start !== latestSecond.start) latestSecond = { start, text: new Date(start).toISOString().slice(0, -4) };
  return `${latestSecond.text}${String(ms - start).padStart(3, '0')}Z`;
}

/** Pads a number so that text order equals numeric order. */
export function sortable(time: number): string {
  return String(Math.max(0, Math.floor(time))).padStart(14, '0');
}

/** Monday, 1 January 2024: periods that run from it are UTC's calendar. */
const CALENDAR = Date.UTC(2024, 0, 1);

/** `anchor` moved by whole months. A day that the month lacks becomes its last. */
function monthsAfter(anchor: number, months: number): number {
  const date = new Date(anchor);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return Date.UTC(year, month, Math.min(date.getUTCDate(), lastDay)) + (anchor % DAY_MS);
}

/** A customer's call asks for the same month several times. */
let latestMonth = { anchor: Number.NaN, start: 0, end: 0 };

function monthAt(now: number, anchor: number): { start: number; end: number } {
  if (!(anchor === latestMonth.anchor && now >= latestMonth.start && now < latestMonth.end)) {
    const [from, to] = [new Date(anchor), new Date(now)];
    let months = (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth();
    if (monthsAfter(anchor, months) > now) months--;
    latestMonth = { anchor, start: monthsAfter(anchor, months), end: monthsAfter(anchor, months + 1) };
  }
  return { start: latestMonth.start, end: latestMonth.end };
}

/** The period that holds `now`, of those that run from `anchor` in both directions. */
export function periodAt(period: Period, now: number, anchor: number = CALENDAR): { start: number; end: number } {
  if (period === 'total') return { start: 0, end: Infinity };
  if (period === 'month') return monthAt(now, anchor);
  const length = period === 'day' ? DAY_MS : 7 * DAY_MS;
  const start = anchor + floorTo(now - anchor, length);
  return { start, end: start + length };
}
