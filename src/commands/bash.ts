import { ShellCommand } from '../cli/shell/command.js';

export default class Bash extends ShellCommand {
  static override summary = "Run a shell script that uses bash's everyday forms";
  static override description =
    'This is "sundry sh" with [[ ]], arrays, braces, (( )), substrings, replacements and here-strings, among others. A construct that it lacks is refused before the script starts.';

  static override usage = 'bash [OPTIONS] [-c TEXT | -s | FILE] [ARG...]';
  static override examples = [
    'sundry bash scripts/release.sh 1.2.3',
    "sundry bash -c 'cp config.{example,json}'",
  ];

  protected readonly dialect = 'bash';
}
