import { peekStatus } from '../../fs/internal.js';
import { folderPrefix } from '../../io/index.js';
import { baseName } from './clues.js';

/** Each reading of a listed name counts only where the name as it stands is no file. */
function orElse(listed: string, candidate: string): string {
  return candidate !== listed && !peekStatus(listed) && peekStatus(candidate) ? candidate : listed;
}

/** `echo DIGEST name > list` in cmd.exe leaves a blank after the name, and lists from Windows have backslashes. */
export function locateListed(listed: string): string {
  const trimmed = orElse(listed, listed.trimEnd());
  return listed.includes('\\') ? orElse(trimmed, listed.trimEnd().replaceAll('\\', '/')) : trimmed;
}

/** A list for one file often holds its path on the machine that built it, and means the file beside the list. */
export function locateBeside(listed: string, listPath: string): string {
  const folder = folderPrefix(listPath);
  const name = baseName(listed.trimEnd());
  if (name === '' || name === listed.trimEnd() || (folder && peekStatus(folder + listed))) return listed;
  return orElse(listed, folder + name);
}
