import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Easy } from '../../../src/lib/curl/index.js';
import { serveHttp } from '../../support/protocols/loopback.js';

/** A handle that ignores the proxy variables and is freed when the test ends. */
export function makeEasy(options = {}) {
  const easy = new Easy({ PROXY: '', ...options });
  onTestFinished(() => easy.cleanup());
  return easy;
}

export async function performText(easy) {
  const chunks = [];
  await easy.setopt('WRITEFUNCTION', (chunk) => chunks.push(chunk)).perform();
  return Buffer.concat(chunks).toString();
}

/** Answers each request with a description of it in JSON. */
export function serveEcho() {
  return serveHttp(async (request, response) => {
    const { method, url, headers } = request;
    response.end(JSON.stringify({ method, url, headers, body: await text(request).catch(() => '') }));
  });
}
