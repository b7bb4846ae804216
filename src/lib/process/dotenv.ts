import { BadFormatError, IllegalArgumentError } from '../errors/index.js';
import { getVariable, type Variables } from './environment.js';

export interface DotenvOptions {
  /** The variables that are set already. References see them, before the text's own. Default: none. */
  env?: Variables | undefined;
  /** References see the text's own variables first. */
  override?: boolean | undefined;
  /** Whether `${NAME}` and `$NAME` are replaced. Default: true. */
  expand?: boolean | undefined;
  /** What messages call the text, such as a quoted path. */
  label?: string | undefined;
}

type LookUp = (name: string) => string | undefined;

const NAME = String.raw`[\p{L}\p{N}_.-]+`;
const BLANK = String.raw`[^\S\n]`;
const LINE_END = String.raw`${BLANK}*(?:#[^\n]*)?(?:\n|$)`;
const EMPTY_LINE = new RegExp(LINE_END, 'y');
const ASSIGNMENT = new RegExp(`${BLANK}*(?:export${BLANK}+)?(${NAME})(?:${BLANK}*=|:(?=${BLANK}))`, 'uy');
const OPENING_QUOTE = new RegExp(`${BLANK}*(["'\`])`, 'y');
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r' };
const REFERENCE = String.raw`\$\{(\w+)(?:(:?[-+?])((?:[^{}]|\{[^{}]*\})*))?\}|\$([A-Za-z_]\w*)`;
const SPECIAL_WHEN_BARE = new RegExp(String.raw`\\(\$)|${REFERENCE}`, 'g');
const SPECIAL_WHEN_QUOTED = new RegExp(String.raw`\\([$nr"\\])|${REFERENCE}`, 'g');

/** A `$NAME` that names nothing stays, since it is far more often a part of a password than a reference. */
function interpret(
  text: string,
  special: RegExp,
  lookUp: LookUp | undefined,
  onMissing: (name: string) => never,
): string {
  return text.replace(
    special,
    (whole, ...[escaped, braced, test, fallback, bare]: (string | undefined)[]) => {
      if (escaped) return ESCAPES[escaped] ?? escaped;
      if (!lookUp) return whole;
      if (bare) return lookUp(bare) ?? whole;
      const value = lookUp(braced!);
      const missing = value === undefined || (value === '' && test?.startsWith(':') === true);
      const other = (): string => interpret(fallback ?? '', special, lookUp, onMissing);
      if (test?.endsWith('+')) return missing ? '' : other();
      if (!missing) return value;
      return test?.endsWith('?') ? onMissing(braced!) : other();
    },
  );
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function endOfLine(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end === -1 ? text.length : end;
}

/** Where the quote that opens just before `start` closes, with only a comment after it. Otherwise -1. */
function findClosingQuote(text: string, start: number, quote: string): number {
  let close = start;
  while (close < text.length && text[close] !== quote) close += quote === '"' && text[close] === '\\' ? 2 : 1;
  if (close < text.length && matchAt(EMPTY_LINE, text, close + 1)) return close;
  // People also write "{"a": 1}" and "C:\folder\".
  const last = text.lastIndexOf(quote, endOfLine(text, start));
  return last >= start && matchAt(EMPTY_LINE, text, last + 1) ? last : -1;
}

/**
 * Reads the text of a `.env` file. A mistake is a `BadFormatError` that gives the line's number, and never its
 * text. The parsers that Node and dotenv have drop or misread such a line in silence.
 *
 * @example
 * parseDotenv('HOST=db\nURL="pg://${HOST}/app" # local'); // { HOST: 'db', URL: 'pg://db/app' }
 */
export function parseDotenv(source: string, options: DotenvOptions = {}): Record<string, string> {
  const { env = {}, override = false, expand = true, label } = options;
  const text = source.replace(/\r{1,2}\n|\r/g, '\n');
  const variables = new Map<string, string>();
  const lookUp: LookUp = (name) =>
    override
      ? (variables.get(name) ?? getVariable(env, name))
      : (getVariable(env, name) ?? variables.get(name));
  const references = expand ? lookUp : undefined;
  const mistake = (at: number, problem: string): BadFormatError =>
    new BadFormatError(
      `${label ? `${label}, ` : ''}line ${text.slice(0, at).split('\n').length}: ${problem}`,
    );

  for (let at = 0; at < text.length; at = endOfLine(text, at) + 1) {
    if (matchAt(EMPTY_LINE, text, at)) continue;
    const line = at;
    const assignment = matchAt(ASSIGNMENT, text, at);
    if (!assignment) throw mistake(line, 'expected NAME=VALUE');
    at += assignment[0].length;
    const [opening = '', quote] = matchAt(OPENING_QUOTE, text, at) ?? [];
    const onMissing = (name: string): never => {
      throw mistake(line, `the variable ${name} is required, and has no value`);
    };
    let value: string;
    if (quote) {
      const start = at + opening.length;
      at = findClosingQuote(text, start, quote);
      if (at === -1) throw mistake(line, 'the quote is not closed at the end of a line');
      value = text.slice(start, at);
      if (quote === '"') value = interpret(value, SPECIAL_WHEN_QUOTED, references, onMissing);
    } else {
      const [bare] = text.slice(at, endOfLine(text, at)).split(/\s#/, 1);
      value = interpret(bare!.trim(), SPECIAL_WHEN_BARE, references, onMissing);
    }
    if (value.includes('\0')) throw mistake(line, 'a value cannot hold a NUL character');
    if (!value.isWellFormed()) throw mistake(line, 'the value is not UTF-8; save the file as that');
    variables.set(assignment[1]!, value);
  }
  return Object.fromEntries(variables);
}

function quoteValue(value: string): string {
  if (/^[\w@%+=:,./-]*$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return `"${value.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}

/** Writes variables as the text of a `.env` file, from which {@link parseDotenv} reads the same ones. */
export function formatDotenv(variables: Readonly<Record<string, string>>): string {
  const lines = Object.entries(variables).map(([name, value]) => {
    if (!new RegExp(`^${NAME}$`, 'u').test(name))
      throw new IllegalArgumentError(`'${name}' cannot be the name of a variable`);
    if (value.includes('\0')) throw new IllegalArgumentError(`the value of ${name} holds a NUL character`);
    return `${name}=${quoteValue(value)}\n`;
  });
  return lines.join('');
}
