import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Connection, Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { Diagnostic } from '../../compiler/diagnostics/diagnostics.ts';
import type { OpenFiles } from '../documents/open-files.ts';
import { locationOf } from '../documents/ranges.ts';
import { DiagnosticSeverity } from '../sdk.ts';
import type { EditorWorkspace } from '../workspace/workspace.ts';

export const DIAGNOSTIC_SOURCE = 'scc';

/** Keeps the editor's diagnostics those of the roots of its open files. */
export class DiagnosticsPublisher {
  /** By URI, what the editor was last sent. */
  readonly #sent = new Map<string, string>();
  #isStale = false;
  #isWorking = false;

  constructor(
    private readonly workspace: EditorWorkspace,
    private readonly connection: Connection,
  ) {}

  /** Edits that come during a check are checked together, so none waits for a timer. */
  refresh(): void {
    this.#isStale = true;
    if (!this.#isWorking) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    while (this.#isStale) {
      await nextTurn();
      this.#isStale = false;
      try {
        const found = await this.#gather();
        if (!this.#isStale) await this.#publish(found);
      } catch (error) {
        this.connection.console.error(error instanceof Error ? `${error.stack}` : String(error));
      }
    }
    this.#isWorking = false;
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
      byUri.set(uri, [...(byUri.get(uri) ?? []), diagnostic]);
    return byUri;
  }

  async #publish(found: Map<string, ProtocolDiagnostic[]>): Promise<void> {
    const sending = [...new Set([...this.#sent.keys(), ...found.keys()])].map((uri) => {
      const params = { uri, version: this.workspace.open.withUri(uri)?.version, diagnostics: found.get(uri) ?? [] };
      const [earlier, now] = [this.#sent.get(uri), JSON.stringify(params)];
      if (found.has(uri)) this.#sent.set(uri, now);
      else this.#sent.delete(uri);
      return now === earlier ? undefined : this.connection.sendDiagnostics(params);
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
    source: DIAGNOSTIC_SOURCE,
    message: found.help ? `${found.message}\nhelp: ${found.help}` : found.message,
    relatedInformation: notes.length > 0 ? notes : undefined,
  };
  return { uri, diagnostic };
}
