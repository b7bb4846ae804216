/* Between the library's terms and the protocol's. */
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver/node.js';
import { CompletionItemKind, DiagnosticSeverity } from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../../../lib/script/index.js';
import {
  type Analysis,
  type Completion,
  type Description,
  findIncludeOf,
  type Span,
} from '../../../lib/script/internal.js';

/** A document that is not a file, such as one never saved, goes by its URI. */
export function toName(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

export function toUri(name: string): string {
  return !isAbsolute(name) && URL.canParse(name) ? name : pathToFileURL(name).href;
}

/** Offsets are in the source's text, whose line ends are not the editor's. */
export function toDocument({ text }: Span['source']): TextDocument {
  return TextDocument.create('', 'grs', 0, text);
}

export function toRange({ source, start, end }: Span): lsp.Range {
  const document = toDocument(source);
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** A mistake in an included file is shown on its `Include`, and points to its own place. */
export function toDiagnostic(analysis: Analysis, mistake: Diagnostic): lsp.Diagnostic {
  const { file, line, column, length, text, message, hint } = mistake;
  const after = (characters: number): lsp.Position => ({
    line: line - 1,
    character: [...text].slice(0, characters).join('').length,
  });
  const range = { start: after(column - 1), end: after(column - 1 + length) };
  const full = hint ? `${message}\nhint: ${hint}` : message;
  const common = { severity: DiagnosticSeverity.Error, source: 'sundry' };
  const include = file === analysis.source.name ? undefined : findIncludeOf(analysis, file);
  if (!include) return { ...common, range, message: full };
  return {
    ...common,
    range: toRange(include),
    message: `${file}:${line}:${column}: ${full}`,
    relatedInformation: [{ location: { uri: toUri(file), range }, message }],
  };
}

export function toMarkup(value: string | undefined): lsp.MarkupContent | undefined {
  return value === undefined ? undefined : { kind: 'markdown', value };
}

export function toMarkdown({ code, doc }: Description): string {
  return `\`\`\`grs\n${code}\n\`\`\`${doc ? `\n\n${doc}` : ''}`;
}

const KINDS: Record<Completion['kind'], CompletionItemKind> = {
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  routine: CompletionItemKind.Function,
  type: CompletionItemKind.Class,
  field: CompletionItemKind.Field,
  parameter: CompletionItemKind.Property,
  keyword: CompletionItemKind.Keyword,
};

export function toCompletionItem({ label, kind, code, doc }: Completion): lsp.CompletionItem {
  return { label, kind: KINDS[kind], detail: code, documentation: toMarkup(doc) };
}
