import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import {
  IpAddress,
  IPV4_ANY,
  IPV4_BROADCAST,
  IPV6_ANY,
  IPV6_LOOPBACK,
  resolve,
} from '../../../src/lib/net/index.js';
import { parseServices, resolvePort } from '../../../src/lib/net/services.js';

test('an address defaults to 127.0.0.1:8000', () => {
  expect({ ...new IpAddress() }).toEqual({ host: '127.0.0.1', port: 8000, family: 'ipv4' });
  expect(String(IpAddress.ipv4(IPV4_ANY))).toBe('0.0.0.0:8000');
  expect(String(IpAddress.ipv4(IPV4_BROADCAST, 65_535))).toBe('255.255.255.255:65535');
  expect(String(IpAddress.ipv6(IPV6_ANY, 0))).toBe('[::]:0');
  expect(IpAddress.ipv6().host).toBe(IPV6_LOOPBACK);
});

test('equality goes by host and port, however the host is spelled', () => {
  const address = new IpAddress('2001:DB8:0:0:0:0:0:01', 80);
  expect(address.equals(new IpAddress('2001:db8::1', 80))).toBe(true);
  expect(address.equals(new IpAddress('2001:db8::1', 81))).toBe(false);
  expect(address.equals(new IpAddress('2001:db8::2', 80))).toBe(false);
  expect(new IpAddress('FE80:0::1%eth0').host).toBe('fe80::1%eth0');
});

test.each([
  ['127.0.0.1', -1],
  ['127.0.0.1', 65_536],
  ['127.0.0.1', 1.5],
  ['127.0.0.1', NaN],
  ['localhost', 80],
  ['256.0.0.1', 80],
  ['', 80],
  ['::1', 80, 'ipv4'],
  ['127.0.0.1', 80, 'ipv6'],
])('%s with port %s and family %s is refused', (...args) => {
  expect(() => new IpAddress(...args)).toThrow(IllegalArgumentError);
});

test('any text gives an address that reads back the same, or a clear error', () => {
  const hosts = fc.oneof(fc.ipV4(), fc.ipV6(), fc.string({ unit: fc.constantFrom(...'01af:.%') }));
  fc.assert(
    fc.property(hosts, (host) => {
      let address;
      try {
        address = new IpAddress(host);
      } catch (error) {
        return void expect(error).toBeInstanceOf(IllegalArgumentError);
      }
      expect(new IpAddress(address.host).equals(address)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test('localhost has both loopback addresses, whatever the hosts file says', async () => {
  expect((await resolve('localhost', 'http')).map(String)).toEqual(['127.0.0.1:80', '[::1]:80']);
  expect((await resolve('App.Localhost.', '1', { family: 'ipv6' })).map(String)).toEqual(['[::1]:1']);
  expect((await resolve('[::1]', 1)).map(String)).toEqual(['[::1]:1']);
});

test('other names go to the system resolver', async () => {
  // The short form is not an address to Node, and the system reads it without asking a name server.
  expect((await resolve('127.1', 1)).map(String)).toEqual(['127.0.0.1:1']);
});

test.each(['', 'a b', 'http://localhost', 'localhost:80'])("'%s' is not a host", async (host) => {
  await expect(resolve(host, 1)).rejects.toThrow(IllegalArgumentError);
});

test('a service is a port or a name', async () => {
  expect(await resolvePort('HTTPS', 'tcp')).toBe(443);
  expect(await resolvePort('ntp', 'udp')).toBe(123);
  await expect(resolvePort('htps', 'tcp')).rejects.toMatchObject({
    hint: expect.stringContaining('did you mean'),
  });
  await expect(resolvePort('65536', 'tcp')).rejects.toThrow('from 0 to 65535');
});

test('a services file has aliases, comments and a protocol for each entry', () => {
  const text = '# list\r\n\r\n web\t81/tcp  www # old\r\nweb 82/tcp\nweb 83/udp\nbig 70000/tcp\nbare';
  expect(Object.fromEntries(parseServices(text, 'tcp'))).toEqual({ web: 81, www: 81 });
  expect(Object.fromEntries(parseServices(text, 'udp'))).toEqual({ web: 83 });
});

test('a damaged services file gives only valid ports', () => {
  const unit = fc.constantFrom('a', ' ', ' 7', '99999', '/tcp', ' 1/tcp', '#', '\n', '\r', '-');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (text) => {
      const ports = [...parseServices(text, 'tcp').values()];
      expect(ports.every((port) => Number.isInteger(port) && port >= 0 && port <= 65_535)).toBe(true);
    }),
  );
});
