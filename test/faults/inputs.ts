export const MiB = 2 ** 20;

export const endless = (start = '') => `{ printf '${start}'; tr '\\0' A < /dev/zero; }`;
export const hole = (size) => `truncate -s ${size} input;`;
