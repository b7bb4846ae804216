import { ExpansionError } from '../state/errors.js';
import type { Shell } from '../state/shell.js';
import { expandGlob } from './glob.js';
import { escapePattern } from './patterns.js';

/** Takes the pieces of a word as they are expanded. */
export interface Collector {
  add(text: string, quoted: boolean): void;
  /** The unquoted result of an expansion. */
  split(text: string): void;
  /** The values of `$@`, `$*` or an array. */
  list(values: readonly string[], quoted: boolean, star: boolean): void;
}

export const DEFAULT_SEPARATORS = ' \t\n';

export function separatorsOf(shell: Shell): string {
  return shell.variables.get('IFS') ?? DEFAULT_SEPARATORS;
}

export function joinerOf(shell: Shell): string {
  return [...separatorsOf(shell)][0] ?? '';
}

export function isSpace(character: string): boolean {
  return character === ' ' || character === '\t' || character === '\n';
}

/** Makes one text. `escape` protects what was quoted, where the text is a pattern. */
export class Text implements Collector {
  text = '';
  readonly #shell: Shell;
  readonly #escape: ((text: string) => string) | undefined;

  constructor(shell: Shell, escape?: (text: string) => string) {
    this.#shell = shell;
    this.#escape = escape;
  }

  add(text: string, quoted: boolean): void {
    this.text += quoted && this.#escape ? this.#escape(text) : text;
  }

  split(text: string): void {
    this.text += text;
  }

  list(values: readonly string[], quoted: boolean, star: boolean): void {
    this.add(values.join(star || !this.#shell.bash ? joinerOf(this.#shell) : ' '), quoted);
  }
}

/** Makes fields: it splits at `IFS`, and replaces a pattern by the paths that match. */
export class Fields implements Collector {
  readonly #fields: string[];
  readonly #shell: Shell;
  #text = '';
  /** Where each quoted piece starts and ends. */
  #quotes: number[] = [];
  #started = false;
  #isPattern = false;
  /** Whether white space has just ended a field, so that a separator after it ends none. */
  #afterSpace = false;

  constructor(shell: Shell, fields: string[]) {
    this.#shell = shell;
    this.#fields = fields;
  }

  add(text: string, quoted: boolean): void {
    if (quoted) this.#quotes.push(this.#text.length, this.#text.length + text.length);
    else if (text === '') return;
    else this.#isPattern ||= /[*?[]/.test(text);
    this.#text += text;
    this.#started = true;
    this.#afterSpace = false;
  }

  split(text: string): void {
    const separators = separatorsOf(this.#shell);
    let [from, at] = [0, 0];
    for (const character of separators ? text : '') {
      at += character.length;
      if (!separators.includes(character)) continue;
      this.add(text.slice(from, at - character.length), false);
      from = at;
      const afterSpace = isSpace(character) && (this.#started || this.#afterSpace);
      if (!isSpace(character) && !this.#afterSpace) this.#started = true;
      this.end();
      this.#afterSpace = afterSpace;
    }
    this.add(text.slice(from), false);
  }

  list(values: readonly string[], quoted: boolean, star: boolean): void {
    if (quoted && star) return this.add(values.join(joinerOf(this.#shell)), true);
    for (const [at, value] of values.entries()) {
      if (at > 0) this.end();
      if (quoted) this.add(value, true);
      else this.split(value);
    }
  }

  /** Ends the field, if one has been started. */
  end(): void {
    this.#afterSpace = false;
    if (!this.#started) return;
    const { noglob, nullglob, failglob } = this.#shell.options;
    const paths = this.#isPattern && !noglob ? expandGlob(this.#shell, this.#pattern()) : undefined;
    if (paths?.length === 0 && failglob) throw new ExpansionError(`no match: ${this.#text}`);
    if (paths && (paths.length > 0 || nullglob)) for (const path of paths) this.#fields.push(path);
    else this.#fields.push(this.#text);
    this.#text = '';
    if (this.#quotes.length > 0) this.#quotes = [];
    this.#started = this.#isPattern = false;
  }

  #pattern(): string {
    const cuts = [0, ...this.#quotes];
    const pieces = cuts.map((cut, at) => this.#text.slice(cut, cuts[at + 1]));
    return pieces.map((piece, at) => (at % 2 ? escapePattern(piece) : piece)).join('');
  }
}
