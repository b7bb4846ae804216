export const cell = (text) => text.replaceAll('|', '\\|').replaceAll('\n', ' ');
/** Help text is plain, so whatever Markdown would take for markup outside backticks and links is escaped. */
export const prose = (text = '') =>
  text.replace(/`[^`]*`|\[[^\]]+]\([\w.#-]+\)|[*_<[\\]/g, (match) =>
    match.length > 1 ? match : `\\${match}`,
  );
