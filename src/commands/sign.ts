import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { passphraseReader, readKeys, refuseSharedStdin } from '../cli/crypto/keys.js';
import { outputFlag } from '../cli/flags.js';
import { plainOperand } from '../cli/globs.js';
import { passphraseFlags } from '../cli/secrets.js';
import { startSigning } from '../lib/crypto/internal.js';

export default class Sign extends BaseCommand {
  static override summary = 'Sign a file with an SSH key';
  static override description = 'Both sundry verify and ssh-keygen -Y verify accept the signature.';

  static override examples = [
    'sundry sign app.tgz -i ~/.ssh/id_ed25519 -o app.tgz.sig',
    'sundry sign SHA256SUMS -i key --namespace release -o SHA256SUMS.sig',
  ];

  static override args = { file: Args.string({ description: 'The file to sign. The default is stdin.' }) };

  static override flags = {
    identity: Flags.string({
      char: 'i',
      summary: 'The private key, in OpenSSH or PEM form: Ed25519, ECDSA or RSA.',
      helpValue: 'PATH',
      required: true,
    }),
    namespace: Flags.string({
      summary: 'What the signature is for. It holds for no other purpose.',
      helpValue: 'NAME',
      default: 'file',
    }),
    output: outputFlag,
    ...passphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Sign);
    const file = plainOperand(args.file ?? '-');
    const inputs = [file, flags.identity, flags['passphrase-file'] ?? []].flat();
    refuseSharedStdin(inputs);
    const signSource = await startSigning({
      identity: await readKeys(this, flags.identity),
      namespace: flags.namespace,
      keyPassphrase: passphraseReader(this, flags),
      signal: this.signal,
    });
    const input = await this.openInput(file);
    await this.writeOutput(
      flags.output,
      async (sink) =>
        sink.write(Buffer.from(await this.withProgress('Signing', (task) => signSource(input.chunks(task))))),
      { inputs },
    );
  }
}
