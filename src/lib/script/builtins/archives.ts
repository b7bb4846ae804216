import { DateTime } from '../../time/index.js';
import { defineGroup } from './entry.js';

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
  ],
  routines: [
    {
      signature:
        'Pack(Text[] paths, Text archive, Text folder = ".", Text[] exclude = [], Logical reproducible = False)',
      doc: 'Writes a tar archive, with gzip if its name ends in `.gz` or `.tgz`. `paths` start from `folder`.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ pack }, run) =>
        (paths: string[], archive: string, cwd: string, exclude: string[], reproducible: boolean) =>
          pack(paths, archive, { cwd, exclude, reproducible, signal: run.signal, onWarning: run.warn }),
    },
    {
      signature: 'Unpack(Text archive, Text folder = ".", Number strip = 0)',
      doc: 'Unpacks tar, tar.gz, tar.xz or zip. After an unsafe entry, nothing is unpacked.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ unpack }, run) =>
        (archive: string, folder: string, strip: number) =>
          unpack(archive, folder, { strip, signal: run.signal, onWarning: run.warn }),
    },
    {
      signature: 'ArchiveEntry[] ListArchive(Text archive)',
      doc: 'Its entries, in order.',
      effects: ['read'],
      waits: true,
      make:
        ({ listArchive }, run) =>
        async (archive: string) => {
          const entries = [];
          for await (const { path, type, size, modified } of listArchive(archive, { signal: run.signal }))
            entries.push({ path, type, size, modified: DateTime.fromDate(modified) });
          return entries;
        },
    },
  ],
});
