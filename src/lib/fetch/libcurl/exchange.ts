import { CURLE, type Easy, type EasyOptions, type OptionValue } from '../../curl/index.js';
import { handleOf } from '../../curl/internal.js';
import { AbortError } from '../../errors/index.js';
import { TransferError } from '../errors.js';
import { currentSpares } from '../spares.js';
import type { TransportRequest, TransportResponse } from '../transport.js';
import { chooseTrust } from '../trust.js';
import { toTransferFailure } from './failures.js';
import { borrowHandle, customOptions, type Lease, takeFreshHandle, takeLingeringHandle } from './handles.js';
import { Handoff } from './handoff.js';
import { HeadParser, readFacts } from './head.js';
import { connectionOptions, requestOptions } from './options.js';
import { canResume, traitsOf } from './schemes.js';
import { traceLines } from './trace.js';
import { setAuthorities } from './trust.js';
import { Upload } from './upload.js';

/** One request on libcurl. It settles `response` when the body begins, and goes on feeding that body. */
export class Exchange {
  readonly response: Promise<TransportResponse>;
  readonly #request: TransportRequest;
  readonly #stopper = new AbortController();
  readonly #body = new Handoff(() => this.#stop());
  readonly #parser: HeadParser;
  readonly #upload: Upload | undefined;
  #resolve!: (response: TransportResponse) => void;
  #reject!: (error: Error) => void;
  #answer: TransportResponse | undefined;
  /** How much is still to be dropped, where the protocol cannot start in the middle. */
  #unwanted: number;

  constructor(request: TransportRequest) {
    const { url, body, signal } = request;
    this.#request = request;
    this.#parser = new HeadParser(request.headOnly);
    this.#upload = body && new Upload(body, this.#stopper.signal);
    this.#unwanted = body || request.headOnly || canResume(url) ? 0 : request.resumeFrom;
    this.response = new Promise((resolve, reject) => ([this.#resolve, this.#reject] = [resolve, reject]));

    const abort = (): void => this.#stop(signal.reason);
    signal.addEventListener('abort', abort, { once: true });
    const ending = this.#run()
      .catch((error) => this.#fail(toTransferFailure(error, url)))
      .finally(() => signal.removeEventListener('abort', abort));
    currentSpares().waitFor(ending);
  }

  async #run(): Promise<void> {
    const custom = customOptions(this.#request);
    const connection = connectionOptions(this.#request, custom);
    const lease = await this.#lease(connection, custom.size > 0);
    const { easy } = lease;
    let answer: TransportResponse;
    try {
      easy.setopts({
        ...connection,
        ...requestOptions(this.#request),
        ...(await this.#upload?.options(this.#request.url)),
      });
      await setAuthorities(easy, this.#request, custom);
      this.#listen(easy);
      for (const [name, value] of custom) easy.setopt(name, value as OptionValue);
      await easy.perform({ signal: this.#stopper.signal });
      if (this.#unwanted > 0)
        throw new TransferError(
          CURLE.BAD_DOWNLOAD_RESUME,
          `cannot resume at ${this.#request.resumeFrom}, which is past the end`,
        );
      answer = this.#answer ?? { ...this.#describe(easy), size: 0 };
      // The answer that has been given out may stand for a 304.
      if (!answer.httpVersion) answer.status = easy.getinfo('RESPONSE_CODE');
    } catch (error) {
      throw toTransferFailure(error, this.#request.url, easy);
    } finally {
      this.#upload?.close();
      await lease.release();
    }
    this.#body.end();
    this.#resolve(answer);
  }

  /** libcurl's own test for reusing a connection overlooks some options, such as the list of known hosts. */
  #lease(connection: EasyOptions, customized: boolean): Lease | Promise<Lease> {
    const { url, curlHandle, credentials, tls = {} } = this.#request;
    if (curlHandle) return borrowHandle(curlHandle as Easy);
    if (customized || !traitsOf(url).lingers) return takeFreshHandle();
    return takeLingeringHandle(
      JSON.stringify([url.protocol, url.host, credentials?.kind, connection, chooseTrust(tls)]),
    );
  }

  #listen(easy: Easy): void {
    const { headOnly, onTrace, onHeadBytes } = this.#request;
    const { callbacks } = handleOf(easy);
    callbacks.HEADERFUNCTION = (line) => {
      onHeadBytes?.(line.length);
      this.#parser.take(line);
    };
    // Some versions write the description of an FTP file to the body as well.
    if (!headOnly) callbacks.batch = (bytes) => this.#receive(easy, bytes);
    if (onTrace) {
      callbacks.trace = traceLines(onTrace);
      easy.setopt('VERBOSE', true);
    }
  }

  #receive(easy: Easy, bytes: Buffer): Promise<void> | undefined {
    if (!this.#answer) {
      const { size, ...rest } = this.#describe(easy);
      this.#answer = { ...rest, size: size && Math.max(0, size - this.#unwanted) };
    }
    const wanted = bytes.subarray(this.#unwanted);
    this.#unwanted -= bytes.length - wanted.length;
    if (wanted.length === 0) return undefined;
    this.#resolve(this.#answer);
    return this.#body.give(wanted);
  }

  #describe(easy: Easy): TransportResponse {
    return { ...this.#parser.head, ...readFacts(easy), body: this.#body, close: () => this.#stop() };
  }

  /** Tells the caller at once, while libcurl may need a moment to wind down. */
  #stop(cause?: unknown): void {
    this.#fail(new AbortError('aborted', { cause }));
    this.#stopper.abort(cause);
  }

  #fail(error: Error): void {
    this.#reject(error);
    this.#body.end(error);
  }
}
