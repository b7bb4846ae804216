import { defineGroup } from './entry.js';

export const EDITING = defineGroup(() => import('../../fs/index.js'), {
  title: 'Editing files',
  intro: 'A file keeps its encoding, line ends and mode, and is replaced whole. [More](editing.md).',
  routines: [
    {
      signature: 'Number ReplaceInFile(Text path, Text pattern, Text replacement, Logical fixed = False)',
      doc: 'Replaces each match in each line, and gives their number. `$1` is a group, unless both texts are `fixed`.',
      effects: ['read', 'write'],
      waits: true,
      make:
        ({ replaceInFile }, run) =>
        (path: string, pattern: string, replacement: string, fixed: boolean) =>
          replaceInFile(path, pattern, replacement, { fixed, signal: run.signal }),
    },
    {
      signature: 'Text MakeTemp(Text template = "", Logical folder = False)',
      doc: 'Makes a file or folder whose last `XXX…` is random, by default in the temporary folder. Unlike `TempDir`, it stays.',
      effects: ['read', 'write'],
      make:
        ({ makeTemp }) =>
        (template: string, folder: boolean) =>
          makeTemp({ template: template || undefined, folder }),
    },
  ],
});
