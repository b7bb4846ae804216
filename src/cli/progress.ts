import type { Ora } from 'ora';
import { environment, escapeControls, type Progress } from '../lib/io/index.js';
import type { Stderr } from './stderr.js';
import { descriptorOf, isTerminal, STDERR, usesColor } from './terminal.js';

/** Quick work shows nothing and never loads ora. */
const DELAY_MS = 500;
const REDRAW_MS = 100;

function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return power === 0
    ? `${Math.round(bytes)} B`
    : `${(bytes / 1024 ** power).toFixed(1)} ${'KMGT'[power - 1]}iB`;
}

function formatSeconds(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}m${whole % 60}s` : `${Math.floor(minutes / 60)}h${minutes % 60}m`;
}

export function describeProgress({ bytes, totalBytes, files }: Progress, seconds: number): string {
  const rate = bytes / seconds;
  const parts = files === undefined ? [] : [`${files} ${files === 1 ? 'file' : 'files'}`];
  if (bytes > 0 || files === undefined) {
    parts.push(
      formatBytes(bytes) + (totalBytes ? ` of ${formatBytes(totalBytes)}` : ''),
      `${formatBytes(rate)}/s`,
    );
  }
  if (totalBytes && rate > 0 && bytes <= totalBytes)
    parts.push(`${formatSeconds((totalBytes - bytes) / rate)} left`);
  return parts.join(', ');
}

/** Runs `work` with a progress line on stderr if that is a terminal. Otherwise `work` gets no callback. */
export async function showProgress<T>(
  stderr: Stderr,
  label: string,
  work: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (descriptorOf(STDERR) !== 2 || !isTerminal(STDERR) || environment().TERM === 'dumb' || stderr.json)
    return work();

  const start = Date.now();
  let latest: Progress | undefined;
  let spinner: Ora | undefined;
  let loading: Promise<void> | undefined;
  const load = async (): Promise<void> => {
    const { default: ora } = await import('ora');
    // The cursor and stdin are left alone: we redraw it ourselves, and the command may be reading stdin.
    spinner = ora({
      discardStdin: false,
      hideCursor: false,
      isEnabled: true,
      color: usesColor(STDERR) && 'cyan',
    });
    stderr.beforeWrite = () => void spinner?.clear();
  };
  const timer = setInterval(() => {
    const elapsed = Date.now() - start;
    if (!latest || elapsed < DELAY_MS || stderr.typing) return;
    loading ??= load();
    if (!spinner) return;
    spinner.text = `${escapeControls(label)}: ${describeProgress(latest, elapsed / 1000)}`;
    spinner.render();
  }, REDRAW_MS);

  try {
    return await work((progress) => (latest = progress));
  } finally {
    clearInterval(timer);
    await loading;
    spinner?.clear();
    stderr.beforeWrite = undefined;
  }
}
