import { BadFormatError } from '../../errors/index.js';

const KEY = /^(?:age1|age-(?:secret-key|plugin)-)\S*|^(?:ssh|ecdsa|sk)-[\w@.-]{1,60}\0AAAA\S*/i;

/**
 * Splits a line that starts with an age or SSH key into its keys, which commas or blanks may join. Other words
 * are a comment, which an SSH key keeps. A key within a comment, as in `NEW replaces OLD`, is refused.
 */
export function splitJoinedKeys(text: string, line: number): string[] {
  // An SSH key is one word here.
  const words = text
    .replace(/\s#.*/s, '')
    .replaceAll(/(?<=(?:ssh|ecdsa|sk)-[\w@.-]{1,60})\s+(?=AAAA)/g, '\0')
    .split(/(,)|\s+/)
    .filter(Boolean);
  // In `allowed_signers` a principal comes first, and may start as an age key does.
  const isPrincipal = /^age/i.test(text) && /^\S*@/.test(words[0]!);
  if (isPrincipal || !KEY.test(words[0] ?? '')) return [text];

  const keys: string[] = [];
  let inComment = false;
  for (const word of words) {
    const isKey = KEY.test(word);
    const afterAge = /^age/i.test(keys.at(-1) ?? '');
    if (word === ',') inComment = false;
    else if (isKey && inComment)
      throw new BadFormatError(`line ${line} has a key after a comment`, {
        hint: "put each key on a line of its own, and start a comment with '#'",
      });
    // What is as long as a key may be a mistyped one, and must not pass for a comment.
    else if (isKey || (afterAge && /^\w{50}/.test(word))) keys.push(word.replace('\0', ' '));
    else {
      if (!afterAge) keys.push(`${keys.pop()} ${word}`);
      // `user@host` is all that ssh-keygen puts after a key.
      inComment ||= !word.includes('@');
    }
  }
  return keys.length === 1 && !/^age/i.test(text) ? [text] : keys;
}
