import type { SignOptions, Verification, VerifyOptions } from '../../crypto/index.js';
import type { Run } from '../runtime/run.js';
import { defineGroup } from './entry.js';

type Signing = [identity: string, namespace: string, passphrase: string];
type Verifying = [namespace: string, refuseExpired: boolean];

const VERIFYING = 'Text namespace = "file", Logical refuseExpired = False';
const SIGNING = 'Text identity, Text namespace = "file", Text passphrase = ""';

function toSignOptions([identity, namespace, passphrase]: Signing, run: Run): SignOptions {
  return { identity, namespace, keyPassphrase: passphrase || undefined, signal: run.signal };
}

function toVerifyOptions(signers: string[], [namespace, refuseExpired]: Verifying, run: Run): VerifyOptions {
  return { signers, namespace, refuseExpired, signal: run.signal, onWarning: run.warn };
}

function toRecord({ format, signer, fingerprint, comment = '', text = '' }: Verification): object {
  return { format, signer, fingerprint, comment, text };
}

export const SIGNATURES = defineGroup(() => import('../../crypto/index.js'), {
  title: 'Signatures',
  intro:
    'An identity or a signer is the text of a key or of a key file, such as `ReadText("KEYS")`. The formats are those ' +
    'of `sundry verify`.',
  types: [
    {
      name: 'Verification',
      fields: 'Text format, Text signer, Text fingerprint, Text comment, Text text',
      doc: "Who signed, with minisign's trusted comment and the signed part of a clearsigned text.",
    },
  ],
  errors: [{ name: 'SignatureError', parent: 'Error', make: (crypto) => crypto.SignatureError }],
  routines: [
    {
      signature: `Text Sign(Bytes data, ${SIGNING})`,
      doc: 'Its SSH signature. `passphrase` opens a locked key.',
      effects: [],
      waits: true,
      make:
        ({ sign }, run) =>
        (data: Buffer, ...rest: Signing) =>
          sign(data, toSignOptions(rest, run)),
    },
    {
      signature: `Text SignFile(Text path, ${SIGNING})`,
      doc: 'The same for a file of any size.',
      effects: ['read'],
      waits: true,
      make:
        ({ signFile }, run) =>
        (path: string, ...rest: Signing) =>
          signFile(path, toSignOptions(rest, run)),
    },
    {
      signature: `Verification Verify(Bytes data, Text[] signers, Bytes signature = "", ${VERIFYING})`,
      doc: 'Throws a `SignatureError` unless one of the signers signed it. With no signature, it must be clearsigned. An OpenPGP key that has expired since it signed gives a warning, or with `refuseExpired` the error.',
      effects: [],
      waits: true,
      make:
        ({ verify }, run) =>
        async (data: Buffer, signers: string[], signature: Buffer, ...rest: Verifying) =>
          toRecord(
            await verify(data, {
              ...toVerifyOptions(signers, rest, run),
              signature: signature.length > 0 ? signature : undefined,
            }),
          ),
    },
    {
      signature: `Verification VerifySignedFile(Text path, Text[] signers, Text signaturePath = "", ${VERIFYING})`,
      doc: 'The same for a file, whose signature is by default beside it, with `.sig`, `.minisig`, `.asc`, `.gpg` or `.sign`.',
      effects: ['read'],
      waits: true,
      make:
        ({ verifyFile }, run) =>
        async (path: string, signers: string[], signaturePath: string, ...rest: Verifying) =>
          toRecord(
            await verifyFile(path, {
              ...toVerifyOptions(signers, rest, run),
              signaturePath: signaturePath || undefined,
            }),
          ),
    },
  ],
});
