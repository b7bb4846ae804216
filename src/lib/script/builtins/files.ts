import type { FileType, FindCriteria, WalkOptions } from '../../fs/index.js';
import { DateTime } from '../../time/index.js';
import { defineGroup, type RoutineEntry } from './entry.js';

type Library = typeof import('../../fs/index.js') & typeof import('../../fs/internal.js');

async function load(): Promise<Library> {
  return { ...(await import('../../fs/index.js')), ...(await import('../../fs/internal.js')) };
}

function defineTest(
  name: string,
  doc: string,
  test: 'isFile' | 'isDirectory' | 'isSymbolicLink',
): RoutineEntry<Library> {
  return {
    signature: `Logical ${name}(Text path)`,
    doc,
    effects: ['read'],
    make:
      ({ findStatus }) =>
      (path: string) =>
        findStatus(path, { follow: test !== 'isSymbolicLink' })?.[test]() ?? false,
  };
}

const CRITERIA =
  'Text name = "", Text kind = "", Text path = "", Text perm = "", Logical executable = False, Logical empty = False, Text[] exclude = [], Logical hidden = False';
type Criteria = [string, string, string, string, boolean, boolean, string[], boolean];

function findOptionsOf([name, kind, path, perm, executable, empty, exclude, hidden]: Criteria): FindCriteria &
  Pick<WalkOptions, 'exclude' | 'hidden'> {
  const type = (kind || undefined) as FileType | undefined;
  return {
    name: name || undefined,
    path: path || undefined,
    perm: perm || undefined,
    type,
    executable,
    empty,
    exclude,
    hidden,
  };
}

