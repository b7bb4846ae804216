import { IllegalArgumentError } from '../../errors/index.js';
import { NAME } from './lines.js';

function quoteValue(value: string): string {
  if (/^[\w@%+=:,./-]*$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return `"${value.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}

/** Writes variables as the text of a `.env` file, from which `parseDotenv` reads the same ones. */
export function formatDotenv(variables: Readonly<Record<string, string>>): string {
  const lines = Object.entries(variables).map(([name, value]) => {
    if (!new RegExp(`^${NAME}$`, 'u').test(name))
      throw new IllegalArgumentError(`'${name}' cannot be the name of a variable`);
    if (value.includes('\0')) throw new IllegalArgumentError(`the value of ${name} holds a NUL character`);
    return `${name}=${quoteValue(value)}\n`;
  });
  return lines.join('');
}
