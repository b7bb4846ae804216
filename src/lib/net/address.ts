import { isIP, SocketAddress } from 'node:net';
import { IllegalArgumentError } from '../errors/index.js';
import { checkInteger } from './check.js';

export type IpFamily = 'ipv4' | 'ipv6';

export const IPV4_ANY = '0.0.0.0';
export const IPV4_LOOPBACK = '127.0.0.1';
export const IPV4_BROADCAST = '255.255.255.255';
export const IPV6_ANY = '::';
export const IPV6_LOOPBACK = '::1';
export const DEFAULT_PORT = 8000;
export const HIGHEST_PORT = 65_535;

export function familyOf(host: string): IpFamily | undefined {
  const version = isIP(host);
  return version === 0 ? undefined : version === 4 ? 'ipv4' : 'ipv6';
}

/** The one spelling of an IPv6 address, with its zone if it has one. */
function shortenIpv6(host: string): string {
  return host.replace(/^[^%]+/, (address) => new SocketAddress({ address, family: 'ipv6' }).address);
}

/** Writes `host:port`, with an IPv6 host in brackets. */
export function joinHostPort(host: string, port: number | string): string {
  return isIP(host) === 6 ? `[${host}]:${port}` : `${host}:${port}`;
}

/**
 * A numeric IPv4 or IPv6 host and a port. For a host name, use {@link resolve}.
 *
 * @example
 * String(new IpAddress()); // '127.0.0.1:8000'
 * String(new IpAddress('0:0:0:0:0:0:0:1', 443)); // '[::1]:443'
 */
export class IpAddress {
  readonly host: string;
  readonly port: number;
  readonly family: IpFamily;

  /** @param family What `host` must be. Without it, either will do. */
  constructor(host: string = IPV4_LOOPBACK, port: number = DEFAULT_PORT, family?: IpFamily) {
    const actual = familyOf(host);
    if (!actual || actual !== (family ?? actual)) {
      throw new IllegalArgumentError(`'${host}' is not an ${family?.replace('ip', 'IP') ?? 'IP'} address`);
    }
    checkInteger(port, 'port', 0, HIGHEST_PORT);
    this.host = actual === 'ipv6' ? shortenIpv6(host) : host;
    this.port = port;
    this.family = actual;
  }

  static ipv4(host: string = IPV4_LOOPBACK, port?: number): IpAddress {
    return new IpAddress(host, port, 'ipv4');
  }

  static ipv6(host: string = IPV6_LOOPBACK, port?: number): IpAddress {
    return new IpAddress(host, port, 'ipv6');
  }

  equals(other: IpAddress): boolean {
    return this.host === other.host && this.port === other.port;
  }

  toString(): string {
    return joinHostPort(this.host, this.port);
  }
}

/** From what Node's sockets report. */
export function toIpAddress(info: unknown): IpAddress {
  const { address, port } = info as { address: string; port: number };
  return new IpAddress(address, port);
}
