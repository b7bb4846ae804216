import type { DownloadOptions, TransferOptions, UrlResponse } from '../../fetch/index.js';
import { decodeText } from '../../io/index.js';
import { checkWhole } from '../runtime/checks.js';
import { noteEncoding } from '../runtime/legacy-text.js';
import type { Run } from '../runtime/run.js';
import { defineGroup } from './entry.js';
import { TIMEOUT, toMilliseconds } from './timeouts.js';

type Settings = [headers: Map<string, string>, timeout: number, retry: number];
type Signing = [signers: string[], signature: string, refuseExpired: boolean];

const SETTINGS = `Map Of Text headers = {}, ${TIMEOUT}, Number retry = 0`;

/** Any other URL may be a local file, or make libcurl read keys. Proxy variables give every transfer `env`. */
const WEB = /^https?:\/\//i;
/** The credentials and the query of a URL. */
const SECRET_PARTS = /(?<=\/\/)[^/]*@|\?.*/g;
const SIGNING = 'Text[] signers = [], Text signature = "", Logical refuseExpired = False';

function toOptions([headers, timeout, retry]: Settings, run: Run): TransferOptions {
  return {
    headers,
    timeout: toMilliseconds(timeout),
    retry: checkWhole('retry count', retry),
    signal: run.signal,
    onWarning: run.warn,
  };
}

function toDownloadOptions(checksum: string, rest: [...Settings, ...Signing], run: Run): DownloadOptions {
  const [headers, timeout, retry, signers, signature, refuseExpired] = rest;
  return {
    ...toOptions([headers, timeout, retry], run),
    checksum: checksum || undefined,
    signers: signers.length > 0 ? signers : undefined,
    signature: signature || undefined,
    refuseExpired,
    keepPartial: false,
  };
}

function toRecord({ status, url, headers: pairs }: UrlResponse, body: Buffer): object {
  const headers = new Map<string, string>();
  for (const [name, value] of pairs) {
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value : `${earlier}, ${value}`);
  }
  return { status, url, headers, body };
}

export const FETCH = defineGroup(() => import('../../fetch/index.js'), {
  title: 'Fetching',
  intro:
    'URLs, proxies and redirects work as in [`sundry fetch`](fetch.md). `timeout` is the seconds for one try, and ' +
    '`retry` how often to try again after a passing failure. Except in `Fetch`, a status from 400 up is an `HttpStatusError`.',
  types: [
    {
      name: 'Response',
      fields: 'Number status, Text url, Map Of Text headers, Bytes body',
      doc: '`url` is the one that answered. Header names are in lower case.',
    },
  ],
  errors: [
    {
      name: 'TransferError',
      parent: 'Error',
      fields: 'Number curlCode',
      make: (fetch) => fetch.TransferError,
    },
    {
      name: 'HttpStatusError',
      parent: 'TransferError',
      fields: 'Number status',
      make: (fetch) => fetch.HttpStatusError,
    },
  ],
  routines: [
    {
      signature: `Response Fetch(Text url, Text method = "", Bytes body = "", ${SETTINGS})`,
      doc: 'Makes a request and gives the answer, whatever its status. The method is `GET`, or with a body `POST`.',
      effects: ['read', 'write', 'net', 'env'],
      spares: (call) => ({
        read: call.startsWith('url', WEB),
        write: call.startsWith('url', WEB) || call.isEmpty('body'),
      }),
      waits: true,
      make:
        ({ openUrlReader }, run) =>
        async (url: string, method: string, body: Buffer, ...rest: Settings) => {
          const request = {
            method: method || undefined,
            body: body.length > 0 ? body : undefined,
            fail: false,
          };
          const reader = openUrlReader(url, { ...toOptions(rest, run), ...request });
          return toRecord(await reader.response(), await reader.readAll());
        },
    },
    {
      signature: `Text FetchText(Text url, ${SETTINGS})`,
      doc: 'The body at a URL.',
      effects: ['read', 'net', 'env'],
      spares: (call) => ({ read: call.startsWith('url', WEB) }),
      waits: true,
      make:
        ({ openUrlReader }, run) =>
        async (url: string, ...rest: Settings) =>
          noteEncoding(
            decodeText(await openUrlReader(url, toOptions(rest, run)).readAll()),
            `the body of '${url.replace(SECRET_PARTS, '')}'`,
            run,
          ),
    },
    {
      signature: `Download(Text url, Text path, Text checksum = "", ${SETTINGS}, ${SIGNING})`,
      doc:
        'Replaces `path` only with a whole body that has the checksum: a digest, or the path or URL of a list. ' +
        'With `signers`, the texts of public keys, the list or else the body must be signed by one of them. `signature` is a path or URL, by default beside what it covers. `refuseExpired` refuses a key that has expired since it signed.',
      effects: ['read', 'write', 'net', 'env'],
      spares: (call) => ({
        read:
          call.startsWith('url', WEB) &&
          ['checksum', 'signature'].every((name) => call.isEmpty(name) || call.startsWith(name, WEB)),
      }),
      waits: true,
      make:
        ({ download }, run) =>
        (url: string, path: string, checksum: string, ...rest: [...Settings, ...Signing]) =>
          download(url, path, toDownloadOptions(checksum, rest, run)),
    },
    {
      signature: `DownloadAndUnpack(Text url, Text folder, Text checksum = "", Number strip = 0, Text[] members = [], ${SETTINGS}, ${SIGNING})`,
      doc: 'Verifies an archive as `Download` does, and then unpacks it as `Unpack` does.',
      effects: ['read', 'write', 'net', 'env'],
      waits: true,
      make:
        ({ downloadAndUnpack }, run) =>
        (
          url: string,
          folder: string,
          checksum: string,
          strip: number,
          members: string[],
          ...rest: [...Settings, ...Signing]
        ) =>
          downloadAndUnpack(url, folder, {
            ...toDownloadOptions(checksum, rest, run),
            unpack: { strip, members },
          }),
    },
    {
      signature: `Upload(Text path, Text url, Text method = "PUT", ${SETTINGS})`,
      doc: 'Sends a file of any size.',
      effects: ['read', 'write', 'net', 'env'],
      spares: (call) => ({ write: call.startsWith('url', WEB) }),
      waits: true,
      make:
        ({ fileBody, openUrlReader }, run) =>
        (path: string, url: string, method: string, ...rest: Settings) =>
          openUrlReader(url, { ...toOptions(rest, run), method, body: fileBody(path) }).readAll(),
    },
    {
      signature: 'Text EscapeUrl(Text text)',
      doc: 'Percent-encoded, for one part of a path or a query.',
      effects: [],
      make: () => (text: string) => encodeURIComponent(text.toWellFormed()),
    },
  ],
});
