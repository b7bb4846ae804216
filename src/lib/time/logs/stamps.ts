import { compileParser, type Parser, type ParseOptions } from '../parse/parse.js';
import type { TimeValue } from '../values/kinds.js';

/** A parser for timestamps in logs, where the next line often has the same one. */
export function compileStampParser(options: ParseOptions): Parser {
  const { parse, search } = compileParser({ ...options, inLog: true });
  let lastText: string | undefined;
  let lastValue: TimeValue;
  return {
    search,
    parse: (text) => {
      if (text !== lastText) [lastValue, lastText] = [parse(text), text];
      return lastValue;
    },
  };
}
