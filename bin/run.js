#!/usr/bin/env node
// CommonJS, by the package.json beside this file: starting Node's ES module loader would slow every command.
// Deno overlooks that package.json for a global copy, and runs this as an ES module.
const load =
  typeof require === 'function'
    ? require
    : process
        .getBuiltinModule('node:module')
        .createRequire(process.getBuiltinModule('node:fs').realpathSync(process.argv[1]));
load('../dist/bundle/launch.cjs').launch();
