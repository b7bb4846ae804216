// Preloaded into a command, this makes it run as it does when installed with --omit=optional.
const Module = require('node:module');

const load = Module._load;
Module._load = (name, ...rest) => load(name === 'koffi' ? 'koffi-is-not-installed' : name, ...rest);
