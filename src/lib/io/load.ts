import { createRequire } from 'node:module';
import { UnsupportedError } from '../errors/index.js';

/** Loads an optional dependency, or says that `feature` needs it. */
export function loadOptional<T>(name: 'koffi' | '@resvg/resvg-js', feature: string): T {
  try {
    return createRequire(import.meta.url)(name) as T;
  } catch (cause) {
    throw new UnsupportedError(
      `${feature} needs the optional package ${name}, which is missing or failed to load`,
      {
        hint: 'install Sundry again without --omit=optional',
        cause,
      },
    );
  }
}

/** The file to give `new Worker()` for `NAME.worker.ts`, which the build bundles on its own. */
export function workerPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#workers/${name}`);
}
