import { asOperands, type ToolLine } from '../translate/line.js';
import { type CommandLine, ignored, refuse, refused, special, type Tool } from '../translate/tool.js';
import { escapeRegex, refuseVariables, unquoted, wildcardsAsRegex } from './shared/archives.js';

const LETTERS_WITH_VALUES = 'fCIHTXbgFKLNV';
const VCS_NAMES =
  '{CVS,.cvsignore,RCS,SCCS,.svn,.git,.gitignore,.gitattributes,.gitmodules,.arch-ids,[{]arch[}],=RELEASE-ID,' +
  '=meta-update,=update,.bzr,.bzrignore,.bzrtags,.hg,.hgignore,.hgtags,_darcs}';
/** A match ends with a whole name, and takes all below it. */
const END = '(?<!/)(/|$)';

/** `xzf a.tgz` as `-x -z -f a.tgz`. */
function unbundle([first = '', ...rest]: readonly string[]): string[] {
  if (!/^[a-z]+$/i.test(first)) return first === '' ? rest : [first, ...rest];
  const flags = [...first].flatMap((letter) => [
    `-${letter}`,
    ...rest.splice(0, LETTERS_WITH_VALUES.includes(letter) ? 1 : 0),
  ]);
  return [...flags, ...rest];
}

/** Each -C starts from the one before. */
function directoryWords(line: ToolLine): string[] {
  if (line.uses.some((use) => use.is('-C') && use.operandsBefore > 0))
    refuse('-C after a name is not supported', 'put it before the names');
  const path = line
    .values('-C')
    .reduce((before, next) => (before === '' || /^([/\\]|\w:)/.test(next) ? next : `${before}/${next}`), '');
  return line.has('-C') ? ['-C', path] : [];
}

