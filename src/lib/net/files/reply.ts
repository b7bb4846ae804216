import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';

export type Headers = Record<string, string | number | string[]>;

/** The caller's own headers by their names in lower case. Each replaces ours of that name. */
export type Overrides = ReadonlyMap<string, readonly [name: string, values: string[]]>;

export function withOverrides(headers: Headers, overrides: Overrides): Headers {
  if (overrides.size === 0) return headers;
  const ours = Object.entries(headers).filter(([name]) => !overrides.has(name.toLowerCase()));
  return Object.fromEntries<Headers[string]>([...ours, ...overrides.values()]);
}

/** The answer to one request. Its headers go out in one call, which is much quicker than setting each. */
export class Reply {
  readonly headers: Headers = {
    // Files change under a local server, and another folder may be on this port tomorrow.
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
  };
  /** The length of the body. */
  bytes = 0;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    readonly overrides: Overrides,
  ) {}

  /** Sends the head of a response, which has no body if it has no `length`. */
  begin(status: number, length?: number): ServerResponse {
    if (length !== undefined) this.headers['Content-Length'] = length;
    if (this.request.method !== 'HEAD') this.bytes = length ?? 0;
    return this.response.writeHead(status, withOverrides(this.headers, this.overrides));
  }

  sendStatus(status: number, reason?: string): void {
    if (this.response.headersSent) return void this.response.destroy();
    delete this.headers['Content-Encoding'];
    this.#sendText(status, 'text/plain', `${status} ${STATUS_CODES[status]}${reason ? `: ${reason}` : ''}\n`);
  }

  sendPage(html: string): void {
    this.headers['Content-Security-Policy'] = "default-src 'none'; style-src 'unsafe-inline'";
    this.#sendText(200, 'text/html', html);
  }

  redirect(location: string): void {
    this.headers.Location = location;
    this.sendStatus(301);
  }

  #sendText(status: number, type: string, text: string): void {
    this.headers['Content-Type'] = `${type}; charset=utf-8`;
    this.begin(status, Buffer.byteLength(text)).end(text);
  }
}
