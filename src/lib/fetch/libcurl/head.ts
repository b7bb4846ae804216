import type { Easy } from '../../curl/index.js';
import { addField } from '../fields.js';
import type { ConnectionInfo, Header, TransportResponse } from '../transport.js';

type Head = Pick<TransportResponse, 'httpVersion' | 'statusText' | 'headers' | 'rawHead' | 'readTrailers'>;
type Facts = Pick<TransportResponse, 'status' | 'size' | 'modified' | 'connection' | 'requestHeadSize'>;

/** Picks the last answer's headers from libcurl's lines, among which are challenges and other protocols' replies. */
export class HeadParser {
  readonly #described: boolean;
  #statusLine: Pick<Head, 'httpVersion' | 'statusText'> | undefined;
  #ended = false;
  #raw = '';
  #trailers = '';
  #headers: Header[] = [];

  /** @param described Whether headers may come without a status line, as they do when FTP describes a file. */
  constructor(described: boolean) {
    this.#described = described;
  }

  get head(): Head {
    const http = this.#statusLine && {
      ...this.#statusLine,
      rawHead: this.#raw,
      readTrailers: () => this.#trailers,
    };
    return { ...http, headers: [...this.#headers] };
  }

  take(bytes: Buffer): void {
    const raw = bytes.toString('latin1');
    const line = raw.replace(/\r?\n$/, '');
    const status = /^HTTP\/([\d.]+) +\d{3} ?(.*)/s.exec(line);
    if (status) {
      this.#statusLine = { httpVersion: status[1], statusText: status[2] };
      [this.#headers, this.#trailers] = [[], ''];
    } else if (this.#ended) return void (this.#trailers += line && raw);
    else if (this.#statusLine || (this.#described && /^[A-Za-z]/.test(line))) addField(this.#headers, line);
    if (!this.#statusLine) return;
    this.#raw += raw;
    this.#ended = line === '';
  }
}

function readConnection(easy: Easy): ConnectionInfo {
  const port = (value: number): number | undefined => (value > 0 ? value : undefined);
  return {
    remoteAddress: easy.getinfo('PRIMARY_IP') || undefined,
    remotePort: port(easy.getinfo('PRIMARY_PORT')),
    localAddress: easy.getinfo('LOCAL_IP') || undefined,
    localPort: port(easy.getinfo('LOCAL_PORT')),
    reused: easy.getinfo('NUM_CONNECTS') === 0,
    lookupTime: easy.getinfo('NAMELOOKUP_TIME_T') / 1000,
    connectTime: easy.getinfo('CONNECT_TIME_T') / 1000,
    tlsTime: easy.getinfo('APPCONNECT_TIME_T') / 1000 || undefined,
  };
}

export function readFacts(easy: Easy): Facts {
  const size = easy.getinfo('CONTENT_LENGTH_DOWNLOAD_T');
  const seconds = easy.getinfo('FILETIME_T');
  return {
    status: easy.getinfo('RESPONSE_CODE'),
    // Bytes have arrived, so 0 is what a file in /proc claims.
    size: size > 0 ? size : undefined,
    modified: seconds === -1 ? undefined : new Date(seconds * 1000),
    requestHeadSize: easy.getinfo('REQUEST_SIZE'),
    connection: readConnection(easy),
  };
}
