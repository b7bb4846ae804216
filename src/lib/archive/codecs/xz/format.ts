export const LZMA2_FILTER = 0x21;
export const [CRC32_CHECK, CRC64_CHECK, SHA256_CHECK] = [1, 4, 10];

/** By a check's number. 0 is none. */
export const CHECK_BYTES: Readonly<Record<number, number>> = {
  0: 0,
  [CRC32_CHECK]: 4,
  [CRC64_CHECK]: 8,
  [SHA256_CHECK]: 32,
};

/** @param setting The one property of LZMA2, from 0 to 40. */
export function dictionaryBytes(setting: number): number {
  return (2 + (setting & 1)) * 2 ** ((setting >> 1) + 11);
}
