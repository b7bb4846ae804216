import type { Compression, PackFormat, WrittenCompression } from '../../archive/index.js';
import { collect, decodeText, TEXT_FILE_LIMIT } from '../../io/index.js';
import { DateTime } from '../../time/index.js';
import { noteEncoding } from '../runtime/legacy-text.js';
import { defineGroup } from './entry.js';

const givenLevel = (level: number): number | undefined => (level === -1 ? undefined : level);

export const ARCHIVES = defineGroup(() => import('../../archive/index.js'), {
  title: 'Archives',
  types: [
    {
      name: 'ArchiveEntry',
      fields: 'Text path, Text type, Number size, Time modified',
      doc: '`type` is `"file"`, `"directory"`, `"symlink"` and so on.',
    },
  ],
  errors: [
    {
      name: 'RefusedEntryError',
      parent: 'Error',
      fields: 'Text path',
      make: (archive) => archive.RefusedEntryError,
    },
    {
      name: 'FileChangedError',
      parent: 'Error',
      fields: 'Text path',
      make: (archive) => archive.FileChangedError,
    },
  ],
  routines: [
    {
      signature:
        'Pack(Text[] paths, Text archive, Text folder = ".", Text[] exclude = [], Logical reproducible = False, ' +
        'Number level = -1, Text[] executable = [], Text format = "")',
      doc:
        'Writes tar, tar.gz, tar.zst or zip, by `format` or else by the name. `paths` start from `folder`. ' +
        "A `level` of -1 is the format's usual one.",
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ pack }, run) =>
        (
          paths: string[],
          archive: string,
          cwd: string,
          exclude: string[],
          reproducible: boolean,
          level: number,
          executable: string[],
          format: PackFormat | '',
        ) =>
          pack(paths, archive, {
            ...{ cwd, exclude, reproducible, executable, signal: run.signal, onWarning: run.warn },
            level: givenLevel(level),
            format: format || undefined,
          }),
    },
    {
      signature:
        'Unpack(Text archive, Text folder = ".", Number strip = 0, Text[] members = [], Text[] exclude = [], ' +
        'Logical overwrite = True, Logical allowUnended = False, Text nameEncoding = "", ' +
        'Logical keepDirectorySymlink = False)',
      doc: 'Unpacks tar or zip, compressed or not. After an unsafe entry or a missing member, nothing is unpacked.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ unpack }, run) =>
        (
          archive: string,
          folder: string,
          strip: number,
          members: string[],
          exclude: string[],
          overwrite: boolean,
          allowUnended: boolean,
          encoding: string,
          keepDirectorySymlink: boolean,
        ) =>
          unpack(archive, folder, {
            ...{ strip, members, exclude, overwrite, allowUnended, keepDirectorySymlink },
            ...{ nameEncoding: encoding || undefined, signal: run.signal, onWarning: run.warn },
          }),
    },
    {
      signature:
        'ArchiveEntry[] ListArchive(Text archive, Text[] members = [], Text[] exclude = [], ' +
        'Logical allowUnended = False, Text nameEncoding = "")',
      doc: 'Its entries, in order.',
      effects: ['read'],
      waits: true,
      make:
        ({ listArchive }, run) =>
        async (
          archive: string,
          members: string[],
          exclude: string[],
          allowUnended: boolean,
          encoding: string,
        ) => {
          const options = { members, exclude, allowUnended, nameEncoding: encoding || undefined };
          const listing = listArchive(archive, { ...options, signal: run.signal, onWarning: run.warn });
          const entries = [];
          for await (const { path, type, size, modified } of listing)
            entries.push({ path, type, size, modified: DateTime.fromDate(modified) });
          return entries;
        },
    },
    {
      signature: 'Text ReadArchiveText(Text archive, Text member)',
      doc: 'The text of a file in an archive. `member` is its path there, or a glob.',
      effects: ['read'],
      waits: true,
      make:
        ({ readArchiveFiles }, run) =>
        async (archive: string, member: string) => {
          const chunks = readArchiveFiles(archive, {
            members: [member],
            signal: run.signal,
            onWarning: run.warn,
          });
          const label = `'${member}'`;
          return noteEncoding(decodeText(await collect(chunks, TEXT_FILE_LIMIT, label)), label, run);
        },
    },
    {
      signature: 'Compress(Text input, Text output, Number level = -1, Text format = "")',
      doc: 'Compresses a file with `"gzip"`, `"zstd"` or `"brotli"`, by `format` or else by the name of the output.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ compress }, run) =>
        (input: string, output: string, level: number, format: WrittenCompression | '') =>
          compress(input, output, {
            level: givenLevel(level),
            format: format || undefined,
            signal: run.signal,
          }),
    },
    {
      signature: 'Decompress(Text input, Text output, Text format = "")',
      doc: 'Undoes gzip, bzip2, xz or zstd, or Brotli if `format` or a name in `.br` says so.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ decompress }, run) =>
        (input: string, output: string, format: Compression | '') =>
          decompress(input, output, { format: format || undefined, signal: run.signal, onWarning: run.warn }),
    },
  ],
});
