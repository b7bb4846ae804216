#!/usr/bin/env node
// CommonJS, by the package.json beside this file: starting Node's ES module loader would slow every command.
require('../dist/bundle/launch.cjs').launch();
