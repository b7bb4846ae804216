export interface NetrcEntry {
  /** Unset for the default entry. */
  machine?: string;
  login?: string;
  password?: string;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

export function parseNetrc(text: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  const token = /"((?:[^"\\\n]|\\.)*)"|\S+/g;
  const takeWord = (): string | undefined => {
    const match = token.exec(text);
    if (!match) token.lastIndex = text.length;
    return match?.[1]?.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter) ?? match?.[0];
  };
  const skipPast = (end: RegExp): void => {
    end.lastIndex = token.lastIndex;
    token.lastIndex = end.test(text) ? end.lastIndex : text.length;
  };

  for (let word; (word = takeWord()?.toLowerCase()) !== undefined;) {
    if (word.startsWith('#')) skipPast(/\n/g);
    else if (word === 'macdef') skipPast(/\n\r?\n/g);
    else if (word === 'default') entries.push({});
    else if (word === 'machine') entries.push({ machine: takeWord()?.toLowerCase() ?? '' });
    else if (word === 'account') takeWord();
    else if (word === 'login' || word === 'password') (entries.at(-1) ?? {})[word] = takeWord();
  }
  return entries;
}
