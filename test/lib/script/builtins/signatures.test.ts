import { test } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { exerciseGroup } from '../support.js';

test('Signatures', () =>
  exerciseGroup(
    'Signatures',
    [
      ['Verify("a", [key.publicKey], Sign("a", key.privateKey)).format', 'ssh'],
      ['Verify("b", [key.publicKey], Sign("a", key.privateKey))', /^SignatureError: .*does not match/],
      [
        'Verify("a", [key.publicKey], Sign("a", key.privateKey, "git"))',
        /^SignatureError: .*namespace 'git'/,
      ],
      ['Verify("a", [key.publicKey])', /^SignatureError: .*not clearsigned/],
      [
        'WriteFile(f + ".sig", SignFile(f, key.privateKey)); Output VerifySignedFile(f, ["me " + key.publicKey]).signer;',
        'me',
      ],
      [
        'Try VerifySignedFile(f, [key.publicKey], f + ".sig"); Catch SignatureError Output "another key"; EndTry;',
        'another key',
      ],
    ],
    `KeyPair key = GenerateKey("ed25519"); Text f = "${tempDir({ f: 'abc' })}/f";`,
  ));
