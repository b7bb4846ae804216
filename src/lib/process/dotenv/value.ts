/* The escapes and references within one value. */

/** `$NAME` or `${NAME…}`. */
export interface Reference {
  readonly name: string;
  readonly braced: boolean;
  /** Such as `:-`, `+` or `:?`. Empty if there is none. */
  readonly operator: string;
  /** What follows the operator. */
  readonly fallback: Part[];
}

export type Part = string | Reference;

export interface Value {
  readonly parts: readonly Part[];
  /** All its references, at any depth. */
  readonly references: readonly Reference[];
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r' };
const OPENING = String.raw`\$\{(?:([\p{L}\p{N}_.]+)(\}|:?[-+?])?)?|\$([A-Za-z_]\w*)|[{}]`;
const TOKEN_WHEN_BARE = new RegExp(String.raw`\\(\$)|${OPENING}`, 'gu');
const TOKEN_WHEN_QUOTED = new RegExp(String.raw`\\([$nr"\\])|${OPENING}`, 'gu');

export function plainValue(text: string): Value {
  return { parts: [text], references: [] };
}

/** Gives nothing if a `${` cannot be read. Without `expand`, only the escapes count. */
export function parseValue(text: string, quoted: boolean, expand: boolean): Value | undefined {
  const references: Reference[] = [];
  /** The value itself and then each fallback that is open, with the plain braces that are open in it. */
  const open = [{ parts: [] as Part[], braces: 0 }];
  const lastClose = text.lastIndexOf('}');
  let end = 0;
  for (const match of text.matchAll(quoted ? TOKEN_WHEN_QUOTED : TOKEN_WHEN_BARE)) {
    const [token, escaped, name, after, bare] = match;
    const inner = open.at(-1)!;
    inner.parts.push(text.slice(end, match.index));
    end = match.index + token.length;
    if (escaped) inner.parts.push(ESCAPES[escaped] ?? escaped);
    else if (!expand) inner.parts.push(token);
    else if (bare ?? after) {
      const operator = after === undefined || after === '}' ? '' : after;
      const reference = { name: bare ?? name!, braced: !bare, operator, fallback: [] };
      references.push(reference);
      inner.parts.push(reference);
      if (operator) open.push({ parts: reference.fallback, braces: 0 });
    } else if (token === '}' && open.length > 1 && inner.braces === 0) open.pop();
    // With no name after it and no brace to close it, `${` is only a part of a password.
    else if (token.startsWith('$') && (name !== undefined || lastClose > match.index)) return undefined;
    else {
      inner.braces += token === '}' ? -1 : 1;
      inner.parts.push(token);
    }
  }
  if (open.length > 1) return undefined;
  return { parts: [...open[0]!.parts, text.slice(end)], references };
}
