// Preloaded into a command, this runs the bash in RIVAL once, just before the call that would give a file its name
// in `out`. So the rival always comes after the command's last look.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');

let script = process.env.RIVAL;
for (const name of ['renameSync', 'linkSync']) {
  const call = fs[name];
  fs[name] = (from, to) => {
    if (script && /(^|\/)out\/(old|new)$/.test(to) && fs.lstatSync(from).dev === fs.lstatSync('out').dev) {
      execFileSync('bash', ['-ec', script]);
      script = undefined;
    }
    return call(from, to);
  };
}
