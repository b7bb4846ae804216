import { describe, expect, test } from 'vitest';
import {
  CryptoBuffer,
  digestLength,
  Hash,
  hash,
  HASH_ALGORITHMS,
  hashStream,
  hmac,
  parseHashAlgorithm,
  pbkdf2,
  randomBytes,
  scrypt,
} from '../../../src/lib/crypto/index.js';
import {
  AbortError,
  BadFormatError,
  IllegalArgumentError,
  LimitError,
} from '../../../src/lib/errors/index.js';
import { inPieces, noise } from '../../support/crypto.js';

describe('CryptoBuffer', () => {
  test('takes a string for its UTF-8, and all else as Uint8Array does', () => {
    expect([new CryptoBuffer('12é').toHex(), CryptoBuffer.from('12é').toHex()]).toEqual([
      '3132c3a9',
      '3132c3a9',
    ]);
    expect(new CryptoBuffer(2).toHex()).toBe('0000');
    expect(CryptoBuffer.from(new Set([1, 2]), (byte) => byte * 2).toHex()).toBe('0204');
    expect(CryptoBuffer.of(1, 2, 3).subarray(1).slice(1).toHex()).toBe('03');
  });

  test('has views as hex, base64 and text', () => {
    const bytes = CryptoBuffer.copy('é!');
    expect([bytes.length, bytes.toHex(), bytes.toHexArray(), bytes.toBase64(), bytes.toText()]).toEqual([
      3,
      'c3a921',
      ['c3', 'a9', '21'],
      'w6kh',
      'é!',
    ]);
    expect(CryptoBuffer.fromHex('C3A921')).toEqual(bytes);
    expect(CryptoBuffer.fromBase64('w6kh')).toEqual(bytes);
    expect(bytes.subarray(2).toHex()).toBe('21');
    expect(CryptoBuffer.copy('').toHexArray()).toEqual([]);
  });

  test('copies, and compares by content', () => {
    const source = Uint8Array.of(1, 2);
    const copy = CryptoBuffer.copy(source);
    expect(copy.equals(source)).toBe(true);
    source[0] = 9;
    expect([copy.equals(source), copy.equals(source.subarray(1))]).toEqual([false, false]);
  });

  test('refuses what Buffer would silently cut short', () => {
    for (const hex of ['abc', '00zz', '0x00'])
      expect(() => CryptoBuffer.fromHex(hex)).toThrow(BadFormatError);
    expect(() => CryptoBuffer.fromBase64('w6!kh')).toThrow(BadFormatError);
  });
});

describe('hashing', () => {
  const STARTS_FOR_ABC = {
    md5: '900150983cd24fb0',
    sha1: 'a9993e364706816a',
    ripemd160: '8eb208f7e05d987a',
    sha224: '23097d223405d822',
    sha256: 'ba7816bf8f01cfea',
    sha384: 'cb00753f45a35e8b',
    sha512: 'ddaf35a193617aba',
    'sha3-224': 'e642824c3f8cf24a',
    'sha3-256': '3a985da74fe225b2',
    'sha3-384': 'ec01498288516fc9',
    'sha3-512': 'b751850b1a57168a',
    blake2b: 'ba80a53f981c4d0d',
    'blake2b-256': 'bddd813c63423972',
    blake3: '6437b3ac38465133',
  };

  test.for(HASH_ALGORITHMS)('%s gives the published digest, whole or streamed', async (algorithm) => {
    const digest = hash(algorithm, 'abc');
    expect([digest.toHex().slice(0, 16), digest.length]).toEqual([
      STARTS_FOR_ABC[algorithm],
      digestLength(algorithm),
    ]);
    const data = noise(1000);
    expect(await hashStream(algorithm, inPieces(data, [1, 130]))).toEqual(hash(algorithm, data));
    const keyed = hashStream(algorithm, inPieces(data, [77]), { key: 'k' });
    if (/^blake(3|2b-)/.test(algorithm)) await expect(keyed).rejects.toThrow('cannot be used for an HMAC');
    else expect(await keyed).toEqual(hmac(algorithm, 'k', data));
  });

  test('HMAC follows RFC 4231', () => {
    expect(hmac('sha256', 'Jefe', 'what do ya want for nothing?').toHex()).toBe(
      '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843',
    );
  });

  test('a finished hash repeats its digest and takes no more', () => {
    const state = new Hash('md5').update('a').update('bc');
    expect([state.algorithm, state.digest(), state.digest()]).toEqual([
      'md5',
      hash('md5', 'abc'),
      hash('md5', 'abc'),
    ]);
    expect(() => state.update('d')).toThrow(IllegalArgumentError);
  });

  test('names are read as other tools spell them', () => {
    const names = ['SHA-256', 'SHA2-512', 'sha3_256', 'RMD160', 'RIPEMD-160', 'BLAKE2b512', 'b2'];
    expect(names.map(parseHashAlgorithm)).toEqual([
      'sha256',
      'sha512',
      'sha3-256',
      'ripemd160',
      'ripemd160',
      'blake2b',
      'blake2b',
    ]);
    for (const name of ['sha265', 'constructor', 'BLAKE2b-255', 'blake2b-520'])
      expect(() => hash(name, '')).toThrow(IllegalArgumentError);
  });
});

describe('key derivation', () => {
  test('PBKDF2 follows RFC 6070', async () => {
    const key = await pbkdf2('password', 'salt', { iterations: 4096, length: 20, digest: 'sha1' });
    expect(key.toHex()).toBe('4b007901b765489abead49d926f721d065a429c1');
  });

  test('scrypt follows RFC 7914', async () => {
    const key = await scrypt('password', 'NaCl', { cost: 1024, parallelization: 16, length: 16 });
    expect(key.toHex()).toBe('fdbabe1c9d3472007856e7190d01e9fe');
  });

  test.for([
    [pbkdf2, { iterations: 0 }, IllegalArgumentError],
    [pbkdf2, { length: 0 }, IllegalArgumentError],
    [pbkdf2, { iterations: 100_000_001 }, LimitError],
    [pbkdf2, { length: 65_537 }, LimitError],
    [pbkdf2, { signal: AbortSignal.abort() }, AbortError],
    [scrypt, { cost: 1000 }, IllegalArgumentError],
    [scrypt, { cost: 65_536, blockSize: 1 }, IllegalArgumentError],
    [scrypt, { cost: 2 ** 23 }, LimitError],
  ])('refuses bad settings: %#', async ([derive, options, Class]) => {
    await expect(derive('p', 's', options)).rejects.toThrow(Class);
  });
});

test('random bytes have the asked length, which is at least 1', () => {
  expect(randomBytes(1)).toHaveLength(1);
  expect(randomBytes(16)).not.toEqual(randomBytes(16));
  for (const count of [0, -1, 1.5]) expect(() => randomBytes(count)).toThrow(IllegalArgumentError);
  expect(() => randomBytes(2 ** 30 + 1)).toThrow(LimitError);
});
