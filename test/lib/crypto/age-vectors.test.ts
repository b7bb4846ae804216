import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decryptStream } from '../../../src/lib/crypto/index.js';
import { drain, inPieces } from '../../support/crypto.js';
import { sharedPath } from '../../support/peers.js';

/** The errors that may stand for each kind of failure. */
const OUTCOMES = {
  success: /^success$/,
  'no match': /^ERR_WRONG_KEY/,
  'HMAC failure': /^ERR_DECRYPTION .*header has been changed/,
  'payload failure': /^ERR_DECRYPTION the file/,
  'header failure': /^ERR_BAD_FORMAT|^ERR_LIMIT work factor|^ERR_DECRYPTION .*header/,
  'armor failure': /^ERR_BAD_FORMAT (the age armor|it is not in the age format)/,
};

function readVector(path) {
  const bytes = readFileSync(path);
  const end = bytes.indexOf('\n\n');
  const lines = bytes.toString('utf8', 0, end).split('\n');
  const values = (name) =>
    lines.filter((line) => line.startsWith(`${name}: `)).map((line) => line.slice(name.length + 2));
  const body = bytes.subarray(end + 2);
  return { values, file: values('compressed').length > 0 ? inflateSync(body) : body };
}

test.for([
  ['whole', [2 ** 25]],
  ['in uneven pieces', [1, 70_001, 333]],
])('all age vectors give their outcome, read %s', async ([, sizes], context) => {
  const folder = sharedPath(context, 'vectors/age');
  const names = readdirSync(folder);
  expect(names).toHaveLength(143);
  for (const name of names) {
    const { values, file } = readVector(join(folder, name));
    let result;
    for (const passphrase of values('passphrase').length > 0 ? values('passphrase') : [undefined]) {
      const source = inPieces(
        file,
        sizes.map((size) => Math.min(size, file.length)),
      );
      result = await drain(
        decryptStream(source, { format: 'age', identities: values('identity'), passphrase }),
      );
      if (result.error?.code !== 'ERR_WRONG_KEY') break;
    }
    const { bytes, error } = result;
    const [expected] = values('expect');
    expect.soft(error ? `${error.code} ${error.message}` : 'success', name).toMatch(OUTCOMES[expected]);
    if (expected === 'success' || expected === 'payload failure')
      expect.soft(createHash('sha256').update(bytes).digest('hex'), name).toBe(values('payload')[0]);
    else expect.soft(bytes.length, name).toBe(0);
  }
});
