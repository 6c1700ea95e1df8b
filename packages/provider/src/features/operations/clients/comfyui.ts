import { NoSuchModelError } from '@ai-sdk/provider';
import { delay } from '@ai-sdk/provider-utils';
import type { ImageModelV4, ImageModelV4File, Experimental_VideoModelV4 as VideoModel } from '@ai-sdk/provider-v4';
import { type JsonObject, mintId, TrunklineError } from '../../../canonical/index.ts';
import { asObject, asObjects, asString, invalidReply, stringOf } from '../../../dialects/shared/lenient.ts';
import { unsupported } from '../shared/inputs.ts';
import { bodyToForm } from '../shared/uploads.ts';
import {
  type Client,
  type ClientOptions,
  fetchBytes,
  fetchObject,
  noLanguageModel,
  responseOf,
  uploadOf,
} from './http.ts';

export interface WorkflowInputs {
  prompt: string;
  /** Random unless the call sets it: ComfyUI does not run the same graph twice. */
  seed: number;
  width?: number;
  height?: number;
  /** The names of the uploaded files, for `LoadImage` nodes. */
  image?: string;
  mask?: string;
  /** In seconds. */
  duration?: number;
  fps?: number;
}

export interface ComfyUIOptions extends ClientOptions {
  /** By model name. Each gives a graph in the format of ComfyUI's Export (API). */
  workflows: Record<string, (inputs: WorkflowInputs) => object>;
  /** The wait between polls for an image. Default 500. */
  pollIntervalMs?: number;
}

interface ComfyUIProvider {
  imageModel(modelId: string): ImageModelV4;
  videoModel(modelId: string): VideoModel;
  languageModel(modelId: string): never;
}

type Workflow = ComfyUIOptions['workflows'][string];

type JobRequest = Pick<Partial<WorkflowInputs>, 'prompt' | 'seed' | 'duration' | 'fps'> & {
  size?: string;
  image?: ImageModelV4File;
  mask?: ImageModelV4File;
};

/** A job's files or error; `undefined` while the job runs. */
type Outcome = { files: JsonObject[]; error?: string } | undefined;

const IDENTITY = { specificationVersion: 'v4', provider: 'comfyui' } as const;
const IMAGE_FILE = /\.(png|jpe?g|webp)$/i;
const VIDEO_FILE = /\.(mp4|webm|gif|webp)$/i;

async function upload(client: Client, file: ImageModelV4File | undefined): Promise<string | undefined> {
  if (!file) return undefined;
  const given = uploadOf(file);
  // All callers share the server's input folder, so each upload gets a unique name.
  const image = new File([given], `${mintId('')}-${given.name}`, { type: given.type });
  return asString((await fetchObject(client, '/upload/image', bodyToForm({ image }))).name);
}

async function enqueue(client: Client, workflow: Workflow, job: JobRequest): Promise<string> {
  const { prompt = '', seed = Math.floor(Math.random() * 2 ** 32), duration, fps } = job;
  const [width, height] = job.size?.split('x').map(Number) ?? [];
  const [image, mask] = await Promise.all([job.image, job.mask].map((file) => upload(client, file)));
  const graph = workflow({ prompt, seed, width, height, image, mask, duration, fps }) as JsonObject;
  const text = JSON.stringify(graph);
  if ([image, mask].some((name) => name && !text.includes(name)))
    throw unsupported('This workflow has no place for the image or mask.');
  const id = asString((await fetchObject(client, '/prompt', { prompt: graph })).prompt_id);
  if (!id) throw invalidReply('it has no prompt_id');
  return id;
}

