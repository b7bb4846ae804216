import { describeFlags } from './flag-table.js';
import type { Tool } from './tool.js';

const WIDEST_KEY = 34;

export function toolHelp(name: string, tool: Tool): string {
  const rows = describeFlags(tool);
  const width = Math.min(WIDEST_KEY, Math.max(0, ...rows.map(([key]) => key.length)));
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[title, ...lines].join('\n  ')] : [];
  const commands = tool.commands.map((command) => `'sundry ${command}'`).join(', ');
  const parts = [
    `Takes the lines of ${name}, and does their work with ${commands}.\n` +
      `A line that it cannot match is refused. 'sundry explain ${name} …' shows the translation.`,
    ...section(
      'FLAGS',
      rows.map(([key, text]) => `${key.padEnd(width)}  ${text}`),
    ),
    ...section('DIFFERENCES', tool.differences ?? []),
    ...section(
      'EXAMPLES',
      tool.examples.map((example) => `sundry ${name} ${example}`.trimEnd()),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
