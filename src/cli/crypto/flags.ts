import { Flags } from '@oclif/core';
import { CryptoBuffer, type HashAlgorithm, parseHashAlgorithm } from '../../lib/crypto/index.js';

export const algorithmFlag = /* @__PURE__ */ Flags.custom<HashAlgorithm>({
  helpValue: 'NAME',
  parse: (name) => Promise.resolve(parseHashAlgorithm(name)),
});

export const hexFlag = /* @__PURE__ */ Flags.custom<Uint8Array>({
  helpValue: 'HEX',
  parse: (text) => Promise.resolve(CryptoBuffer.fromHex(text)),
});
