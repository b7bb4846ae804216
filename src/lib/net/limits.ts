import type { Limit } from '../errors/index.js';

export const SOCKET_READ_LIMIT: Limit = {
  name: 'a line, word or text read from a socket',
  max: 16 * 2 ** 20,
  unit: 'bytes',
};
export const DATAGRAM_LIMIT: Limit = {
  name: 'the size of a UDP datagram',
  max: 65_507,
  unit: 'bytes',
};
/** Node takes every datagram from the system at once, so this stands in for the system's receive buffer. */
export const UDP_QUEUE_LIMIT: Limit = {
  name: "a UDP socket's unread datagrams (later ones are dropped, with no error)",
  max: 16 * 2 ** 20,
  unit: 'bytes',
};
/** Browsers send every cookie of localhost, whatever port set it, and those add up. */
export const REQUEST_HEADERS_LIMIT: Limit = {
  name: 'the headers of a request to the file server',
  max: 64 * 2 ** 10,
  unit: 'bytes',
};
export const PROXIED_HEADERS_LIMIT: Limit = {
  name: 'the headers of a response that the file server passes on',
  max: 2 ** 20,
  unit: 'bytes',
};
