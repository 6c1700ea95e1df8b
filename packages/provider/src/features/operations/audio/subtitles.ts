import type { JsonObject } from '../../../canonical/index.ts';
import { asNumber, asObjects, asString, numberOf } from '../../../dialects/shared/lenient.ts';

export interface Segment {
  text: string;
  startSecond: number;
  endSecond: number;
}

/** Two lines of a usual subtitle. */
const MAX_CUE_LENGTH = 84;
const MAX_PAUSE_SECONDS = 1;

export function timedTexts(list: JsonObject[string]): Segment[] {
  return asObjects(list).map(({ text, word, start, end }) => ({
    text: asString(text ?? word) ?? '',
    startSecond: asNumber(start) ?? 0,
    endSecond: asNumber(end) ?? 0,
  }));
}

/** Some providers' segments are single words, which nobody could read as subtitles. */
function sentencesOf(words: Segment[]): Segment[] {
  const cues: Segment[] = [];
  for (const word of words) {
    const cue = cues.at(-1);
    const fits =
      cue &&
      cue.text.length + word.text.length < MAX_CUE_LENGTH &&
      word.startSecond - cue.endSecond <= MAX_PAUSE_SECONDS;
    if (fits && !/[.!?。！？]$/.test(cue.text))
      Object.assign(cue, { text: `${cue.text} ${word.text}`, endSecond: word.endSecond });
    else cues.push({ ...word });
  }
  return cues;
}

function clock(seconds: number, separator: string): string {
  const total = Math.max(0, Math.round(seconds * 1000));
  const units = [total / 3_600_000, (total / 60_000) % 60, (total / 1000) % 60];
  const time = units.map((unit) => String(Math.floor(unit)).padStart(2, '0')).join(':');
  return time + separator + String(total % 1000).padStart(3, '0');
}

export function subtitles(transcript: JsonObject, format: 'srt' | 'vtt'): string {
  const given = timedTexts(transcript.segments);
  const whole = timedTexts([{ text: transcript.text, end: numberOf(transcript.duration) }]);
  // A blank line would end a cue, and an arrow would start one.
  const segments = (given.length > 0 ? given : whole)
    .map((segment) => ({
      ...segment,
      text: segment.text
        .replace(/\s+/g, ' ')
        .replace(/-{2,}>/g, '->')
        .trim(),
    }))
    .filter(({ text }) => text);
  const cues = segments.some(({ text }) => text.includes(' ')) ? segments : sentencesOf(segments);
  const times = (cue: Segment, separator: string): string =>
    `${clock(cue.startSecond, separator)} --> ${clock(cue.endSecond, separator)}`;
  if (format === 'srt') return cues.map((cue, index) => `${index + 1}\n${times(cue, ',')}\n${cue.text}\n\n`).join('');
  const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `WEBVTT\n\n${cues.map((cue) => `${times(cue, '.')}\n${escaped(cue.text)}\n\n`).join('')}`;
}
