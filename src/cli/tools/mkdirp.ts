import { asOperands } from '../translate/line.js';
import { HELP, ignored, refuse, refused, special, type Tool, VERSION, withOptions } from '../translate/tool.js';
import { ONE_STATUS } from './shared/coreutils.js';
import { literalFor, tidy } from './shared/npm-paths.js';

export default {
  commands: ['fs mkdir'],
  examples: ['dist/css dist/js'],
  flags: {
    '-m, --mode [MODE]': special('The mode of each new folder, in octal, less the umask'),
    '-p, --print': refused("parents are always made; 'sundry fs mkdir -pv' lists the new folders"),
    '--manual': ignored(),
    '-h': HELP,
    '-v': VERSION,
  },
  statuses: ONE_STATUS,
  translate(line) {
    if (line.operands.length === 0) refuse('a folder is missing');
    const folders = line.operands.map(tidy);
    const words = ['fs', 'mkdir', '--parents', ...literalFor(folders), ...asOperands(folders)];
    if (!line.has('-m')) return [words];
    const mode = line.value('-m') ?? '';
    if (!/^0*[0-7]{1,3}$/.test(mode)) refuse(`'${mode}' is not a mode`, 'write it as -m755 or --mode=755');
    return [withOptions(words, { maskedMode: parseInt(mode, 8) }, `Each new folder gets the mode ${mode}, less the umask.`)];
  },
} satisfies Tool;
