import { reportingFatal } from '../../../files/documents/faults.ts';
import type { Node, TableNode } from '../../../files/documents/node.ts';
import { readPlayYaml } from '../../../playbook/yaml.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import type { Message } from '../../../values/message.ts';
import { isVaultText } from '../../../vault/format.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import type { Note } from '../../diagnostics/diagnostics.ts';
import type { PlayFinding } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';
import { entriesFrom, isEmpty } from './written.ts';

/** One YAML file of a playbook, with the faults in its form. They count only as much as the file is sure to be read. */
export class PlayFile {
  readonly findings: PlayFinding[] = [];
  /** Absent if the file is empty, encrypted or faulty. */
  readonly content: Node | undefined;
  readonly isEncrypted: boolean;

  constructor(
    readonly path: string,
    folders: PlayFolders,
    namedAt?: Span,
  ) {
    const source = folders.read(path, namedAt, this.report);
    this.isEncrypted = isVaultText(source?.text ?? '');
    if (!source || this.isEncrypted) return;
    const log = { addSource() {}, report: this.report };
    const node = reportingFatal(log, () => readPlayYaml(source, log));
    this.content = node?.kind === 'table' && node.keys.size === 0 ? undefined : node;
  }

  readonly report = (message: Message, at: Span, notes?: Note[]): void =>
    void this.findings.push({ message, at, notes });

  /** Empty items are passed over. */
  listAt(node: Node | undefined, what: string, items: string): Node[] {
    if (!node || isEmpty(node)) return [];
    if (node.kind === 'list') return node.items.filter((item) => !isEmpty(item));
    this.report(badPlayShape(`${what} must be a list of ${items}`, 'start each with `- `'), node.span);
    return [];
  }

  tableAt(node: Node | undefined, what: string): TableNode | undefined {
    if (!node || isEmpty(node)) return undefined;
    if (node.kind === 'table') return node;
    this.report(
      badPlayShape(`${what} must be a table`, 'write `name: value`, with a space after the colon'),
      node.span,
    );
    return undefined;
  }

  /** A table, or in the older way a list of tables. */
  variablesAt(node: Node | undefined, what = '`vars`'): PlayEntry[] {
    const tables = (node?.kind === 'list' ? node.items : [node]).flatMap((each) => this.tableAt(each, what) ?? []);
    return [...new Map(tables.flatMap(entriesFrom).map((entry) => [entry.key, entry])).values()];
  }
}
