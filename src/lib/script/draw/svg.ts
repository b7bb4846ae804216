/* The only place where markup is written. Values get into it as numbers or through `escapeText`. */

export function formatCoordinate(value: number): string {
  return String(Number(value.toFixed(4)));
}

/** Also replaces the characters that XML cannot hold in any form. */
export function escapeText(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** @param content Markup. */
export function writeElement(
  name: string,
  attributes: Record<string, string | number | undefined>,
  content?: string,
): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? formatCoordinate(value) : escapeText(value)}"`;
  });
  return `<${name}${written.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}
