/* YAML passes through `Json`, so that a script's types meet both by the same rules. */
import { Composer, type CST, type Document, isScalar, Lexer, LineCounter, Parser, visit } from 'yaml';
import { BadFormatError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { readJson } from '../builtins/json.js';
import type { Type } from '../check/types.js';
import { NESTING_LIMIT } from '../limits.js';
import { type Json, NULL, WrittenNumber } from '../runtime/json/value.js';
import { formatJson } from '../runtime/json/write.js';
import type { Warner } from '../runtime/options.js';

const READING = {
  merge: true,
  intAsBigInt: true,
  resolveKnownTags: false,
  uniqueKeys: false,
};
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** A number or a truth value, with its spelling: as a version, `1.10` is not `1.1`. */
class Plain {
  readonly value: unknown;
  readonly source: string;

  constructor(value: unknown, source: string) {
    this.value = value;
    this.source = source;
  }
}

function readScalar(scalar: unknown, wanted: Type | undefined, run: Warner): Json {
  if (typeof scalar === 'string')
    return wanted?.kind === 'Logical' && /^(yes|no|on|off)$/i.test(scalar)
      ? /^(yes|on)$/i.test(scalar)
      : scalar;
  if (!(scalar instanceof Plain)) return NULL;
  const { value, source } = scalar;
  if (wanted?.kind === 'Text' || (typeof value === 'number' && !Number.isFinite(value))) return source;
  if (typeof value === 'boolean') return value;
  if (wanted && /^0[0-7]{2,}$/.test(source))
    run.warnOnce(`the YAML's ${source} is read as ${String(value)}, though version 1.1 takes it for octal`);
  const digits = JSON_NUMBER.test(source) ? source : String(value);
  return String(Number(digits)) === digits ? Number(digits) : new WrittenNumber(digits);
}

/** The library does not take a lone CR for a line break, as YAML does. Offsets stay the same. */
export function mendLineEnds(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n');
}

/** The library's later steps recurse, and where they run out of stack V8 may end the process. */
function* parseShallow(text: string, lineCounter: LineCounter): Generator<CST.Token, void> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and a scalar.
    checkLimit(NESTING_LIMIT, parser.stack.length - 2, 'the YAML');
  }
  yield* parser.end();
}

function parseDocuments(text: string, run: Warner): Document.Parsed[] {
  const lineCounter = new LineCounter();
  const explain = (offset: number, problem: string): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `the YAML, line ${line}, column ${col}: ${problem.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase())}`;
  };
  const composer = new Composer(READING);
  const documents = [...composer.compose(parseShallow(mendLineEnds(text), lineCounter))];
  const [error] = (documents.length > 0 ? documents : [composer.streamInfo()]).flatMap(
    ({ errors }) => errors,
  );
  if (error) throw new BadFormatError(explain(error.pos[0], error.message));
  for (const document of documents) {
    for (const { pos, message } of document.warnings) run.warnOnce(explain(pos[0], message));
    visit(document, {
      // The library's own test for this takes quadratic time.
      Map(_, { items }) {
        const names = new Set<string>();
        for (const { key } of items) {
          if (!isScalar(key) || typeof key.value === 'symbol') continue;
          if (names.has(key.source!))
            throw new BadFormatError(explain(key.range![0], `'${key.source}' is there twice`));
          names.add(key.source!);
        }
      },
      Scalar(role, node) {
        if (typeof node.value === 'symbol' || typeof node.value === 'string') return;
        if (role === 'key') node.value = node.source;
        else if (node.value !== null) node.value = new Plain(node.value, node.source!);
      },
    });
  }
  return documents;
}

function findMemberType(type: Type | undefined, key: string): Type | undefined {
  if (type?.kind === 'Json') return type;
  if (type && 'element' in type) return type.element;
  return type?.kind === 'record' ? type.fields.get(key)?.type : undefined;
}

/** @param path The keys that lead from `value` to the part that is to be of the type. */
function toJson(
  value: unknown,
  type: Type | undefined,
  path: readonly string[],
  run: Warner,
  depth = 0,
): Json {
  // This also ends an alias that stands inside its own anchor.
  checkLimit(NESTING_LIMIT, depth, 'the YAML');
  const read = (item: unknown, key: string): Json => {
    if (path.length === 0) return toJson(item, findMemberType(type, key), path, run, depth + 1);
    return toJson(item, key === path[0] ? type : undefined, path.slice(1), run, depth + 1);
  };
  if (Array.isArray(value)) return value.map((item, index) => read(item, String(index)));
  if (!(value instanceof Map)) return readScalar(value, type, run);
  const members = Array.from(value as Map<unknown, unknown>, ([key, item]) => {
    const name = key instanceof Plain ? key.source : key;
    if (typeof name === 'string') return [name, read(item, name)] as const;
    throw new BadFormatError('the YAML has a key that is not text', {
      hint: 'put a template such as {{ a }} in quotes',
    });
  });
  return new Map(members);
}

/** Comments alone, as after a last `---`, are no document. */
function isBlank({ contents }: Document.Parsed): boolean {
  return contents === null || (isScalar(contents) && contents.value === null && !contents.source);
}

export function readYaml(type: Type, text: string, path: string, run: Warner): unknown {
  const documents = parseDocuments(text, run).filter((document) => !isBlank(document));
  if (documents.length > 1)
    throw new BadFormatError(`the YAML has ${documents.length} documents`, {
      hint: 'split it with YamlDocuments',
    });
  let value: unknown;
  try {
    value = documents[0]?.toJS({ mapAsMap: true, maxAliasCount: 10_000 });
  } catch (cause) {
    throw new BadFormatError(`the YAML's aliases cannot be followed: ${(cause as Error).message}`, { cause });
  }
  return readJson(
    type,
    formatJson(toJson(value, type, path === '' ? [] : path.split('.'), run)),
    path,
    run,
    'YAML',
  );
}

export function splitYaml(text: string, run: Warner): string[] {
  const documents = parseDocuments(text, run);
  return documents.flatMap((document, index) =>
    isBlank(document)
      ? []
      : [text.slice(documents[index - 1]?.range[2] ?? 0, document.range[2]).replace(/^\r?\n/, '')],
  );
}
