import { ShellCommand } from '../cli/shell/command.js';

export default class Sh extends ShellCommand {
  static override summary = "Run a POSIX shell script, with Sundry's tools built in";
  static override description =
    'The language is that of dash, with local and pipefail; a script whose first line names bash is run as by "sundry bash". The options are those of set, such as -e, -u, -x, -n and -o pipefail. The script is parsed whole before any of it runs, and the status is its own.';

  static override usage = 'sh [OPTIONS] [-c TEXT | -s | FILE] [ARG...]';
  static override examples = [
    "sundry sh -c 'rm -rf dist && MODE=prod node build.js'",
    'sundry sh -eu install.sh --prefix opt',
  ];

  protected readonly dialect = 'sh';
}
