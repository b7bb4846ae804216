import { MONTH_NAMES, WEEKDAY_NAMES } from '../../names.js';

export const either = (...choices: string[]): string => `(?:${choices.join('|')})`;

/**
 * Where a time stands. One that is `alone` is known to be a time, so it is read in any letter case and whatever
 * follows its clock must be a zone. In `text`, whatever is taken by mistake is rewritten, so the same forms
 * leave out the spellings that words, numbers and ids have too.
 */
export class Setting {
  readonly inText: boolean;
  readonly month: string;
  readonly weekday: string;

  constructor(place: 'alone' | 'text') {
    this.inText = place === 'text';
    this.month = this.#names([...MONTH_NAMES, 'Sept']);
    this.weekday = this.#names([...WEEKDAY_NAMES, 'Tues', 'Thur', 'Thurs']);
  }

  pick(alone: string, inText: string): string {
    return this.inText ? inText : alone;
  }

  /** A condition on the neighbours, which a time that is alone does not have. */
  guard(condition: string): string {
    return this.pick('', condition);
  }

  /** Node 20 cannot ignore case in only a part of an expression. */
  anyCase(words: string): string {
    const classes = words.replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
    return either(this.pick(words, classes));
  }

  /** A name or its first three letters. Alone, it may end anywhere after those. */
  #names(names: readonly string[]): string {
    const stems = [...new Set(names.map((name) => name.slice(0, 3)))];
    const spell = (stem: string): string => {
      const rests = names.filter((name) => name.startsWith(stem)).map((name) => name.slice(3));
      const small = `${stem.slice(1)}(?:${rests.join('|')})?`;
      return `[${stem[0]}${stem[0]!.toLowerCase()}](?:${small}|${small.toUpperCase()})`;
    };
    return `${this.pick(`${either(...stems)}[a-z]*`, either(...stems.map(spell)))}(?![A-Za-z])`;
  }
}

/** A word ends here, and is not the start of a host's name such as `pm-db1` or `est.example.com`. */
export const WORD_END = '(?![-_./@]?[A-Za-z\\d])';

/** None of the characters comes before, unless it is the end of a colour code. */
export const notAfter = (characters: string): string => `(?<!(?:${characters})(?<!\\[[\\d;]*m))`;
