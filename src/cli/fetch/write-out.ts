import type { SundryError } from '../../lib/errors/index.js';
import type { UrlResponse } from '../../lib/fetch/index.js';
import { formatHeads, valuesOf } from '../../lib/fetch/internal.js';
import { didYouMean } from '../../lib/errors/internal.js';

import type { Task } from './plan.js';

/** How a transfer went. Times are milliseconds from its start. */
export interface Outcome {
  task: Task;
  /** The URL that was asked for, without credentials. */
  url?: string;
  /** The last `Referer` that was sent. */
  referer?: string | undefined;
  path?: string | undefined;
  response?: UrlResponse;
  error?: SundryError;
  status: number;
  retries: number;
  redirectTime: number;
  firstByteTime: number;
  totalTime: number;
}

type Value = string | number | undefined;

const toRate = (bytes: number | undefined, { totalTime }: Outcome): number =>
  Math.round(((bytes ?? 0) * 1000) / (totalTime || 1));
const toSeconds = (milliseconds = 0): number => Math.round(milliseconds * 1000) / 1e6;
const urlOf = ({ response, url }: Outcome): string | undefined => response?.url ?? url;
const fragmentOf = ({ response, task }: Outcome): string =>
  /#.*/s.exec(response?.redirects.at(-1)?.redirectUrl ?? task.url)?.[0] ?? '';

const VARIABLES: Readonly<Record<string, (outcome: Outcome) => Value>> = {
  content_type: ({ response }) => response?.header('content-type'),
  errormsg: ({ error }) => error?.message,
  exitcode: ({ status }) => status,
  filename_effective: ({ path }) => path,
  http_code: ({ response }) => response?.status ?? 0,
  http_version: ({ response }) => response?.httpVersion?.replace('1.0', '1') ?? '0',
  local_ip: ({ response }) => response?.connection.localAddress,
  local_port: ({ response }) => response?.connection.localPort ?? 0,
  method: ({ response }) => response?.method,
  num_connects: ({ response }) =>
    response ? [...response.redirects, response].filter(({ connection }) => !connection.reused).length : 0,
  num_headers: ({ response }) => response?.headers.length ?? 0,
  num_redirects: ({ response }) => response?.redirects.length ?? 0,
  num_retries: ({ retries }) => retries,
  redirect_url: ({ response }) => response?.redirectUrl,
  referer: ({ referer }) => referer,
  remote_ip: ({ response }) => response?.connection.remoteAddress,
  remote_port: ({ response }) => response?.connection.remotePort ?? 0,
  response_code: ({ response }) => response?.status ?? 0,
  scheme: (outcome) => urlOf(outcome)?.split(':')[0],
  size_download: ({ response }) => response?.bytesReceived ?? 0,
  size_header: ({ response }) => (response ? formatHeads(response).length : 0),
  size_request: ({ response }) =>
    response ? [...response.redirects, response].reduce((sum, each) => sum + each.requestSize, 0) : 0,
  size_upload: ({ response }) => response?.bytesSent ?? 0,
  speed_download: (outcome) => toRate(outcome.response?.bytesReceived, outcome),
  speed_upload: (outcome) => toRate(outcome.response?.bytesSent, outcome),
  time_appconnect: ({ response }) => toSeconds(response?.connection.tlsTime),
  time_connect: ({ response }) => toSeconds(response?.connection.connectTime),
  time_namelookup: ({ response }) => toSeconds(response?.connection.lookupTime),
  time_pretransfer: ({ response }) =>
    toSeconds(response?.connection.tlsTime || response?.connection.connectTime),
  time_redirect: ({ redirectTime }) => toSeconds(redirectTime),
  time_starttransfer: ({ firstByteTime }) => toSeconds(firstByteTime),
  time_total: ({ totalTime }) => toSeconds(totalTime),
  url: ({ task }) => task.url,
  url_effective: (outcome) => urlOf(outcome)?.concat(fragmentOf(outcome)),
  urlnum: ({ task }) => task.number,
};
const OTHER_NAMES = ['header_json', 'json', 'onerror', 'stderr', 'stdout'];
const ESCAPES: Readonly<Record<string, string>> = { '%%': '%', '\\n': '\n', '\\r': '\r', '\\t': '\t' };
const SPECIAL = /(%%|\\[nrt]|%(?:header)?\{[^{}]*\})/;

function formatVariable(name: string, outcome: Outcome): string {
  if (name === 'json')
    return JSON.stringify(
      Object.fromEntries(Object.entries(VARIABLES).map(([key, read]) => [key, read(outcome) ?? null])),
    );
  if (name === 'header_json') {
    const headers = outcome.response?.headers ?? [];
    const names = new Set(headers.map(([key]) => key.toLowerCase()));
    const members = [...names].map(
      (key) => `${JSON.stringify(key)}:${JSON.stringify(valuesOf(headers, key))}`,
    );
    return `{${members.join(',\n')}\n}`;
  }
  const value = VARIABLES[name]!(outcome);
  if (name.startsWith('time_')) return Number(value).toFixed(6);
  return name.endsWith('_code') ? String(value).padStart(3, '0') : String(value ?? '');
}

/** Returns what fills in a `-w` format for stdout and stderr. As in curl, an unknown variable is only a warning. */
export function compileWriteOut(
  format: string,
  onWarning: (message: string) => void,
): (outcome: Outcome) => { stdout: string; stderr: string } {
  const names = [...Object.keys(VARIABLES), ...OTHER_NAMES];
  const parts = format
    .split(SPECIAL)
    .map((text, index): { text?: string; header?: string; name?: string } => {
      if (index % 2 === 0) return { text };
      if (!text.endsWith('}')) return { text: ESCAPES[text] };
      const name = text.slice(text.indexOf('{') + 1, -1).toLowerCase();
      if (text.startsWith('%header')) return { header: name };
      if (names.includes(name)) return { name };
      onWarning(
        [`--write-out: unknown variable '${name}'`, didYouMean(name, names)].filter(Boolean).join('; '),
      );
      return { text: '' };
    });
  return (outcome) => {
    const printed = { stdout: '', stderr: '' };
    let stream: keyof typeof printed = 'stdout';
    for (const { text, header, name } of parts) {
      if (name === 'onerror' && outcome.status === 0) break;
      if (name === 'stdout' || name === 'stderr') stream = name;
      else if (header !== undefined) printed[stream] += outcome.response?.header(header) ?? '';
      else if (name !== 'onerror') printed[stream] += text ?? formatVariable(name!, outcome);
    }
    return printed;
  };
}
