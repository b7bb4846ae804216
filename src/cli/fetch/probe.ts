import { HttpStatusError, openUrlReader, type TransferOptions } from '../../lib/fetch/index.js';

/** What a server that knows no HEAD answers. */
const UNABLE = [500, 501];

async function ask(url: string, options: TransferOptions): Promise<void> {
  const reader = openUrlReader(url, options);
  try {
    await reader.response();
  } finally {
    await reader.close();
  }
}

/** Throws unless there is something at the URL. No body is read. */
export async function probe(url: string, options: TransferOptions): Promise<void> {
  try {
    await ask(url, { ...options, method: 'HEAD' });
  } catch (error) {
    if (!(error instanceof HttpStatusError && UNABLE.includes(error.status))) throw error;
    await ask(url, options);
  }
}
