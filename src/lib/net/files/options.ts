import type { IpAddress } from '../address.js';
import type { ServerOptions } from '../server.js';

export interface RequestEvent {
  event: 'request';
  peer: IpAddress;
  method: string;
  /** As the client sent it, with its query. */
  path: string;
  status: number;
  /** The length of the response's body. */
  bytes: number;
  /** False when the connection closed before the whole response had gone out. */
  complete: boolean;
}

export interface FileServerOptions extends ServerOptions {
  /** Let pages of any origin read the files. */
  cors?: boolean | undefined;
  /** Answer requests for pages that do not exist with the top `index.html`. */
  spa?: boolean | undefined;
  /** Serve and list names that start with a dot. */
  hidden?: boolean | undefined;
  /** Answer `/about` with `about.html`. */
  cleanUrls?: boolean | undefined;
  /** For every response, in place of the server's own of the same name. */
  headers?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /**
   * Servers to pass requests on to, by the start of the path: `{ '/api': 'http://localhost:3000' }`. A URL that
   * has a path, if only `/`, takes the prefix's place.
   */
  proxy?: Readonly<Record<string, string>> | undefined;
  /**
   * On a loopback address, a request must name an address, `localhost` or this machine as its host. These names are
   * taken too: `app.example.com`, `.example.com` for it and all below it, or `*` for any.
   */
  allowedHosts?: readonly string[] | undefined;
  /** Speak HTTPS with this certificate chain and its private key, both as PEM. */
  tls?: { cert: string | Buffer; key: string | Buffer } | undefined;
  /** @internal For files, in place of `no-cache`. */
  cacheControl?: string | undefined;
  /** @internal `false` answers 404 for a folder with no index. */
  listings?: boolean | undefined;
  /** @internal The URL of a server that gets each request for which there is no file. */
  fallback?: string | undefined;
  /** Called as each response ends. */
  onEvent?: ((event: RequestEvent) => void) | undefined;
}
