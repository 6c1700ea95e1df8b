import { type MediaPart, type TextPart, textFromBase64 } from '../canonical/index.ts';
import { MEDIA_FORMATS, sniffType } from './media-formats.ts';
import { patch } from './shared/edit.ts';
import { type Fit, unsupported } from './shared/fit.ts';

/** The formats whose label is corrected, since Anthropic refuses media whose bytes do not match the label. */
const CHECKED_FORMATS = MEDIA_FORMATS.filter(({ type }) => !type.startsWith('audio/'));
const SYNONYMS = new Map([
  ['image/jpg', 'image/jpeg'],
  ['audio/mp3', 'audio/mpeg'],
  ['audio/x-wav', 'audio/wav'],
  ['audio/wave', 'audio/wav'],
]);
/** A document with only a URL counts as a PDF, unless the URL has one of these extensions. */
const ENDINGS = new Map<string | undefined, string>([
  ['mp3', 'audio/mpeg'],
  ['wav', 'audio/wav'],
  ['mp4', 'video/mp4'],
  ['txt', 'text/plain'],
  ['csv', 'text/csv'],
]);
const TEXTUAL = /^text\/|^application\/(.*\+)?(json|xml|yaml|x-yaml|toml|javascript|x-sh|sql)$/;

function typeOf({ mediaType, kind, source }: MediaPart): string {
  const type = mediaType?.split(';', 1)[0]?.trim().toLowerCase();
  if (type) return SYNONYMS.get(type) ?? type;
  if (kind !== 'document') return `${kind}/*`;
  const ending = source.type === 'url' ? /\.(\w{3,4})$/.exec(source.url.split(/[?#]/, 1)[0] as string)?.[1] : undefined;
  return ENDINGS.get(ending?.toLowerCase()) ?? 'application/pdf';
}

export function isListed(part: MediaPart, patterns: string[]): boolean {
  const type = typeOf(part);
  return patterns.some((p) => p === type || p === '*/*' || (p.endsWith('/*') && type.startsWith(p.slice(0, -1))));
}

function asText({ filename, cache }: MediaPart, text: string, fit: Fit): TextPart {
  fit.warn('emulated', 'messages.document', 'A plain-text document was sent as text.');
  const name = filename ? ` name=${JSON.stringify(filename)}` : '';
  return patch<TextPart>({ type: 'text', text: `<document${name}>\n${text}\n</document>` }, { cache });
}

function fitInline(original: MediaPart, data: string, fit: Fit): MediaPart | TextPart {
  const { mediaTypes } = fit.quirks;
  const declared = typeOf(original);
  const mediaType = (!TEXTUAL.test(declared) && sniffType(data, CHECKED_FORMATS)) || declared;
  let part = original;
  if (mediaType !== declared) {
    fit.warn('emulated', 'messages.mediaType', `Media labelled ${declared} is ${mediaType}, and was sent as that.`);
    part = { ...part, mediaType, kind: mediaType.startsWith('image/') ? 'image' : 'document' };
  } else if (fit.crossDialect || part.kind === 'image') {
    part = patch(part, { mediaType });
  }
  // A caller of the same dialect may know of types that the catalog does not.
  if (isListed(part, mediaTypes) || (!fit.crossDialect && mediaTypes.length > 0)) return part;
  if (!TEXTUAL.test(mediaType)) throw unsupported(`${mediaType} content`, 'messages');
  const text = textFromBase64(data);
  if (text === undefined) throw unsupported(`${mediaType} content that is not UTF-8`, 'messages');
  return asText(part, text, fit);
}

/** Puts media in a form that the target takes, or throws: an answer without the media would be wrong. */
export function fitMedia(part: MediaPart, fit: Fit): MediaPart | TextPart {
  const { source } = part;
  const { fetchesUrls, mediaTypes, takesTextDocuments, takesFilesOf } = fit.quirks;
  switch (source.type) {
    case 'base64':
      return fitInline(part, source.data, fit);
    case 'text':
      return takesTextDocuments ? part : asText(part, source.text, fit);
    case 'file': {
      const own = source.copies?.filter(({ dialect }) => dialect === fit.dialect || takesFilesOf.includes(dialect));
      // OpenAI and Azure share a dialect, but not their files.
      const copy = own?.find(({ holder }) => holder === fit.quirks.fileReferenceKey) ?? own?.[0];
      if (copy) return { ...part, source: { ...source, id: copy.id, dialect: copy.dialect } };
      if (source.dialect === fit.dialect || takesFilesOf.includes(source.dialect)) return part;
      throw unsupported(`a file that a ${source.dialect} provider holds`, 'messages');
    }
    case 'url': {
      if (fit.quirks.fetchesOnlyHttps && /^http:/i.test(source.url)) throw unsupported('http: URLs', 'messages');
      if (!fit.crossDialect && fetchesUrls.length > 0) return part;
      const scheme = source.url.slice(0, source.url.indexOf(':')).toLowerCase();
      const web = scheme === 'https' || scheme === 'http';
      if (!web && !fetchesUrls.includes('*/*')) throw unsupported(`${scheme}: URLs`, 'messages');
      const type = typeOf(part);
      if (isListed(part, fetchesUrls) && (type.endsWith('/*') || isListed(part, mediaTypes))) return part;
      throw unsupported(`${type} content by URL`, 'messages');
    }
  }
}