async function outcomeOf(client: Client, id: string, filePattern: RegExp): Promise<Outcome> {
  // Read the queue before the history: a job that has left the queue is in the history, unless the server lost it.
  const { queue_running: running, queue_pending: pending } = await fetchObject(client, '/queue');
  if ([running, pending].flat(1).some((entry) => Array.isArray(entry) && entry[1] === id)) return undefined;
  const entry = asObject((await fetchObject(client, `/history/${encodeURIComponent(id)}`))[id]);
  if (!entry) return { files: [], error: 'ComfyUI no longer knows this job. It may have restarted.' };
  const { status_str: status, messages } = asObject(entry.status) ?? {};
  if (status === 'error') {
    const said = asObjects([messages ?? []].flat(2) as JsonObject[]).find(
      (each) => each.exception_message,
    )?.exception_message;
    return { files: [], error: `The workflow failed. ${asString(said)?.slice(0, 500) ?? ''}`.trim() };
  }
  const lists = Object.values(asObject(entry.outputs) ?? {}).flatMap((node) => Object.values(asObject(node) ?? {}));
  const files = lists
    .flatMap(asObjects)
    .filter(({ type, filename }) => type === 'output' && filePattern.test(stringOf(filename)));
  return { files, error: files.length === 0 ? 'The workflow saved no such file. End it with a Save node.' : undefined };
}

function download(client: Client, { filename, subfolder }: JsonObject): Promise<Uint8Array> {
  const query = new URLSearchParams({
    filename: stringOf(filename),
    subfolder: asString(subfolder) ?? '',
    type: 'output',
  });
  return fetchBytes(client, `/view?${query}`);
}

function videoType({ filename }: JsonObject): string {
  const extension = VIDEO_FILE.exec(stringOf(filename))?.[1]?.toLowerCase();
  return `${extension === 'gif' || extension === 'webp' ? 'image' : 'video'}/${extension}`;
}

/**
 * A ComfyUI server's workflows as image and video models, for `providers`. Experimental.
 *
 * @example createComfyUI({ workflows: { poster: ({ prompt, seed }) => graphWith(prompt, seed) } })
 */
export function createComfyUI({ workflows, pollIntervalMs = 500, ...options }: ComfyUIOptions): ComfyUIProvider {
  const server = { ...options, baseURL: options.baseURL ?? 'http://127.0.0.1:8188' };
  function workflowOf(modelId: string): Workflow {
    const workflow = Object.hasOwn(workflows, modelId) && workflows[modelId];
    if (!workflow) throw new NoSuchModelError({ modelId, modelType: 'imageModel' });
    return workflow;
  }
  return {
    languageModel: noLanguageModel,
    imageModel(modelId) {
      const workflow = workflowOf(modelId);
      return {
        ...IDENTITY,
        modelId,
        maxImagesPerCall: 1,
        async doGenerate(call) {
          const { files = [], abortSignal } = call;
          if (files.length > 1) throw unsupported('A workflow takes one image.');
          const client = { ...server, signal: abortSignal };
          const id = await enqueue(client, workflow, { ...call, image: files[0] });
          let outcome: Outcome;
          while (!outcome) {
            await delay(pollIntervalMs, { abortSignal });
            outcome = await outcomeOf(client, id, IMAGE_FILE);
          }
          if (outcome.error) throw new TrunklineError('upstream_error', outcome.error);
          const images = await Promise.all(outcome.files.map((file) => download(client, file)));
          return { images, warnings: [], response: responseOf(modelId) };
        },
      };
    },
    videoModel(modelId) {
      const workflow = workflowOf(modelId);
      return {
        ...IDENTITY,
        modelId,
        maxVideosPerCall: 1,
        async doStart(call) {
          const image = call.image as ImageModelV4File | undefined;
          const client = { ...server, signal: call.abortSignal };
          const operation = await enqueue(client, workflow, { ...call, image, size: call.resolution });
          return { operation, warnings: [], response: responseOf(modelId) };
        },
        async doStatus({ operation, abortSignal }) {
          const client = { ...server, signal: abortSignal };
          const outcome = await outcomeOf(client, String(operation), VIDEO_FILE);
          const response = responseOf(modelId);
          if (!outcome) return { status: 'pending', response };
          if (outcome.error) return { status: 'error', error: outcome.error, response };
          const videos = await Promise.all(
            outcome.files.map(async (file) => ({
              type: 'binary' as const,
              data: await download(client, file),
              mediaType: videoType(file),
            })),
          );
          return { status: 'completed', videos, warnings: [], response };
        },
      };
    },
  };
}
