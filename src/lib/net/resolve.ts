import { IllegalArgumentError, type SundryError, SystemError, toSundryError } from '../errors/index.js';
import { throwIfAborted } from '../errors/internal.js';
import { familyOf, IpAddress, type IpFamily, IPV4_LOOPBACK, IPV6_LOOPBACK } from './address.js';
import { type Protocol, resolvePort } from './services.js';
import { type WaitOptions, within } from './wait.js';

export interface ResolveOptions extends WaitOptions {
  /** Only addresses of this family. Default: both. */
  family?: IpFamily | undefined;
  /** Whose service names apply. Default: `'tcp'`. */
  protocol?: Protocol | undefined;
}

/** What an address fails with when this machine cannot use its family or has no route to it. */
const UNREACHABLE = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'ENETUNREACH'];

async function findHosts(name: string, options: ResolveOptions): Promise<string[]> {
  const { family } = options;
  if (familyOf(name)) return [name];
  // RFC 6761 fixes these names, and many a hosts file lists only one of the two addresses.
  if (/(^|\.)localhost\.?$/i.test(name)) {
    return [IPV4_LOOPBACK, IPV6_LOOPBACK].filter((host) => !family || familyOf(host) === family);
  }
  if (!/^[^\s\0/:@]+$/.test(name)) {
    throw new IllegalArgumentError(`'${name}' is not a host name or an IP address`, {
      hint: /[/:]/.test(name) ? 'give the host alone, with no scheme, port or path' : undefined,
    });
  }
  const { lookup } = process.getBuiltinModule('node:dns/promises');
  const found = await within(`cannot resolve '${name}'`, options, () =>
    lookup(name, { all: true, family: family ? Number(family.at(-1)) : 0 }),
  );
  return [...new Set(found.map(({ address }) => address))];
}

/**
 * The addresses of a host, in the order to try them. There is at least one.
 *
 * @example
 * (await resolve('localhost', 'http')).join(' '); // '127.0.0.1:80 [::1]:80'
 */
export async function resolve(
  host: string,
  service: number | string,
  options: ResolveOptions = {},
): Promise<[IpAddress, ...IpAddress[]]> {
  const port = await resolvePort(service, options.protocol ?? 'tcp');
  const hosts = await findHosts(host.replace(/^\[(.*)\]$/, '$1'), options);
  const [first, ...rest] = hosts.map((found) => new IpAddress(found, port, options.family));
  if (!first) throw new SystemError(`cannot resolve '${host}'`, { code: 'ENOTFOUND' });
  return [first, ...rest];
}

/** The result for the first address that works. If none does, throws the failure that says most. */
export async function tryEach<T>(
  addresses: readonly IpAddress[],
  signal: AbortSignal | undefined,
  attempt: (address: IpAddress) => Promise<T>,
): Promise<T> {
  const failures: SundryError[] = [];
  for (const address of addresses) {
    try {
      return await attempt(address);
    } catch (error) {
      throwIfAborted(signal);
      if (!(error instanceof SystemError)) throw error;
      failures.push(error);
    }
  }
  throw toSundryError(failures.find(({ code }) => !UNREACHABLE.includes(code)) ?? failures[0]);
}
