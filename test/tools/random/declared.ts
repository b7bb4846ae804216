const linksIn = (tree) => tree.filter(({ kind }) => kind === 'link').map(({ path }) => path);
const contentsOf = (files) => files.filter((file) => !/ links=[2-9]/.test(file));

/**
 * The ways in which a line may differ from GNU's. `says` is part of a sentence in each tool's `differences`. `applies`
 * gets the line, its tree and both results, and may look at GNU's messages.
 */
export const DECLARED = [
  {
    tools: ['cp'],
    says: 'its other hard links keep the old content',
    applies: ({ real, ours }) =>
      real.status === ours.status &&
      contentsOf(real.files).every((file) => ours.files.includes(file)) &&
      real.files.length === ours.files.length &&
      real.files.some((file) => !ours.files.includes(file)),
  },
  {
    tools: ['cp', 'install'],
    says: 'lists only what succeeded',
    applies: ({ real, ours }) =>
      real.status === 1 && ours.status === 1 && String(real.files) === String(ours.files),
  },
  {
    tools: ['cp', 'install'],
    says: 'is its own destination',
    applies: ({ real, ours }) => real.status === 1 && /the same file/.test(ours.stderr),
  },
  {
    tools: ['cp'],
    says: 'fails before anything is made',
    applies: ({ line, real, ours }) =>
      real.status === 1 &&
      ours.status === 1 &&
      (/into itself/.test(ours.stderr) || line.includes('--parents')),
  },
  {
    tools: ['cp'],
    says: 'does not inherit a set-group-ID bit',
    applies: ({ real, ours }) =>
      String(real.files).replaceAll(' 42', ' 40') === String(ours.files).replaceAll(' 42', ' 40') &&
      String(real.files) !== String(ours.files),
  },
  {
    tools: ['mv'],
    says: 'looked up anew for each source',
    applies: ({ line, tree, ours }) =>
      /cannot move '.*' to .*(no such file|not a directory)/.test(ours.stderr) &&
      line.some((word) => linksIn(tree).includes(word.replace(/^\.\//, ''))),
  },
  {
    tools: ['mv'],
    says: 'missing is a failure under `-n` too',
    applies: ({ line, real, ours }) =>
      line.includes('-n') &&
      real.status === 0 &&
      /cannot move '[^']*': (no such|not a dir|too many)/.test(ours.stderr),
  },
  {
    tools: ['rm'],
    says: '`link/` removes the link',
    applies: ({ line, tree }) => linksIn(tree).some((path) => line.includes(`${path}/`)),
  },
  {
    tools: ['ln'],
    says: 'never puts a link in the place of the file',
    applies: ({ line, ours }) =>
      /the same file/.test(ours.stderr) && line.some((word) => /^-s?f$/.test(word)),
  },
  {
    tools: ['chmod'],
    says: 'a failure is reported only on stderr',
    applies: ({ real, ours }) =>
      real.status === ours.status &&
      String(real.files) === String(ours.files) &&
      String(real.stdout.filter((text) => !/could not be accessed$|^failed to/.test(text))) ===
        String(ours.stdout),
  },
  {
    tools: ['chmod'],
    says: 'the status is still 0',
    applies: ({ real }) => /new permissions are/.test(real.stderr),
  },
  {
    tools: ['ls'],
    says: 'that cannot be followed is listed',
    applies: ({ real, ours }) =>
      real.stderr.split('\n').length > ours.stderr.split('\n').length &&
      /Too many levels|Not a directory/.test(real.stderr),
  },
  {
    tools: ['find'],
    says: 'finds a link that leads round in a circle',
    applies: ({ line, real }) => line.includes('-xtype') && /Too many levels/.test(real.stderr),
  },
  {
    tools: ['find'],
    says: 'tests the target of a starting point',
    applies: ({ line, tree }) =>
      line.includes('-H') && line.includes('-xtype') && linksIn(tree).some((path) => line.includes(path)),
  },
  {
    tools: ['find'],
    says: '`%h` of a starting point',
    applies: ({ line }) => line.includes('-printf') && line.some((word) => /^.\/$/.test(word)),
  },
];
