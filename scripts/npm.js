/** For a run of npm elsewhere: what `npm run` tells its scripts about this checkout must not steer it. */
export const npmEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_(local_)?prefix)/.test(name)),
);
