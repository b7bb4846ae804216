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
  ],
});