export const FILES = defineGroup(load, {
  title: 'Files and folders',
  intro:
    'These follow the rules of [`sundry fs`](fs.md). A path is never a glob, and `to` is the new path itself.',
  routines: [
    {
      signature: 'Logical Exists(Text path)',
      doc: 'Whether it leads to anything.',
      effects: ['read'],
      make: (fs) => fs.exists,
    },
    defineTest('IsFile', 'Whether it leads to a regular file.', 'isFile'),
    defineTest('IsDir', 'Whether it leads to a folder.', 'isDirectory'),
    defineTest('IsLink', 'Whether it is a symbolic link.', 'isSymbolicLink'),
    {
      signature: 'Logical SameFile(Text a, Text b)',
      doc: 'Whether both lead to one file.',
      effects: ['read'],
      make: (fs) => fs.sameFile,
    },
    {
      signature: 'Number FileSize(Text path)',
      doc: 'In bytes.',
      effects: ['read'],
      make: (fs) => fs.getFileSize,
    },
    {
      signature: 'Time FileModified(Text path)',
      doc: 'When it last changed, in the local zone.',
      effects: ['read'],
      make:
        ({ statusOf }) =>
        (path: string) =>
          DateTime.fromUnixMilliseconds(statusOf(path, { follow: true }).mtimeMs),
    },
    {
      signature: 'Text FileMode(Text path)',
      doc: 'Its permissions in octal, such as `"644"`.',
      effects: ['read'],
      make:
        ({ getMode }) =>
        (path: string) =>
          getMode(path).toString(8).padStart(3, '0'),
    },
    {
      signature: 'Text RealPath(Text path)',
      doc: 'Absolute, with no link in it.',
      effects: ['read'],
      make: (fs) => fs.realPath,
    },
    {
      signature: 'Text ReadLink(Text path)',
      doc: 'What a symbolic link holds.',
      effects: ['read'],
      make: (fs) => fs.readLink,
    },
    {
      signature: 'Text[] ListDir(Text folder = ".", Logical hidden = False)',
      doc: 'The names in it, sorted.',
      effects: ['read'],
      make:
        ({ listDir }) =>
        (folder: string, hidden: boolean) => [...listDir(folder, { hidden })],
    },
    {
      signature: 'Text[] Glob(Text pattern, Logical hidden = False)',
      doc: 'The paths that match `*`, `?`, `[a-z]`, `**` and `{a,b}`.',
      effects: ['read'],
      make:
        ({ glob }) =>
        (pattern: string, hidden: boolean) => [...glob(pattern, { hidden })],
    },
    {
      signature: 'Text[] FindFiles(Text folder = ".", Text[] exclude = [], Logical hidden = False)',
      doc: 'The paths of all regular files below it, sorted. `exclude` takes globs.',
      effects: ['read'],
      make:
        ({ walk }) =>
        (folder: string, exclude: string[], hidden: boolean) =>
          [...walk(folder, { exclude, hidden })]
            .filter(({ type }) => type === 'file')
            .map(({ path }) => path),
    },
    {
      signature: `Text[] FindPaths(Text folder = ".", ${CRITERIA})`,
      doc: 'The paths below it that pass the tests of `fs find`, sorted. `kind` is `"file"`, `"directory"`, `"symlink"` or `""` for any.',
      effects: ['read'],
      make:
        ({ find }) =>
        (folder: string, ...criteria: Criteria) =>
          Array.from(find(folder, findOptionsOf(criteria)), ({ path }) => path),
    },
    {
      signature: `RemoveFound(Text folder, ${CRITERIA})`,
      doc: 'Removes what `FindPaths` would give, but a folder only if it is empty by then.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ removeFound }, run) =>
        (folder: string, ...criteria: Criteria) =>
          removeFound(folder, { ...findOptionsOf(criteria), signal: run.signal }),
    },
    {
      signature: 'MakeDir(Text path)',
      doc: 'Makes a folder and those above it, unless they exist.',
      effects: ['write'],
      make:
        ({ mkdir }) =>
        (path: string) =>
          mkdir(path, { parents: true }),
    },
    {
      signature:
        'Copy(Text from, Text to, Logical recursive = False, Logical preserve = False, Text[] exclude = [], Logical update = False)',
      doc: '`preserve` keeps modes, times and owners. `exclude` takes globs. With `update`, only a newer file replaces another.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ copyPath }, run) =>
        (
          from: string,
          to: string,
          recursive: boolean,
          metadata: boolean,
          exclude: string[],
          update: boolean,
        ) =>
          copyPath(from, to, { recursive, metadata, exclude, update, signal: run.signal }),
    },
    {
      signature: 'Move(Text from, Text to)',
      doc: 'Also to another file system.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ movePath }, run) =>
        (from: string, to: string) =>
          movePath(from, to, { signal: run.signal }),
    },
    {
      signature: 'Remove(Text path, Logical recursive = False, Logical force = False, Text[] exclude = [])',
      doc: 'A folder needs `recursive`. With `force`, the path need not exist. What a glob of `exclude` matches stays.',
      effects: ['write'],
      waits: true,
      make:
        ({ removePath }, run) =>
        (path: string, recursive: boolean, force: boolean, exclude: string[]) =>
          removePath(path, { recursive, force, exclude, signal: run.signal }),
    },
    {
      signature: 'Link(Text target, Text path, Logical symbolic = True, Logical force = False)',
      doc: 'Makes `path` a link. `force` replaces a file or link there in one step.',
      effects: ['write'],
      waits: true,
      make:
        ({ makeLink }, run) =>
        (target: string, path: string, symbolic: boolean, force: boolean) =>
          makeLink(target, path, { symbolic, force, signal: run.signal }),
    },
    {
      signature: 'Touch(Text path)',
      doc: 'Sets its times to now, first making it if it is missing.',
      effects: ['write'],
      make:
        ({ touch }) =>
        (path: string) =>
          touch(path),
    },
    {
      signature: 'SetMode(Text path, Text mode, Logical recursive = False)',
      doc: 'Takes `"755"` or `"u+x,go-w"`.',
      effects: ['write'],
      waits: true,
      make:
        ({ changeModes, parseMode, umask }, run) =>
        (path: string, mode: string, recursive: boolean) =>
          changeModes(path, parseMode(mode, umask()), { recursive, follow: true, signal: run.signal }),
    },
  ],
});
