export {
  IpAddress,
  type IpFamily,
  IPV4_ANY,
  IPV4_BROADCAST,
  IPV4_LOOPBACK,
  IPV6_ANY,
  IPV6_LOOPBACK,
} from './address.js';
export type { Bytes } from './bytes.js';
export { serveEcho } from './echo/tcp.js';
export type { EchoEvent, EchoOptions, UdpEchoOptions } from './echo/types.js';
export { serveUdpEcho } from './echo/udp.js';
export type { FileServerOptions, RequestEvent } from './files/options.js';
export { serveFiles } from './files/serve.js';
export { DATAGRAM_LIMIT, SOCKET_READ_LIMIT } from './limits.js';
export {
  IPPROTO_IP,
  IPPROTO_IPV6,
  IPPROTO_TCP,
  IPPROTO_UDP,
  IPV6_V6ONLY,
  IP_TOS,
  IP_TTL,
  SOL_SOCKET,
  SO_ACCEPTCONN,
  SO_BROADCAST,
  SO_DEBUG,
  SO_DONTROUTE,
  SO_ERROR,
  SO_KEEPALIVE,
  SO_LINGER,
  SO_OOBINLINE,
  SO_RCVBUF,
  SO_RCVLOWAT,
  SO_RCVTIMEO,
  SO_REUSEADDR,
  SO_REUSEPORT,
  SO_SECINFO,
  SO_SNDBUF,
  SO_SNDTIMEO,
  SO_TYPE,
  TCP_KEEPCNT,
  TCP_KEEPIDLE,
  TCP_KEEPINTVL,
  TCP_MAXSEG,
  TCP_NODELAY,
  TCP_QUICKACK,
} from './options/names.js';
export { getSockOpt, type HasDescriptor, setSockOpt, type SocketOption } from './options/sockopt.js';
export type { SocketLevelName, SocketOptionName } from './options/table.js';
export { resolve, type ResolveOptions } from './resolve.js';
export type { RunningServer, ServerOptions } from './server.js';
export { connect, type ConnectOptions } from './tcp/connect.js';
export { TcpConnection } from './tcp/connection.js';
export { DEFAULT_BACKLOG, listen, type ListenOptions, TcpListener } from './tcp/listener.js';
export type { Terminator } from './tcp/read-buffer.js';
export type { Datagram } from './udp/inbox.js';
export { type BindOptions, type ReceiveOptions, UdpSocket } from './udp/socket.js';
export { INDEFINITE_TIMEOUT, type WaitOptions } from './wait.js';