function excludeWords(line: ToolLine): string[] {
  const creates = line.has('-c');
  const exclusions = unquoted(line, line.values('--exclude')).flatMap((pattern) => {
    // Within one name, tar's patterns and ours mean the same.
    if (/^\*?(?!\.\*?$)[^*?[{\\/]+\*?$/.test(pattern)) return ['--exclude', pattern];
    if (creates && pattern.split('/').includes('..'))
      refuse(`--exclude '${pattern}' with '..' is not supported`);
    // The names have lost their root by the time they are matched.
    if (creates && pattern.startsWith('/') && line.operands.every((operand) => operand.startsWith('/')))
      return ['--exclude-regex', `^${wildcardsAsRegex(pattern.slice(1))}${END}`];
    return ['--exclude-regex', `(^|/)${wildcardsAsRegex(pattern)}${END}`];
  });
  return [...exclusions, ...(line.has('--exclude-vcs') ? ['--exclude', VCS_NAMES] : [])];
}

function formatWords(line: ToolLine, file: string | undefined): string[] {
  const use = line.last('-z', '--zstd', '-j', '-J', '-I');
  if (!use) return line.has('-a') && !/\.zip$/i.test(file ?? '') ? [] : ['--format', 'tar'];
  if (use.is('-z', '--zstd')) return use.is('-z') ? ['-z'] : ['--format', 'tar.zst'];
  const [, program, level] =
    /^(gzip|pigz|zstd|zstdmt)(?: -T\d+| -n)?(?: -(\d+))?(?: -T\d+| -n)?$/.exec(use.value ?? '') ?? [];
  if (!program)
    refuse(
      `${use.spelling}${use.value ? ` '${use.value}'` : ''} is not supported with -c`,
      'use -z or --zstd',
    );
  return ['--format', program.startsWith('z') ? 'tar.zst' : 'tar.gz', ...(level ? ['--level', level] : [])];
}

function create(line: ToolLine, file: string | undefined): CommandLine {
  if (line.operands.length === 0) refuse('name what to put in the archive');
  const late = line.uses.find(
    (use) => use.operandsBefore > 0 && use.is('--exclude', '--exclude-vcs', '--no-recursion'),
  );
  if (late) refuse(`${late.spelling} would not hold for the names before it`, 'put it before the names');
  if (line.has('--no-anchored') || line.has('--strip'))
    refuse('--no-anchored and --strip-components do not go with -c');
  if (
    !/^(name|none)$/.test(line.value('--sort') ?? 'name') ||
    !/^(gnu|pax|posix)$/.test(line.value('-H') ?? 'gnu')
  )
    refuse('that --sort or --format is not supported');
  const ids = Object.entries({ '--owner': '--uid', '--group': '--gid' }).flatMap(([theirs, ours]) => {
    const name = line
      .value(theirs)
      ?.replace(/^root$/, '0')
      .replace(/^\w*[:+]/, '');
    return name === undefined
      ? []
      : /^\d+$/.test(name)
        ? [ours, name]
        : refuse(`${theirs} takes only a number or root`);
  });
  return [
    ...['fs', 'pack', ...(file === undefined ? [] : ['-o', file]), ...formatWords(line, file), ...ids],
    ...(line.has('--mtime') ? ['--modified', line.value('--mtime')!] : []),
    ...(line.has('-h') ? ['-L'] : []),
    ...(line.has('--no-recursion') ? ['--no-recursion'] : []),
    ...(line.has('-v') ? ['-v', '--print-as', 'tar'] : []),
    ...[...directoryWords(line), ...excludeWords(line), ...line.files()],
  ];
}

function memberWords(line: ToolLine, archive: string): string[] {
  const [wild, loose] = [line.last('--wildcards'), line.last('--no-anchored')];
  if (line.operands.length === 0) return line.files([archive]);
  if (!wild && !loose) return ['--literal', ...asOperands([archive, ...line.operands])];
  const regexes = unquoted(line, line.operands).map((member, index) => {
    const name = member.replace(/\/+$/, '');
    const pattern = wild && wild.operandsBefore <= index ? wildcardsAsRegex(name) : escapeRegex(name);
    return `${loose && loose.operandsBefore <= index ? '(^|/)' : '^'}${pattern}${END}`;
  });
  return [...regexes.flatMap((regex) => ['--member-regex', regex]), ...line.files([archive])];
}

function read(line: ToolLine, archive = '-'): CommandLine {
  if (line.has('--no-recursion', '--exclude-vcs'))
    refuse('--no-recursion and --exclude-vcs are supported only with -c');
  if (line.has('-t') && line.has('-v') && line.has('--numeric-owner'))
    refuse('--numeric-owner is not supported with -tv');
  if (!/^(un)?(gzip|pigz|p?zstd(mt)?|[lp]?bzip2|pi?xz|xz)( -\S+)*$/.test(line.value('-I') ?? 'gzip'))
    refuse(`-I '${line.value('-I')}' is not supported`);
  const owners = line.last('-o', '--same-owner');
  const modes = line.last('-p', '--no-same-permissions');
  const unpacking = [
    ...directoryWords(line),
    ...(line.has('--strip') ? ['--strip', line.value('--strip')!] : []),
    ...(modes?.is('-p') || owners?.is('--same-owner')
      ? ['-p', ...(owners?.is('-o') ? ['--no-same-owner'] : [])]
      : []),
    ...(modes?.is('--no-same-permissions') ? ['--no-same-permissions'] : []),
    ...line.passed,
  ];
  return [
    ...['fs', 'unpack', ...(line.has('-t') ? ['--list'] : line.has('-O') ? ['-O'] : unpacking)],
    ...(line.has('-v') ? ['-v'] : []),
    ...(line.has('-v', '-t') ? ['--print-as', 'tar'] : []),
    ...[...excludeWords(line), ...memberWords(line, archive)],
  ];
}

export default {
  commands: ['fs unpack', 'fs pack'],
  examples: [
    '-xzf tool.tgz -C out --strip-components=1',
    "czf site.tgz --exclude='*.map' -C dist .",
    '-tvf tool.tar.xz',
  ],
  flags: {
    '-c, --create': special('Pack'),
    '-x, --extract, --get': special('Unpack'),
    '-t, --list': special('List'),
    '-f, --file ARCHIVE': special('The archive. The default is stdin or stdout'),
    '-C, --directory DIR': special('Work in this folder'),
    '-v, --verbose': special('Print the names, or with -t their details'),
    '-z, --gzip, --gunzip, --ungzip': special('Compress with gzip'),
    '--zstd': special('Compress with zstd'),
    '-a, --auto-compress': special("Compress as the archive's name says"),
    '-I, --use-compress-program PROGRAM': special('As -z or --zstd, for gzip, pigz or zstd with a level'),
    '-j, --bzip2': special('Only for reading'),
    '-J, --xz': special('Only for reading'),
    '-O, --to-stdout': special("Write the files' content to stdout"),
    '--strip-components, --strip-component, --strip N': special('Drop leading names'),
    '--exclude PATTERN': special('Leave out what matches'),
    '--exclude-vcs': special("Leave out version control's files"),
    '--wildcards': special('The members after it are patterns'),
    '--no-anchored': special('The members after it match at any depth'),
    '--no-recursion': special('Store a folder without what it holds'),
    '-h, --dereference': special('Store what links lead to'),
    '-k, --keep-old-files': '--refuse-existing',
    '--skip-old-files': '-n',
    '--keep-directory-symlink': '--keep-directory-symlink',
    '-p, --preserve-permissions, --same-permissions': special('Keep modes exactly, and for root the owners'),
    '--no-same-permissions': special('Apply the umask'),
    '--same-owner': special('As -p'),
    '-o, --no-same-owner': special('Keep no owners'),
    '--owner USER': special('Store this number, or root'),
    '--group GROUP': special('Store this number, or root'),
    '--mtime TIME': special('Store this time: @SECONDS, or ISO 8601 with an offset'),
    '--sort ORDER': special('Only name and none'),
    '-H, --format FORMAT': special('Only gnu, pax and posix'),
    '--numeric-owner': ignored('Owners go by number in any case'),
    '--overwrite': ignored('Files are replaced in any case'),
    '--no-overwrite-dir': ignored('Folders that exist keep their modes in any case'),
    '--delay-directory-restore': ignored(),
    '--force-local': ignored(),
    '--no-acls': ignored(),
    '--no-selinux': ignored(),
    '--no-xattrs': ignored(),
    '--warning KEYWORD': ignored(),
    '-r, --append': refused("a tar is written whole; 'sundry zip' adds to a zip"),
    '-T, --files-from FILE': refused("give 'sundry fs pack' the names, or globs"),
    '-P, --absolute-names': refused('nothing is written outside the folder; use -C /'),
  },
  statuses: { 1: 2 },
  statusOf: (errors) =>
    errors.length > 0 && errors.every(({ code }) => code === 'ERR_FILE_CHANGED') ? 1 : undefined,
  differences: [
    'An archive that is cut or damaged changes nothing, and one with no end marker counts as cut.',
    'An absolute path, a device, and a path through a link are refused. A `--strip-components` that leaves nothing fails.',
    'Root gets owners and set-id bits only with `-p`. Without it a folder that exists keeps its mode, and a replaced file its owner and what it denied to others.',
    'The format is told by content whatever the flags say, and a missing DIR is made.',
    'If a path cannot be read, or is the archive itself, no archive is made.',
    "The entries of a folder are in byte order, a file that is named twice is stored once, and owners' names are not stored.",
  ],
  prepare: unbundle,
  translate(line) {
    refuseVariables(line, 'TAR_OPTIONS', 'GZIP');
    if (['-c', '-x', '-t'].filter((mode) => line.has(mode)).length !== 1) refuse('give one of -c, -x and -t');
    if (line.uses.filter((use) => use.is('-v')).length > 1 && !line.has('-t')) refuse('-vv is not supported');
    if (line.values('-f').length > 1) refuse('give one archive');
    const file = line.value('-f') ?? (line.surroundings.env.TAPE || undefined);
    return [line.has('-c') ? create(line, file) : read(line, file)];
  },
} satisfies Tool;
