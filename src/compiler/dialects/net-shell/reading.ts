import { tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { programDiffers } from '../kit/two-meanings.ts';

/** Whether a file has the meaning that net-shell's program gives it, or the one that its manual does. */
export class FileReading {
  /** The program could run the file. It cannot run much of what the manual shows, such as a script that is written out. */
  readonly fitsProgram: boolean;
  readonly followsProgram: boolean;
  /** A script's path has `{{ script_dir }}`, which only the program would give. */
  readonly lacksScriptDir: boolean;

  constructor(
    document: TableNode,
    { isAsked, isTemplate }: { isAsked: boolean; isTemplate: boolean },
    private readonly diagnostics: Diagnostics,
  ) {
    const pipelines = tablesIn(document.fields.pipelines);
    const steps = pipelines.flatMap(({ fields }) => tablesIn(fields.steps));
    const { global_scripts } = document.fields;
    const scripts = [
      ...(global_scripts?.kind === 'list' ? global_scripts.items : []),
      ...steps.map(({ fields }) => fields.script),
    ];
    const texts = scripts.map((script) => (script?.kind === 'scalar' ? script.text.trim() : ''));
    const clients = entriesOf(tableAt(document, 'clients'));
    this.lacksScriptDir =
      !tableAt(document, 'variables')?.keys.has('script_dir') &&
      texts.some((text) => isOneWord(text) && /\{\{\s*script_dir\s*\}\}/.test(text));
    const hasSignOfProgram =
      isTemplate ||
      this.lacksScriptDir ||
      pipelines.some(({ keys }) => keys.has('script')) ||
      clients.some(({ node }) => tableAt(node, 'ssh_config')?.keys.has('session_timeout_seconds'));
    this.fitsProgram = isAsked || (global_scripts !== undefined && clients.length > 0 && texts.every(isOneWord));
    this.followsProgram = isAsked || (this.fitsProgram && hasSignOfProgram);
  }

  /** For a place where the two meanings part. It is told only of a file that could be meant either way. */
  warnIfUnclear(whatProgramDoes: string, at: Span): void {
    if (!this.fitsProgram || this.followsProgram) return;
    this.diagnostics.report(programDiffers(`net-shell's program ${whatProgramDoes}`, 'net-shell-0.4'), at);
  }
}

const tablesIn = (node: Node | undefined): TableNode[] =>
  node?.kind === 'list' ? node.items.filter((item) => item.kind === 'table') : [];

export const isOneWord = (script: string): boolean => !/[\s;|&<>$]/.test(script.replace(/\{\{.*?\}\}/g, ''));
