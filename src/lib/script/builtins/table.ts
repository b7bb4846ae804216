import { ARCHIVES } from './archives.js';
import { ARRAYS } from './arrays.js';
import { BUSINESS_DAYS } from './business-days.js';
import { BYTES } from './bytes.js';
import { HEAPS, MAPS } from './collections.js';
import { CSV, DOTENV, YAML } from './data-files.js';
import { DRAWING } from './drawing.js';
import { EDITING } from './editing.js';
import { ENCRYPTION } from './encryption.js';
import type { Group } from './entry.js';
import { ERRORS } from './errors.js';
import { FETCH } from './fetch.js';
import { FILE_CONTENTS, PATHS } from './file-contents.js';
import { FILES } from './files.js';
import { HASHES } from './hashes.js';
import { JSON_EDITING, JSON_TEXT } from './json.js';
import { LOGS } from './logs.js';
import { MATHS } from './maths.js';
import { PATTERNS } from './patterns.js';
import { PROCESS } from './process.js';
import { SHELL } from './shell.js';
import { SIGNATURES } from './signatures.js';
import { BACKGROUND_PROGRAMS, PROGRAMS } from './programs.js';
import { SOCKETS } from './sockets.js';
import { TEXT } from './text.js';
import { STOPWATCHES, ZONES } from './time-zones.js';
import { TIME } from './time.js';

/** Every built-in. The checker reads the signatures, a run makes the functions, and the manual lists both. */
export const GROUPS: readonly Group[] = [
  MATHS,
  TEXT,
  PATTERNS,
  BYTES,
  ARRAYS,
  MAPS,
  HEAPS,
  JSON_TEXT,
  JSON_EDITING,
  CSV,
  YAML,
  DOTENV,
  PROCESS,
  PROGRAMS,
  BACKGROUND_PROGRAMS,
  SHELL,
  TIME,
  ZONES,
  BUSINESS_DAYS,
  LOGS,
  STOPWATCHES,
  PATHS,
  FILE_CONTENTS,
  EDITING,
  FILES,
  ARCHIVES,
  HASHES,
  ENCRYPTION,
  SIGNATURES,
  FETCH,
  SOCKETS,
  DRAWING,
  ERRORS,
];
