import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { ExitStatus, UsageError } from '../cli/errors.js';
import { readScriptLine, type ScriptLine } from '../cli/script/flags.js';
import { formatScriptHelp } from '../cli/script/help.js';
import { CommandHost } from '../cli/script/host.js';
import { ScriptStdout } from '../cli/script/output.js';
import { checkPictureFlags, type PictureFlags, writePicture } from '../cli/script/picture.js';
import { reportScriptError } from '../cli/script/report.js';
import { decodeName } from '../lib/io/index.js';
import { CompileError, compileScript, loadScript, type Script, ScriptError } from '../lib/script/index.js';
import { checkFile, parseNumber, readScript } from '../lib/script/internal.js';

const scaleFlag = Flags.custom<number>({
  parse: (text) => {
    const scale = parseNumber(text);
    return scale > 0 ? Promise.resolve(scale) : Promise.reject(new UsageError(`'${text}' is not above 0`));
  },
});

export default class Run extends BaseCommand {
  static override summary = 'Check a script whole, and then run it';
  static override description =
    "Flags before the script are this command's, and those after it are the script's own: the parameters of its " +
    'Program. Mistakes in the script give status 2, and nothing runs. A failure while it runs gives status 1.';
  static override operandEndsFlags = true;
  static override usage = [
    'run [FLAGS] FILE [SCRIPT FLAGS]',
    'run [FLAGS] -e STATEMENTS',
    'run --check FILE...',
  ];

  static override examples = [
    {
      description: 'Run a script with its own flags',
      command: 'sundry run backup.grs --source notes --keep-days 30',
    },
    { description: "List a script's flags", command: 'sundry run backup.grs --help' },
    { description: 'Run statements', command: "sundry run -e 'Output AddDays(Now(), 30);'" },
    { description: 'Save what a script draws', command: 'sundry run -o planets.png --scale 2 planets.grs' },
    { description: 'Only check scripts', command: 'sundry run --check *.grs' },
  ];

  static override args = {
    file: Args.string({
      multiple: true,
      description: "The script, or - for stdin, and then the script's flags.",
    }),
  };

  static override flags = {
    eval: Flags.string({
      char: 'e',
      multiple: true,
      summary: 'Run these statements in place of a file. Each use adds a line.',
      helpValue: 'STATEMENTS',
    }),
    check: Flags.boolean({ summary: 'Only check each file, and run nothing.', exclusive: ['output'] }),
    output: Flags.string({
      char: 'o',
      summary: 'Write what the script draws to this .svg or .png file, or as SVG to stdout for -.',
      helpValue: 'FILE',
    }),
    scale: scaleFlag({ summary: 'Give a PNG this many pixels to a unit. The default is 1.', helpValue: 'N' }),
    json: Flags.boolean({ summary: 'Report mistakes and failures as one JSON object a line on stderr.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Run);
    const words = args.file ?? [];
    const statements = flags.eval?.join('\n');
    if (statements === undefined && words.length === 0)
      throw new UsageError('missing FILE', { hint: "give a script, - for stdin, or -e 'Output 1 + 2;'" });
    const [file, ...argv] = statements === undefined ? words : [undefined, ...words];

    if (flags.check) {
      const stray = argv.find((word) => statements !== undefined || /^-./.test(word!));
      if (stray)
        throw new UsageError(`unexpected argument '${stray}'`, { hint: '--check takes only scripts' });
      return file === undefined
        ? this.#reporting(() => this.#compile(file, statements))
        : this.#checkFiles(words);
    }
    await this.#reporting(async () => {
      const script = await this.#compile(file, statements);
      const title = `sundry run ${file ?? '-e STATEMENTS --'}`;
      const line = readScriptLine(script, argv as string[], title);
      if (line === 'help') return this.stdout.text(formatScriptHelp(script, title));
      checkPictureFlags(flags, script);
      await this.#execute(script, line, flags);
    });
  }

  async #checkFiles(operands: string[]): Promise<void> {
    const { signal } = this;
    const { expandGlobs } = await import('../cli/globs.js');
    await this.forEachInput(await expandGlobs(operands, { signal }), (file) =>
      this.#reporting(() => (file === '-' ? this.#compile(file) : checkFile(file, { signal }))),
    );
  }

  async #compile(file: string | undefined, statements = ''): Promise<Script> {
    const { signal } = this;
    if (file === undefined) return compileScript(statements, { name: '-e', signal });
    if (file !== '-') return loadScript(file, { signal });
    return compileScript(await readScript(this.announceStdin(), { signal }), { name: '<stdin>', signal });
  }

  async #execute(script: Script, line: ScriptLine, flags: PictureFlags): Promise<void> {
    const host = new CommandHost(this);
    const stdout = new ScriptStdout(this.stdout, host);
    const stderr = {
      write: (data: string | Uint8Array): void => {
        stdout.spill();
        this.stderr.text(typeof data === 'string' ? data : decodeName(data));
      },
    };
    const { status, picture } = await script.run({
      ...line,
      stdin: this.#readStdin(),
      stdout,
      stderr,
      host,
      signal: this.signal,
    });
    this.exitStatus = status;
    if (status === ExitStatus.success) await writePicture(picture, flags, this);
  }

  /** Opens stdin only once the script asks for it. */
  async *#readStdin(): AsyncGenerator<Buffer, void> {
    yield* (await this.openInput()).chunks({ signal: this.signal });
  }

  async #reporting(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof CompileError || error instanceof ScriptError)) throw error;
      await reportScriptError(error, this.stderr);
      this.exitStatus = error instanceof CompileError ? ExitStatus.usage : ExitStatus.failure;
    }
  }
}
