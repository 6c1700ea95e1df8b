import { numberOf } from '../../../dialects/shared/lenient.ts';
import type { OfficialProvider } from '../shared/provider.ts';
import { changingAnswer, IGNORED, type Rule, type Rules, textRule } from '../shared/rules.ts';

const gemini = (field: string): Rule => ({ to: [`extra.gemini.${field}`] });

const HARM_CATEGORIES = ['HATE_SPEECH', 'DANGEROUS_CONTENT', 'HARASSMENT', 'SEXUALLY_EXPLICIT'];

const CALL: Rules = {
  'google.thinkingConfig.thinkingBudget': [
    {
      to: ['reasoning.mode'],
      type: 'number',
      convert: (budget) => (budget === 0 ? 'off' : numberOf(budget) < 0 ? 'adaptive' : 'budget'),
    },
    { to: ['reasoning.budgetTokens'], convert: (budget) => (numberOf(budget) > 0 ? budget : undefined) },
  ],
  'google.thinkingConfig.thinkingLevel': textRule('reasoning.effort'),
  'google.thinkingConfig.includeThoughts': {
    to: ['reasoning.summary'],
    type: 'boolean',
    convert: (shown) => (shown ? 'auto' : 'none'),
  },
  'google.serviceTier': gemini('serviceTier'),
  'google.safetySettings': gemini('safetySettings'),
  'google.threshold': {
    ...gemini('safetySettings'),
    convert: (threshold) => HARM_CATEGORIES.map((name) => ({ category: `HARM_CATEGORY_${name}`, threshold })),
  },
  'google.cachedContent': gemini('cachedContent'),
  'google.labels': gemini('labels'),
  'google.retrievalConfig': changingAnswer(gemini('toolConfig.retrievalConfig')),
  'google.responseModalities': changingAnswer(gemini('generationConfig.responseModalities')),
  'google.mediaResolution': gemini('generationConfig.mediaResolution'),
  'google.audioTimestamp': gemini('generationConfig.audioTimestamp'),
  'google.imageConfig': changingAnswer(gemini('generationConfig.imageConfig')),
  'google.continuationToken': changingAnswer(gemini('continuationToken')),
  'google.structuredOutputs': IGNORED,
};

/** Each is a member of the file's own part on the wire. */
const FILE_OPTIONS = [
  'mediaResolution',
  'videoMetadata',
  'audioMetadata',
  'imageMetadata',
  'documentMetadata',
  'spreadsheetMetadata',
  'thought',
];

const FILE: Rules = Object.fromEntries(FILE_OPTIONS.map((name) => [`google.${name}`, gemini(name)]));

export const RULES: OfficialProvider['rules'] = { call: CALL, file: FILE };
