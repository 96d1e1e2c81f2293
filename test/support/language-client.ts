// An editor's side of the Language Server Protocol, for the tests and the benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';

const CAPABILITIES = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };

/** Starts a server. `folder` is its workspace, if it is to have one. */
export async function startLanguageClient([program, ...args], { folder, env, capabilities = CAPABILITIES }) {
  const child = spawn(program, args, { env, cwd: '/', stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(child, 'exit').then(([code]) => code);
  const connection = createMessageConnection(child.stdout, child.stdin);
  const [published, versions, waiting, logged] = [new Map(), new Map(), new Set(), []];
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.set(params.uri, params);
    for (const look of waiting) look();
  });
  connection.onNotification('window/logMessage', ({ message }) => void logged.push(message));
  connection.onRequest('client/registerCapability', () => null);
  connection.listen();
  const rootUri = folder ? pathToFileURL(folder).href : null;
  const initialized = await connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities });
  await connection.sendNotification('initialized', {});

  const until = (holds) =>
    new Promise((resolve) => {
      const look = () => holds() && waiting.delete(look) && resolve(undefined);
      waiting.add(look);
      look();
    });
  return {
    child,
    connection,
    initialized,
    ended,
    logged,
    until,
    /** By URI, the last that was published. */
    published,
    /** Opens the file or replaces its text. Gives the diagnostics of that version. */
    async put(uri, text) {
      const version = (versions.get(uri) ?? 0) + 1;
      versions.set(uri, version);
      if (version === 1)
        await connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, version, languageId: '', text },
        });
      else
        await connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      await until(() => published.get(uri)?.version === version);
      return published.get(uri).diagnostics;
    },
    close(uri) {
      versions.delete(uri);
      return connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
    },
  };
}
