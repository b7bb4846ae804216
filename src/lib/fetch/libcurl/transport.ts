import { stopIdleThreads } from '../../curl/internal.js';
import { throwIfAborted } from '../../errors/internal.js';
import { currentSpares } from '../spares.js';
import type { Transport } from '../transport.js';
import { Exchange } from './exchange.js';

/** Every protocol of the system's libcurl, and HTTP where it needs NTLM, Negotiate or a SOCKS proxy. */
export const libcurlTransport: Transport = {
  async send(request) {
    throwIfAborted(request.signal);
    currentSpares().lastStep = stopIdleThreads;
    return new Exchange(request).response;
  },
};
