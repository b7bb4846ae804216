export const cell = (text) => text.replaceAll('|', '\\|').replaceAll('\n', ' ');
/** Help text is plain, so whatever Markdown would take for markup outside backticks is escaped. */
export const prose = (text = '') =>
  text.replace(/`[^`]*`|[*_<[\\]/g, (match) => (match.length > 1 ? match : `\\${match}`));
