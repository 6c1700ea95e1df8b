import { type MediaPart, type MediaSource, textFromBase64, toBase64 } from '../canonical/index.ts';
import { mediaKind, readMediaUrl } from '../dialects/shared/media.ts';
import { MEDIA_FORMATS, sniffType } from '../fit/media-formats.ts';
import type { FileData, SpecVersion } from './shapes.ts';

/** The dialect of the provider that holds an uploaded file, by the AI SDK's name for that provider. */
const FILE_HOLDERS = new Map([
  ['openai', 'responses'],
  ['azure', 'responses'],
  ['anthropic', 'messages'],
  ['google', 'gemini'],
]);

const USUAL_TYPES = { image: 'image/jpeg', audio: 'audio/mpeg', video: 'video/mp4', document: 'text/plain' };

const OPENAI_FILE_ID = /^file-[\w-]{1,64}$/;

function readSource(data: FileData, path: string): MediaSource {
  if (typeof data === 'string') {
    return OPENAI_FILE_ID.test(data) ? { type: 'file', id: data, dialect: 'responses' } : { type: 'base64', data };
  }
  if (ArrayBuffer.isView(data)) return { type: 'base64', data: toBase64(data) };
  if ('href' in data) return readMediaUrl(data.href, path).source;
  if (data.type === 'data') return readSource(data.data, path);
  if (data.type === 'url') {
    // A web address must be escaped, while `gs:` and the like name an object letter for letter.
    const isWeb = /^https?:$/.test(data.url.protocol);
    return readMediaUrl((!isWeb && data.originalUrl) || data.url.href, path).source;
  }
  if (data.type === 'text') return { type: 'text', text: data.text };
  const copies = Object.entries(data.reference).map(([holder, id]) => ({
    holder,
    id,
    dialect: FILE_HOLDERS.get(holder) ?? holder,
  }));
  const { id = '', dialect = '' } = copies[0] ?? {};
  return copies.length > 1 ? { type: 'file', id, dialect, copies } : { type: 'file', id, dialect };
}

/** A file of any specification as a neutral part. */
export function readFile(data: FileData, declaredType: string | undefined, path: string): MediaPart {
  const given = readSource(data, path);
  const text = declaredType === 'text/plain' && given.type === 'base64' ? textFromBase64(given.data) : undefined;
  const source: MediaSource = text === undefined ? given : { type: 'text', text };
  const [family, subtype] = (declaredType ?? '').split('/');
  const part: MediaPart = { type: 'media', kind: mediaKind(`${family}/`), source };
  if (subtype && subtype !== '*') part.mediaType = declaredType;
  else if (source.type === 'base64') {
    const formats = MEDIA_FORMATS.filter(({ type }) => type.startsWith(family ?? ''));
    part.mediaType = sniffType(source.data, formats) ?? USUAL_TYPES[part.kind];
  }
  return part;
}

/** A held file's id at the provider that the AI SDK calls `holder`, or else its first id. */
export function fileIdAt(source: MediaSource & { type: 'file' }, holder: string | undefined): string {
  return (source.copies?.find((copy) => copy.holder === holder) ?? source).id;
}

/** A neutral part's content as `version` writes file data, for a model of the provider `recipient`. */
export function writeFileData({ source }: MediaPart, version: SpecVersion, recipient?: string): FileData {
  const tagged = version === 'v4';
  switch (source.type) {
    case 'base64':
      return tagged ? { type: 'data', data: source.data } : source.data;
    case 'url':
      return tagged ? { type: 'url', url: new URL(source.url), originalUrl: source.url } : new URL(source.url);
    case 'text':
      return tagged ? source : toBase64(new TextEncoder().encode(source.text));
    case 'file': {
      if (!tagged) return fileIdAt(source, recipient);
      const holder = [...FILE_HOLDERS].find(([, dialect]) => dialect === source.dialect)?.[0] ?? source.dialect;
      const copies = source.copies ?? [{ holder, id: source.id }];
      return { type: 'reference', reference: Object.fromEntries(copies.map((copy) => [copy.holder, copy.id])) };
    }
  }
}

/** A result's file, unlike a prompt's, cannot be plain text. */
export function writeResultData(part: MediaPart, version: SpecVersion): FileData {
  if (version !== 'v4' || part.source.type !== 'text') return writeFileData(part, version);
  return { type: 'data', data: new TextEncoder().encode(part.source.text) };
}

export function mediaTypeOf(part: MediaPart): string {
  if (part.mediaType) return part.mediaType;
  if (part.source.type === 'text') return 'text/plain';
  return part.kind === 'document' ? 'application/pdf' : `${part.kind}/*`;
}
