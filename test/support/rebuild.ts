import { execFileSync } from 'node:child_process';

/** In watch mode, builds before each run, since the tests of commands run the build. */
export default function setup(project) {
  if (!project.config.watch) return;
  const build = () => {
    try {
      execFileSync(process.execPath, ['scripts/build.js', '--no-types'], { stdio: 'inherit' });
    } catch {
      // The build has said what is wrong, and the next save gets another try.
    }
  };
  build();
  project.onTestsRerun(build);
}
