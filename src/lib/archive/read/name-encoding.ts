import { IllegalArgumentError } from '../../errors/index.js';
import type { NameDecoder } from './member.js';

/** The upper halves of the DOS code pages that zips from Western and Central Europe use, and TextDecoder lacks. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐' +
    '└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
};

/** TextDecoder's names for Windows' code pages. */
const LABELS: Readonly<Record<string, string>> = {
  866: 'ibm866',
  874: 'windows-874',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

export function decodeCodePage(bytes: Buffer, page = '437'): string {
  const upperHalf = CODE_PAGES[page]!;
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => upperHalf[byte.charCodeAt(0) - 128]!);
}

/** @param encoding A name that TextDecoder knows, or a code page such as `cp932`. */
export function nameDecoderFor(encoding: string): NameDecoder {
  const page = /^(?:cp|ibm|ms|windows)?-?(\d+)$/i.exec(encoding)?.[1] ?? '';
  if (page in CODE_PAGES) return (bytes) => decodeCodePage(bytes, page);
  try {
    const label = LABELS[page] ?? (page.startsWith('125') ? `windows-${page}` : encoding);
    const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
    return (bytes) => {
      try {
        // Without `stream`, some releases of Node take Windows-1252 for Latin-1.
        return decoder.decode(bytes, { stream: true }) + decoder.decode();
      } catch {
        return undefined;
      }
    };
  } catch (cause) {
    throw new IllegalArgumentError(`'${encoding}' is not a known encoding`, {
      argument: 'nameEncoding',
      hint: 'try shift_jis, gbk, big5, euc-kr, cp866, cp850 or windows-1251',
      cause,
    });
  }
}
