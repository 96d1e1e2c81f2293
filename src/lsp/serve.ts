// The language server: which request goes where.
import type { ClientCapabilities, Connection, InitializeResult, Position } from 'vscode-languageserver';
import { packageVersion } from '../compiler/package.ts';
import { completionsAt, TRIGGER_CHARACTERS } from './completion.ts';
import { definitionsAt } from './definition.ts';
import { DiagnosticsPublisher } from './diagnostics/publisher.ts';
import { quickFixes } from './diagnostics/quick-fix.ts';
import { type OpenFile, OpenFiles, pathOfUri } from './documents/open-files.ts';
import { hoverAt } from './hover.ts';
import { flattened, outlineOf } from './outline/index.ts';
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocument,
  TextDocumentSyncKind,
  TextDocuments,
} from './sdk.ts';
import { isPassedOver } from './workspace/listing.ts';
import { EditorWorkspace } from './workspace/workspace.ts';

const CAPABILITIES: InitializeResult['capabilities'] = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
  hoverProvider: true,
  definitionProvider: true,
  documentSymbolProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** The library ends the process, at `exit`, at the end of the input, or when the editor has gone. */
export function serve(): Promise<never> {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new EditorWorkspace(new OpenFiles());
  const publisher = new DiagnosticsPublisher(workspace, connection);
  let client: ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? ''];
    workspace.changeFolders(pathsOf(uris), []);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'scc', version: packageVersion() } };
  });
  connection.onInitialized(() => watchDisk(connection, client, workspace, publisher));

  documents.onDidOpen(() => workspace.noteDiskChange());
  documents.onDidChangeContent(({ document }) => {
    workspace.open.update(document.uri, document.version, document.getText());
    publisher.refresh();
  });
  documents.onDidSave(() => {
    workspace.noteDiskChange();
    publisher.refresh();
  });
  documents.onDidClose(({ document }) => {
    workspace.close(document.uri);
    publisher.refresh();
  });

  // The library answers a request whose handler throws with an error, and goes on.
  const atCursor =
    <Answer>(answer: (workspace: EditorWorkspace, file: OpenFile, position: Position) => Promise<Answer>) =>
    async ({ textDocument, position }: { textDocument: { uri: string }; position: Position }) => {
      const file = workspace.open.withUri(textDocument.uri);
      return file ? answer(workspace, file, position) : null;
    };
  connection.onCompletion(atCursor(completionsAt));
  connection.onHover(atCursor(hoverAt));
  connection.onDefinition(atCursor(definitionsAt));
  connection.onDocumentSymbol(async ({ textDocument: { uri } }) => {
    const file = workspace.open.withUri(uri);
    const symbols = file ? await outlineOf(workspace, file) : [];
    return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flattened(symbols, uri);
  });
  // The request repeats the diagnostics, but Neovim gives their columns back in bytes.
  connection.onCodeAction(async ({ textDocument: { uri }, range }) => {
    const diagnostics = await publisher.diagnosticsOf(uri);
    const document = documents.get(uri);
    return document ? quickFixes(document, diagnostics, range) : [];
  });

  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}

const pathsOf = (uris: string[]): string[] => uris.flatMap((uri) => pathOfUri(uri) ?? []);

/** Where the editor can, it tells of changes that were made outside it. */
function watchDisk(
  connection: Connection,
  client: ClientCapabilities,
  workspace: EditorWorkspace,
  publisher: DiagnosticsPublisher,
): void {
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (pathsOf(changes.map(({ uri }) => uri)).every(isPassedOver)) return;
    workspace.noteDiskChange();
    publisher.refresh();
  });
  if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration)
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
      .catch(() => connection.console.warn('changes that are made outside the editor are seen at the next save'));
  if (client.workspace?.workspaceFolders)
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      workspace.changeFolders(pathsOf(added.map(({ uri }) => uri)), pathsOf(removed.map(({ uri }) => uri)));
      publisher.refresh();
    });
}
