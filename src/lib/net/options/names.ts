/*
 * The numbers behind these differ between systems, and some systems lack some. So each constant is its own
 * name, and table.ts finds the number when a call is made.
 */

export const SOL_SOCKET = 'SOL_SOCKET';
export const IPPROTO_IP = 'IPPROTO_IP';
export const IPPROTO_IPV6 = 'IPPROTO_IPV6';
export const IPPROTO_TCP = 'IPPROTO_TCP';
export const IPPROTO_UDP = 'IPPROTO_UDP';

export const SO_ACCEPTCONN = 'SO_ACCEPTCONN';
export const SO_BROADCAST = 'SO_BROADCAST';
export const SO_DEBUG = 'SO_DEBUG';
export const SO_DONTROUTE = 'SO_DONTROUTE';
export const SO_ERROR = 'SO_ERROR';
export const SO_KEEPALIVE = 'SO_KEEPALIVE';
export const SO_LINGER = 'SO_LINGER';
export const SO_OOBINLINE = 'SO_OOBINLINE';
export const SO_RCVBUF = 'SO_RCVBUF';
export const SO_RCVLOWAT = 'SO_RCVLOWAT';
export const SO_RCVTIMEO = 'SO_RCVTIMEO';
export const SO_REUSEADDR = 'SO_REUSEADDR';
export const SO_REUSEPORT = 'SO_REUSEPORT';
export const SO_SECINFO = 'SO_SECINFO';
export const SO_SNDBUF = 'SO_SNDBUF';
export const SO_SNDTIMEO = 'SO_SNDTIMEO';
export const SO_TYPE = 'SO_TYPE';
export const TCP_KEEPCNT = 'TCP_KEEPCNT';
export const TCP_KEEPIDLE = 'TCP_KEEPIDLE';
export const TCP_KEEPINTVL = 'TCP_KEEPINTVL';
export const TCP_MAXSEG = 'TCP_MAXSEG';
export const TCP_NODELAY = 'TCP_NODELAY';
export const TCP_QUICKACK = 'TCP_QUICKACK';
export const IP_TOS = 'IP_TOS';
export const IP_TTL = 'IP_TTL';
export const IPV6_V6ONLY = 'IPV6_V6ONLY';
