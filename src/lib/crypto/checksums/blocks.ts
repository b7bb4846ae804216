import { mentionInWord } from './clues.js';
import type { EntryText } from './lines.js';

/** An entry that may go on over further lines. Its digest is empty until a line gives it. */
export interface Block extends EntryText {
  /** Takes the next line, if that is part of the entry. */
  take(line: string): boolean;
}

/** Hex in groups, as `gpg --print-md` and the older certutil write it. */
const GROUPS = /^[\da-f]{2,8}(?: {1,2}[\da-f]{2,8}){0,63}$/i;
const GPG_LINE =
  /^(?:(.+?): {1,4})??(?:([A-Z][A-Z\d-]{2,9}) = )?((?:[\da-fA-F]{2,8} {1,2}){0,63}[\da-fA-F]{2,8})$/;
/** With room for a long path. Longer lines are not tried, which bounds the matching. */
const LONGEST_LINE = 5000;

/** `name: HEX HEX…`, wrapped at any group. After a long name, the digest starts on the next line. */
function startGpg(text: string): Block | undefined {
  const [, name, tag, groups] = GPG_LINE.exec(text) ?? /^(.+):$/.exec(text) ?? [];
  if (name === undefined && groups === undefined) return undefined;
  return {
    ...(name !== undefined && mentionInWord(name) ? { tag: name } : { name, tag }),
    digest: groups?.replaceAll(' ', '') ?? '',
    take(line) {
      const [, label, more = line.trim()] = (!this.digest && /^ *(\S+) = (.*\S)/.exec(line)) || [];
      if (!GROUPS.test(more)) return false;
      // gpg writes only MD5 in pairs, so sixteen of them are a digest of their own.
      if (this.digest && /^(?:\S\S +){15}/.test(more)) return false;
      this.tag ??= label;
      this.digest += more.replaceAll(' ', '');
      return true;
    },
  };
}

/** `SHA256 hash of NAME:`, and the digest on the next line. */
function startCertutil(text: string): Block | undefined {
  const [, tag, name] = /^(\w+) hash of (.+):$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  return {
    tag,
    name,
    digest: '',
    take(line) {
      if (this.digest || !/^[\da-f][\da-f ]+$/i.test(line)) return false;
      // The releases that space the digest also say `hash of file NAME`.
      if (line.trim().includes(' ')) this.name = name.replace(/^file /, '');
      this.digest = line.replaceAll(' ', '');
      return true;
    },
  };
}

/** Get-FileHash through Format-List: a line for each field, with long values wrapped below themselves. */
function startFieldList(text: string): Block | undefined {
  const tag = /^Algorithm +: (\w+)$/.exec(text)?.[1];
  if (tag === undefined) return undefined;
  let field: 'digest' | 'name' | undefined;
  return {
    tag,
    digest: '',
    take(line) {
      const [, label, value] = /^(?:(Hash|Path) +: | {12})(.*\S.*)$/.exec(line) ?? [];
      if (label) field = label === 'Hash' ? 'digest' : 'name';
      if (value === undefined || !field) return false;
      this[field] = (this[field] ?? '') + (field === 'digest' ? value.trim() : value);
      return true;
    },
  };
}

export function startBlock(line: string): Block | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const text = line.trimEnd();
  return startCertutil(text) ?? startFieldList(text) ?? startGpg(text);
}

/** The lines that certutil and Get-FileHash write around their entries. */
export function isDecoration(line: string): boolean {
  return /^(?:CertUtil: -hashfile command completed successfully\.|Algorithm +Hash(?: +Path)?|-{4,}(?: +-{4,}){1,2}|"Algorithm","Hash","Path")\s*$/.test(
    line,
  );
}
