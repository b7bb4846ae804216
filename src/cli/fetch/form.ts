import type { FormPart } from '../../lib/fetch/index.js';
import { parseHeaderLine } from '../../lib/fetch/internal.js';
import { UsageError } from '../errors.js';
import { type Invocation, usesOf } from './flags/index.js';
import { claimInput, readBody } from './inputs.js';

/** What follows `NAME=` in `-F`. */
export interface Field {
  /** `@` sends a file, and `<` a file's content as a value. */
  source: '@' | '<' | '';
  content: string;
  type?: string;
  filename?: string;
  headers: string[];
}

/** Splits a word off the text: one in double quotes, or whatever stands before the next `;`. */
function takeWord(text: string): [word: string, rest: string] {
  const quoted = /^\s*"((?:[^"\\]|\\.)*)"\s*(?=;|$)/s.exec(text);
  if (quoted) return [quoted[1]!.replace(/\\(["\\])/g, '$1'), text.slice(quoted[0].length)];
  const end = `${text};`.indexOf(';');
  return [text.slice(0, end).trim(), text.slice(end)];
}

export function parseField(text: string): Field {
  const source = text[0] === '@' || text[0] === '<' ? text[0] : '';
  const [content, parameters] = takeWord(text.slice(source.length));
  const field: Field = { source, content, headers: [] };
  for (let rest = parameters, inType = false; rest;) {
    const [start, key] = /^;\s*(?:(type|filename|headers)=)?/i.exec(rest)!;
    const [word, after] = takeWord(rest.slice(start.length));
    const name = key?.toLowerCase();
    // To curl, the comma starts the next of several files.
    if (source === '@' && name === 'type' && word.includes(','))
      throw new UsageError('--form: a field takes one file', { hint: 'give --form once for each file' });
    if (name === 'type' || name === 'filename') field[name] = word;
    else if (name === 'headers') field.headers.push(word);
    else if (inType) field.type += rest.slice(0, rest.length - after.length);
    // curl drops the rest of the value here, with a warning.
    else if (word)
      throw new UsageError("--form: a ';' must be followed by type=, filename= or headers=", {
        hint: 'send such text with --form-string',
      });
    inType = name === undefined ? inType : name === 'type';
    rest = after;
  }
  return field;
}

async function readPart(invocation: Invocation, name: string, text: string): Promise<FormPart> {
  const { source, content, type, filename, headers } = parseField(text);
  const part = { name, type, filename, headers: headers.map(parseHeaderLine) };
  if (source === '') return { ...part, value: content };
  if (source === '@' && content !== '-') return { ...part, file: claimInput(invocation, content) };
  return {
    ...part,
    value: await readBody(invocation, content),
    filename: source === '@' ? (filename ?? '-') : undefined,
  };
}

export async function readForm(invocation: Invocation): Promise<FormPart[] | undefined> {
  const parts: FormPart[] = [];
  for (const { name: flag, value: text } of usesOf(invocation, 'form', 'form-string')) {
    const at = text.indexOf('=');
    if (at === -1) throw new UsageError(`--${flag} takes NAME=VALUE`);
    const [name, value] = [text.slice(0, at), text.slice(at + 1)];
    parts.push(flag === 'form' ? await readPart(invocation, name, value) : { name, value });
  }
  return parts.length > 0 ? parts : undefined;
}
