import { escapeControls } from '../../lib/io/index.js';
import type { Script, ScriptParameter } from '../../lib/script/index.js';

function spell({ flag, type, defaultText }: ScriptParameter): string {
  if (type !== 'Logical') return `--${flag} ${type.toUpperCase()}`;
  return defaultText === undefined || defaultText === 'False' ? `--${flag}` : `--[no-]${flag}`;
}

function explain({ description, required, multiple, defaultText }: ScriptParameter): string {
  const notes = [
    required && 'required',
    multiple && 'repeatable',
    defaultText && defaultText !== 'False' && `default: ${defaultText}`,
  ];
  const shown = notes.filter(Boolean).join(', ');
  return [description, shown && `(${shown})`]
    .filter(Boolean)
    .join(' ')
    .replace(/\s*\n\s*/g, ' ');
}

/** A script's `--help`, from its Program's parameters and comments. */
export function formatScriptHelp({ description, parameters, takesOperands }: Script, title: string): string {
  const words = parameters.map((parameter) => {
    const word = spell(parameter) + (parameter.multiple ? '...' : '');
    return parameter.required ? word : `[${word}]`;
  });
  const width = Math.max(0, ...parameters.map((parameter) => spell(parameter).length));
  const lines = [
    ...(description ? [...description.split('\n'), ''] : []),
    'USAGE',
    `  $ ${[title, ...words, ...(takesOperands ? ['[ARGUMENT...]'] : [])].join(' ')}`,
    ...(parameters.length > 0 ? ['', 'FLAGS'] : []),
    ...parameters.map((parameter) => `  ${spell(parameter).padEnd(width)}  ${explain(parameter)}`.trimEnd()),
  ];
  return lines.map((line) => `${escapeControls(line.replaceAll('\t', ' '))}\n`).join('');
}
