import { onTestFinished } from 'vitest';
import { libcurlTransport } from '../../../../src/lib/fetch/libcurl/transport.js';

export const ANN = { username: 'ann', password: 'secret' };

/** Sends a plain request with `changes`. The response is closed when the test ends. */
export async function send(address, changes = {}) {
  const url = new URL(address);
  const response = await libcurlTransport.send({
    url,
    target: url.pathname + url.search,
    method: url.protocol.startsWith('http') ? 'GET' : undefined,
    headers: [],
    headOnly: false,
    resumeFrom: 0,
    proxyTunnel: false,
    signal: new AbortController().signal,
    ...changes,
  });
  onTestFinished(() => response.close());
  return response;
}

export async function readBody(response) {
  const chunks = [];
  for await (const chunk of (await response).body) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

export const readText = async (response) => String(await readBody(response));

export const bodyOf = (data) => ({
  size: Buffer.byteLength(data),
  repeatable: true,
  open: () => [Buffer.from(data)],
});
export const streamOf = (open) => ({ repeatable: false, open });
