import { loadColor, STDOUT } from '../terminal.js';
import { escapeControls } from '../../lib/io/index.js';

const COLORS = ['cyan', 'yellow', 'green', 'magenta', 'blue', 'red'] as const;

/** What goes before the lines of each log. On a terminal the names are coloured, and the lines start in one column. */
export async function makeLabels(paths: readonly string[], onTerminal: boolean): Promise<string[]> {
  const names = paths.map((path) => `${path === '-' ? 'stdin' : path}:`);
  if (!onTerminal) return names.map((name) => `${name} `);
  const [shown, color] = [names.map(escapeControls), await loadColor(STDOUT)];
  const width = Math.max(...shown.map(({ length }) => length)) + 1;
  return shown.map(
    (name, index) =>
      (color?.[COLORS[index % COLORS.length]!](name) ?? name) + ' '.repeat(width - name.length),
  );
}
