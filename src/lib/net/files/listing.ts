import { escapeControls } from '../../io/index.js';
import type { Entry } from './site.js';
import { encodeSegment } from './url-path.js';

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.3rem; font-weight: 600; margin: 0 .6rem 1rem }
h1, td:first-child { white-space: pre-wrap; overflow-wrap: anywhere }
table { width: 100%; border-collapse: collapse }
th, td { padding: .35rem .6rem; text-align: left; vertical-align: baseline; border-bottom: 1px solid #8883 }
th { font-size: .85rem; font-weight: 600 }
tr > :first-child { width: 100% }
tr > :not(:first-child) { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; opacity: .75 }
tbody tr:hover { background: #8882 }
a { text-decoration: none }
a:hover, a:focus-visible { text-decoration: underline }
p { margin: 1rem .6rem; font-size: .85rem; opacity: .75 }
@media (max-width: 34rem) { tr > :nth-child(3) { display: none } }`;

function escapeText(name: string): string {
  return escapeControls(name).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Links are relative, so they hold behind a proxy that adds a prefix. `bdi` confines a right-to-left name. */
function renderLink(href: string, text: string): string {
  return `<a href="${href}"><bdi>${escapeText(text)}</bdi></a>`;
}

const nameOf = ({ names }: Entry): string => names.at(-1)!;

function renderRow(entry: Entry): string {
  const [name, { stats }] = [nameOf(entry), entry];
  const slash = stats.isDirectory() ? '/' : '';
  const size = slash ? '' : stats.size.toLocaleString('en-US');
  const modified = (stats.mtime.toJSON() as string | null)?.slice(0, -8).replace('T', ' ') ?? '';
  return `<tr><td>${renderLink(encodeSegment(name) + slash, name + slash)}<td>${size}<td>${modified}`;
}

/** The page for a folder: folders first, then files, with numbers in names in their natural order. */
export function renderListing(names: readonly string[], entries: readonly Entry[]): string {
  const collator = new Intl.Collator('en', { numeric: true });
  const sorted = entries.toSorted(
    (a, b) =>
      Number(b.stats.isDirectory()) - Number(a.stats.isDirectory()) || collator.compare(nameOf(a), nameOf(b)),
  );
  const trail = ['', ...names].map((name) => `${name}/`);
  const crumbs = trail.map((text, depth) => renderLink('../'.repeat(names.length - depth) || './', text));
  const parent = names.length > 0 ? `<tr><td>${renderLink('../', '../')}<td><td>\n` : '';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Index of ${escapeText(trail.join(''))}</title>
<style>${STYLE}
</style>
<h1>Index of ${crumbs.join('')}</h1>
<table>
<thead><tr><th>Name<th>Bytes<th>Modified (UTC)</thead>
<tbody>
${parent}${sorted.map(renderRow).join('\n')}
</table>
<p>${entries.length.toLocaleString('en-US')} ${entries.length === 1 ? 'entry' : 'entries'}</p>
`;
}
