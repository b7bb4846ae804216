import type { IpAddress } from '../address.js';
import { UDP_QUEUE_LIMIT } from '../limits.js';

export interface Datagram {
  data: Buffer;
  /** The sender. */
  address: IpAddress;
}

/** What a datagram costs beyond its bytes, so that empty ones fill the room too. */
const OVERHEAD = 1024;

/** The datagrams that have not been read. When it is full, new ones are dropped, as UDP allows. */
export class Inbox {
  readonly #datagrams: Datagram[] = [];
  #used = 0;

  get first(): Datagram | undefined {
    return this.#datagrams[0];
  }

  push(datagram: Datagram): void {
    const cost = datagram.data.length + OVERHEAD;
    if (this.#used + cost > UDP_QUEUE_LIMIT.max) return;
    this.#used += cost;
    this.#datagrams.push(datagram);
  }

  shift(): Datagram | undefined {
    const datagram = this.#datagrams.shift();
    if (datagram) this.#used -= datagram.data.length + OVERHEAD;
    return datagram;
  }

  drain(): Datagram[] {
    this.#used = 0;
    return this.#datagrams.splice(0);
  }
}
