import type { ChalkInstance } from 'chalk';
import { escapeControls } from '../../lib/io/index.js';

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|\{\s*\}|\[\s*\]|[{}[\],]|[^\s{}[\],]+/g;
/** Deeper nesting is not indented further, or a small body could fill gigabytes with spaces. */
const DEEPEST_INDENT = 40;

/** Lays valid JSON out token by token, since parsing would round large numbers and drop repeated keys. */
export function indentJson(json: string, color?: ChalkInstance): string {
  const paint = (style: 'blue' | 'green' | 'yellow', text: string): string => color?.[style](text) ?? text;
  let depth = 0;
  const breakLine = (change: number): string =>
    `\n${'  '.repeat(Math.min((depth += change), DEEPEST_INDENT))}`;
  let text = '';
  for (const [token, string, colon] of json.matchAll(TOKEN)) {
    if (string)
      text += colon ? `${paint('blue', escapeControls(string))}: ` : paint('green', escapeControls(string));
    else if (token === '{' || token === '[') text += token + breakLine(1);
    else if (token === '}' || token === ']') text += breakLine(-1) + token;
    else if (token === ',') text += token + breakLine(0);
    else text += /^[{[]/.test(token) ? token.replace(/\s+/, '') : paint('yellow', token);
  }
  return `${text}\n`;
}
