import { lstatSync } from 'node:fs';
import { FileExistsError, type SundryError, toSundryError } from '../../lib/errors/index.js';
import {
  download,
  downloadAndUnpack,
  type DownloadOptions,
  type DownloadResult,
  HttpStatusError,
  TransferError,
  type UrlResponse,
} from '../../lib/fetch/index.js';
import {
  downloadLending,
  formatHeads,
  isFailure,
  parseUrl,
  pathOf,
  quoteUrl,
  readClock,
} from '../../lib/fetch/internal.js';
import {
  type ByteSink,
  decodeName,
  nativePath,
  type Progress,
  plainPath,
  refuseInputAsOutput,
  unquote,
} from '../../lib/io/index.js';
import { exitStatusOf } from '../errors.js';
import { descriptorOf, STDOUT } from '../terminal.js';
import { chooseUnpacking, listProtocolSettings } from './options.js';
import { choosePath } from './output-name.js';
import type { Task } from './plan.js';
import { probe } from './probe.js';
import { printHeads, Screen } from './screen.js';
import type { Settings } from './settings.js';
import { chooseTimeCondition } from './time-condition.js';
import { chooseUpload } from './upload.js';
import { deliverAsWget } from './wget-statuses.js';
import type { Outcome } from './write-out.js';

/** What a transfer gets from the run that it is part of. */
export interface Surroundings {
  /** Resolves when the transfers before this one have finished with stdout. */
  turn: Promise<unknown>;
  onResponse: (response: UrlResponse) => unknown;
  onProgress: ((progress: Progress) => void) | undefined;
}

export function curlStatusOf(error: SundryError): number {
  return error instanceof TransferError ? error.curlCode : exitStatusOf(error);
}

async function downloadToStdout(
  { command, inputs }: Settings,
  outcome: Outcome,
  options: DownloadOptions,
  turn: Promise<unknown>,
): Promise<DownloadResult> {
  const { stdout } = command;
  refuseInputAsOutput(descriptorOf(STDOUT), inputs);
  const screen =
    stdout.isTerminal && outcome.task.output !== '-'
      ? new Screen(stdout, () => outcome.response, options.includeHeaders === true)
      : undefined;
  const sink: ByteSink = { write: (chunk) => turn.then(() => (screen ?? stdout).write(chunk)) };
  try {
    return await downloadLending(outcome.task.url, sink, options);
  } catch (error) {
    // The headers of a failure are what `-I` was asked for.
    if (options.includeHeaders && error instanceof HttpStatusError && error.response === outcome.response)
      await turn.then(() => printHeads(stdout, decodeName(formatHeads(error.response))));
    throw error;
  } finally {
    await screen?.flush();
  }
}

/** A probe gives no result. */
async function deliver(
  settings: Settings,
  outcome: Outcome,
  options: DownloadOptions,
  turn: Promise<unknown>,
): Promise<DownloadResult | undefined> {
  const { flags } = settings;
  const { task, path } = outcome;
  if (flags.probe) return void (await probe(task.url, options));
  if (flags.extract !== undefined)
    return downloadAndUnpack(task.url, plainPath(unquote(flags.extract)), {
      ...options,
      unpack: chooseUnpacking(flags),
      saveAs: path,
    });
  return path === undefined
    ? downloadToStdout(settings, outcome, options, turn)
    : download(task.url, path, options);
}

async function transfer(
  settings: Settings,
  outcome: Outcome,
  hooks: DownloadOptions,
  turn: Promise<unknown>,
): Promise<void> {
  const { flags, inputs } = settings;
  const { task } = outcome;
  const address = parseUrl(task.url);
  outcome.url = address.url.href;
  const path = (outcome.path = choosePath(task, address.url, flags));
  const source = address.url.protocol === 'file:' ? pathOf(address.url) : '';
  if (path !== undefined) refuseInputAsOutput(path, [...inputs, source]);
  const named = task.output === true && (flags['remote-header-name'] ?? flags['final-name']);
  if (
    flags['skip-existing'] &&
    !named &&
    path !== undefined &&
    lstatSync(nativePath(path), { throwIfNoEntry: false })
  )
    return;
  const options: DownloadOptions = {
    ...settings.options,
    ...hooks,
    ...(await chooseUpload(settings, task, address.url)),
    ...settings.credentialsFor(address),
    timeCondition: await chooseTimeCondition(settings, path),
    useServerName: task.output === true && flags['remote-header-name'],
    useFinalName: task.output === true && flags['final-name'],
  };
  options.curlOptions = [...(options.curlOptions ?? []), ...listProtocolSettings(flags, address.url)];
  const send = (chosen: DownloadOptions): Promise<DownloadResult | undefined> =>
    deliver(settings, outcome, chosen, turn);
  const result = await (flags['wget-statuses'] ? deliverAsWget(task, options, send) : send(options));
  if (!result) return;
  outcome.path = result.path;
  if (result.signedBy && !flags.silent) {
    const { describeSigner } = await import('../crypto/signatures.js');
    settings.command.stderr.note(`${quoteUrl(address.url)} is signed by ${describeSigner(result.signedBy)}`);
  }
  if (
    flags['fail-with-body'] &&
    isFailure(result.response) &&
    !(options.resume && result.response.status === 416)
  )
    throw new HttpStatusError(result.response);
}

/** Runs one transfer. Its failure is part of the outcome. */
export async function perform(
  settings: Settings,
  task: Task,
  { turn, onResponse, onProgress }: Surroundings,
): Promise<Outcome> {
  const outcome: Outcome = { task, status: 0, retries: 0, redirectTime: 0, firstByteTime: 0, totalTime: 0 };
  const start = readClock();
  const hooks: DownloadOptions = {
    onProgress,
    onUploadProgress: onProgress,
    onResponse(response) {
      outcome.redirectTime = response.redirects.length > 0 ? outcome.firstByteTime : 0;
      outcome.firstByteTime = readClock() - start;
      return onResponse((outcome.response = response));
    },
    retry: {
      ...settings.options.retry,
      onRetry(...details) {
        outcome.retries++;
        return settings.options.retry.onRetry?.(...details);
      },
    },
  };
  try {
    await transfer(settings, outcome, hooks, turn);
  } catch (thrown) {
    const error = toSundryError(thrown);
    const skipped = settings.flags['skip-existing'] && error.cause instanceof FileExistsError;
    if (!skipped) [outcome.error, outcome.status] = [error, curlStatusOf(error)];
  }
  outcome.totalTime = readClock() - start;
  return outcome;
}
