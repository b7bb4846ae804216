import { join } from 'node:path';
import { serveFiles } from '../../../src/lib/net/index.js';
import { tempDir } from '../../support/files.js';
import { get, owned } from '../../support/sockets.js';

/** Serves the folder `site` of a new tree. */
export async function serve(files, options) {
  const dir = tempDir(files);
  const server = owned(await serveFiles(join(dir, 'site'), { port: 0, ...options }));
  const { address } = server;
  const ask = (path, options) => get(address, path, options);
  return { dir, server, address, ask, statusOf: async (path, options) => (await ask(path, options)).status };
}
