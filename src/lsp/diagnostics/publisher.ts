import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Connection, Diagnostic as ProtocolDiagnostic, PublishDiagnosticsParams } from 'vscode-languageserver';
import { append } from '../../compiler/append.ts';
import type { Diagnostic } from '../../compiler/diagnostics/diagnostics.ts';
import type { OpenFiles } from '../documents/open-files.ts';
import { locationOf } from '../documents/ranges.ts';
import { DiagnosticSeverity } from '../sdk.ts';
import type { EditorWorkspace } from '../workspace/workspace.ts';

/** Keeps the editor's diagnostics those of the roots of its open files. */
export class DiagnosticsPublisher {
  /** By URI, what the editor was last sent. */
  readonly #sent = new Map<string, PublishDiagnosticsParams>();
  /** The last pass that was asked for, and whether it has yet to begin. */
  #lastPass = Promise.resolve();
  #isPassWaiting = false;

  constructor(
    private readonly workspace: EditorWorkspace,
    private readonly connection: Connection,
  ) {}

  /** Edits that come during a check are checked together, so none waits for a timer. */
  refresh(): void {
    if (this.#isPassWaiting) return;
    this.#isPassWaiting = true;
    this.#lastPass = this.#lastPass
      .then(() => this.#pass())
      .catch((error) => this.connection.console.error(error instanceof Error ? `${error.stack}` : String(error)));
  }

  /** Those of the file's present text. */
  async diagnosticsOf(uri: string): Promise<ProtocolDiagnostic[]> {
    await this.#lastPass;
    return this.#sent.get(uri)?.diagnostics ?? [];
  }

  /** Only an edit makes its result worthless. The disk may never be still, as when a log is being written. */
  async #pass(): Promise<void> {
    await nextTurn();
    this.#isPassWaiting = false;
    const { edits } = this.workspace.open;
    const found = await this.#gather();
    if (this.workspace.open.edits === edits) await this.#publish(found);
  }

  /** By URI. Roots that share a parent share its mistakes, which are told once. */
  async #gather(): Promise<Map<string, ProtocolDiagnostic[]>> {
    const { workspace } = this;
    const all = new Set<Diagnostic>();
    for (const file of workspace.open.all)
      for (const root of await workspace.rootsOf(file))
        for (const diagnostic of (await workspace.check(root)).diagnostics) all.add(diagnostic);
    const converted = [...all].map((diagnostic) => toProtocol(diagnostic, workspace.open));
    const byUri = new Map<string, ProtocolDiagnostic[]>(workspace.open.all.map(({ uri }) => [uri, []]));
    for (const { uri, diagnostic } of new Map(converted.map((each) => [JSON.stringify(each), each])).values())
      append(byUri, uri, diagnostic);
    return byUri;
  }

  async #publish(found: Map<string, ProtocolDiagnostic[]>): Promise<void> {
    const sending = [...new Set([...this.#sent.keys(), ...found.keys()])].map((uri) => {
      const params = { uri, version: this.workspace.open.withUri(uri)?.version, diagnostics: found.get(uri) ?? [] };
      const isNews = !isDeepStrictEqual(this.#sent.get(uri), params);
      if (found.has(uri)) this.#sent.set(uri, params);
      else this.#sent.delete(uri);
      return isNews ? this.connection.sendDiagnostics(params) : undefined;
    });
    await Promise.all(sending);
  }
}

function toProtocol(found: Diagnostic, open: OpenFiles): { uri: string; diagnostic: ProtocolDiagnostic } {
  const { uri, range } = locationOf(found, open);
  const notes = found.notes.map((note) => ({ location: locationOf(note, open), message: note.message }));
  const diagnostic = {
    range,
    severity: found.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: found.code || undefined,
    source: 'scc',
    message: found.help ? `${found.message}\nhelp: ${found.help}` : found.message,
    relatedInformation: notes.length > 0 ? notes : undefined,
  };
  return { uri, diagnostic };
}
