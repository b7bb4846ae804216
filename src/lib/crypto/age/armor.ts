import { BadFormatError } from '../../errors/index.js';
import { type ByteSource, readLineBatches } from '../../io/index.js';
import { decodeBase64 } from '../bytes.js';
import { COLUMNS, writeBase64 } from '../formats/base64.js';

export const ARMOR_BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----';
const ARMOR_END = '-----END AGE ENCRYPTED FILE-----';

function badArmor(reason: string): BadFormatError {
  return new BadFormatError(`the age armor is damaged: ${reason}`);
}

function badLine(number: number, line: string, reason: string): BadFormatError {
  return badArmor(`line ${number} ${line === line.trim() ? reason : 'has blanks at its start or end'}`);
}

export async function* writeArmor(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  yield Buffer.from(`${ARMOR_BEGIN}\n`);
  yield* writeBase64(source);
  yield Buffer.from(`${ARMOR_END}\n`);
}

/**
 * The format allows white space around the armor and either line end. Beyond that, the whole may be indented, as
 * in YAML, by as much as its first line.
 */
export async function* readArmor(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  let place: 'before' | 'inside' | 'at the end' | 'after' = 'before';
  let number = 0;
  let indent = '';
  for await (const lines of readLineBatches(source)) {
    let text = '';
    for (const indented of lines) {
      number++;
      if (place === 'before') indent = /^[ \t]*/.exec(indented)![0];
      const line = indent && indented.startsWith(indent) ? indented.slice(indent.length) : indented;
      if (place === 'before' || place === 'after') {
        if (place === 'before' && line === ARMOR_BEGIN) place = 'inside';
        else if (line.trim() !== '') throw badLine(number, line, `has text ${place} it`);
      } else if (line === ARMOR_END) {
        place = 'after';
      } else if (place === 'at the end') {
        throw badLine(number, line, `follows a short line, and is not ${ARMOR_END}`);
      } else {
        if (line === '' || line.length > COLUMNS)
          throw badLine(number, line, line ? 'is too long' : 'is empty');
        if (line.length < COLUMNS || line.endsWith('=')) place = 'at the end';
        text += line;
      }
    }
    const bytes = decodeBase64(text, true);
    if (!bytes) throw badArmor('it is cut short or is not valid base64');
    yield bytes;
  }
  if (place !== 'after') throw badArmor('it is cut short');
}
