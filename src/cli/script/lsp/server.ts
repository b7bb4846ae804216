import {
  type Connection,
  createConnection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CompileError, formatScript } from '../../../lib/script/index.js';
import {
  analyse,
  type Analysis,
  complete,
  findDefinition,
  helpWithCall,
  hover,
  readScript,
} from '../../../lib/script/internal.js';
import {
  toCompletionItem,
  toDiagnostic,
  toDocument,
  toMarkdown,
  toMarkup,
  toName,
  toRange,
  toUri,
} from './convert.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['.'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  definitionProvider: true,
  documentFormattingProvider: true,
};

/** The scripts that are open in the editor, and what is known of each. */
class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  readonly #connection: Connection;
  readonly #analyses = new Map<string, Promise<Analysis>>();
  #refresh: NodeJS.Immediate | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.documents.onDidChangeContent(({ document }) => this.#forget(document.uri));
    this.documents.onDidSave(({ document }) => this.#forget(document.uri));
    this.documents.onDidClose(({ document: { uri } }) => {
      this.#forget(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.documents.listen(connection);
  }

  /** Makes a request's handler out of a question about an offset. */
  answer<T>(
    ask: (analysis: Analysis, offset: number) => T,
  ): (params: TextDocumentPositionParams) => Promise<T | null> {
    return async ({ textDocument, position }) => {
      const document = this.documents.get(textDocument.uri);
      if (!document) return null;
      const analysis = await this.#analyse(document);
      return ask(analysis, toDocument(analysis.source).offsetAt(position)) ?? null;
    };
  }

  /** Any script with an `Include` may depend on the one that changed. A burst of changes is checked once. */
  #forget(changed: string): void {
    this.#analyses.delete(changed);
    for (const document of this.documents.all())
      if (document.getText().includes('Include')) this.#analyses.delete(document.uri);
    clearImmediate(this.#refresh);
    this.#refresh = setImmediate(() =>
      this.documents.all().forEach((document) => void this.#analyse(document)),
    );
  }

  #analyse(document: TextDocument): Promise<Analysis> {
    const { uri, version } = document;
    const known = this.#analyses.get(uri);
    if (known) return known;
    const pending = analyse(toName(uri), document.getText(), (path) => this.#read(path));
    this.#analyses.set(uri, pending);
    pending
      .then((analysis) => {
        if (this.#analyses.get(uri) !== pending) return;
        const diagnostics = analysis.mistakes.map((mistake) => toDiagnostic(analysis, mistake));
        return this.#connection.sendDiagnostics({ uri, version, diagnostics });
      })
      .catch((error: Error) => this.#connection.console.error(`cannot check ${uri}: ${error.stack}`));
    return pending;
  }

  /** What the editor holds comes before what was saved. */
  async #read(path: string): Promise<string> {
    const open = this.documents.all().find(({ uri }) => toName(uri) === path);
    return open?.getText() ?? (await readScript(path, {}));
  }
}

/** A script with a mistake in its syntax is left alone: its diagnostics say why. */
function format(document: TextDocument | undefined): TextEdit[] | null {
  if (!document) return null;
  const text = document.getText();
  try {
    const newText = formatScript(text);
    const range = { start: document.positionAt(0), end: document.positionAt(text.length) };
    return newText === text ? [] : [{ range, newText }];
  } catch (error) {
    if (error instanceof CompileError) return null;
    throw error;
  }
}

/** Serves an editor on stdin and stdout. The protocol's library ends the process when the editor says so or goes. */
export function serveLanguage(signal: AbortSignal): Promise<void> {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace(connection);
  connection.onInitialize(() => ({ capabilities: CAPABILITIES, serverInfo: { name: 'sundry' } }));
  connection.onHover(
    workspace.answer((analysis, offset) => {
      const found = hover(analysis, offset);
      return (
        found && { range: toRange(found.at), contents: toMarkup(found.forms.map(toMarkdown).join('\n\n'))! }
      );
    }),
  );
  connection.onCompletion(
    workspace.answer((analysis, offset) => complete(analysis, offset).map(toCompletionItem)),
  );
  connection.onSignatureHelp(
    workspace.answer((analysis, offset) => {
      const help = helpWithCall(analysis, offset);
      const signatures = help?.forms.map(({ code, doc, parameters, active }) => ({
        label: code,
        documentation: toMarkup(doc),
        parameters: parameters.map((label) => ({ label })),
        activeParameter: active,
      }));
      return (
        help && {
          signatures: signatures!,
          activeSignature: help.best,
          activeParameter: help.forms[help.best]!.active,
        }
      );
    }),
  );
  connection.onDefinition(
    workspace.answer((analysis, offset) => {
      const at = findDefinition(analysis, offset);
      return at && { uri: toUri(at.source.name), range: toRange(at) };
    }),
  );
  connection.onDocumentFormatting(({ textDocument }) => format(workspace.documents.get(textDocument.uri)));
  connection.listen();
  return new Promise((resolve) => signal.addEventListener('abort', () => resolve()));
}
