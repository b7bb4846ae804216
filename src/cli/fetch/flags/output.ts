import { parseInteger, parseSize } from '../../flags.js';
import { flagsUnder, hidden, parseOctal } from './kinds.js';

const { toggle, text, list, number } = flagsUnder('Output');
const verifying = flagsUnder('Verifying');
const unpacking = flagsUnder('Unpacking');
const report = flagsUnder('Reporting');

export const outputFlags = {
  output: list('Save the next URL to this file, which is replaced only on success.', 'FILE', 'o'),
  'remote-name': toggle('Save the next URL under the file name in it.', 'O', { multiple: true }),
  'remote-name-all': toggle('Save every URL under the file name in it.'),
  'remote-header-name': toggle(
    'With -O, prefer the name that the server suggests. It replaces no file.',
    'J',
  ),
  'final-name': toggle('With -O, prefer the name in the URL that a redirect leads to. It replaces no file.'),
  'decode-name': hidden(
    toggle('Files are named as wget names them: unescaped, with the query, and index.html for none.'),
  ),
  clobber: toggle(
    'Replace a file even under a name from the server. With --no-clobber, replace none, and save as FILE.1 or the next that is free.',
    undefined,
    { allowNo: true },
  ),
  'skip-existing': toggle('Do not download where the output exists.'),
  'refuse-existing': hidden(toggle('The download fails if its output exists.')),
  'if-newer': toggle('Download only what is newer than its output, and give that its time.'),
  'remote-time': toggle("Give the file the server's modification time.", 'R'),
  'output-dir': text('Save in this folder.', 'DIR'),
  'create-dirs': toggle('Make the folders that the output needs.'),
  'create-dirs-mode': hidden(
    number('New folders get a narrower mode than 777, as in curl.', 'MODE', parseOctal),
  ),
  'continue-at': text('Resume a download where it stopped, for -, or at this byte.', 'OFFSET', 'C'),
  'remove-on-error': toggle('Do not keep FILE.part after a failure.'),
  checksum: verifying.text(
    'Require this digest (HEX, sha256:HEX or SRI), or the one in this list (a path or URL).',
    'SUM',
  ),
  signer: verifying.list(
    'Require a signature on the checksum list, or else on the body, by a public key in this file or folder.',
    'KEYS',
  ),
  signature: verifying.text(
    'Its path or URL. Default: beside what it covers, with .sig, .minisig, .asc, .gpg or .sign.',
    'PLACE',
  ),
  namespace: verifying.text('What an SSH signature must have been made for. Default: file.', 'NAME'),
  'refuse-expired': verifying.toggle(
    'Require an OpenPGP key that is valid today, and not only when it signed.',
  ),
  extract: unpacking.text(
    'Unpack the archive into this folder, once any checksum and signature hold.',
    'DIR',
  ),
  member: unpacking.list('Take only this path or glob, as the archive has it, with all below it.', 'GLOB'),
  exclude: unpacking.list('Leave out what matches, with all below it.', 'GLOB'),
  strip: unpacking.number('Drop this many leading folders from each name.', 'N', parseInteger),
  'allow-unended': unpacking.toggle('Accept a tar with no end marker, as a checksum or signature does.'),
  'name-encoding': unpacking.text(
    'What names are in where the archive does not say, such as shift_jis.',
    'NAME',
  ),
  'max-window': unpacking.number(
    'Allow this much memory for an xz or zstd window. Default: 128M.',
    'SIZE',
    parseSize,
  ),
  'max-size': unpacking.number('Allow this much unpacked data. Default: 64G.', 'SIZE', parseSize),
  'max-entries': unpacking.number('Allow this many entries. Default: 1000000.', 'N', parseInteger),
  include: toggle('Put the headers before the body.', 'i', { aliases: ['show-headers'] }),
  'dump-header': text('Write the headers to this file, or stdout for -.', 'FILE', 'D'),
  'etag-save': text('Write the ETag to this file.', 'FILE'),

  fail: report.toggle('Fail with 22 on a status of 400 or above, which is the default.', 'f', {
    allowNo: true,
  }),
  'fail-with-body': report.toggle('Fail with 22, but give the body too.'),
  'wget-statuses': hidden(
    report.toggle(
      'As in wget, a redirect with no Location and a 304 that was not asked for fail, and a 204 makes no file.',
    ),
  ),
  'fail-early': report.toggle('Start no more transfers after one fails.'),
  'write-out': report.text(
    "Print this text or @FILE after each transfer, as in '%{http_code}\\n'.",
    'FORMAT',
    'w',
  ),
  silent: report.toggle('Print no progress, warnings or transfer errors.', 's'),
  'show-error': report.toggle('Print errors in spite of -s.', 'S'),
  verbose: report.toggle('Show each step on stderr, with secrets hidden.', 'v'),
  'no-progress-meter': report.toggle('Show no progress.'),
  'progress-bar': hidden(report.toggle('No effect: there is one kind of progress line.', '#')),
  'no-buffer': hidden(report.toggle('No effect: output is never held back.', 'N')),
  disable: hidden(report.toggle('No effect: .curlrc is never read.', 'q')),
};
