export { DEFAULT_PORT, HIGHEST_PORT } from './address.js';
export { findUnreportedReset } from './handle.js';
export { splitHeader } from './header.js';
export { INT_MAX, levelOf } from './options/table.js';
export { SERVER_BACKLOG } from './server.js';
export { resolvePort } from './services.js';
export { HIGHEST_BACKLOG } from './tcp/listener.js';
export { relay } from './tcp/relay.js';
export { exchangeDatagrams, reachUdp } from './udp/exchange.js';
