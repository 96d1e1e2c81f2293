import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import type { Draft } from '../kit/native.ts';
import { joinTexts } from '../kit/scalars.ts';
import { literalText } from '../kit/template.ts';
import type { Variables } from './variables.ts';

/** Turns a step's `script`, a path or inline code, into a command with the global scripts ahead of it. */
export class Scripts {
  readonly #preamble: ScalarNode[];

  constructor(
    globalScripts: ScalarNode[],
    private readonly variables: Variables,
    private readonly context: DialectContext,
  ) {
    this.#preamble = globalScripts.flatMap((path) => this.#read(path) ?? []);
  }

  command(script: ScalarNode, own: string[]): Draft {
    const path = this.variables.expand(script.text).trim();
    const isPath =
      /^[^\s;|&<>$]+$/.test(path.replace(/\{\{.*?\}\}/g, '')) && (path.includes('/') || /\.(ba)?sh$/.test(path));
    const code = isPath ? this.#read(script) : script;
    if (!code) return 'false';
    if (isPath && this.#preamble.length === 0 && !code.text.includes('{{'))
      return { script: literalText({ ...script, value: path, text: path }) };
    const command = this.variables.command(joinTexts([...this.#preamble, code], code.span), own);
    // net-shell's scripts go on after a failing line.
    return /[\n;|]/.test(command.text.trim()) ? { command, errexit: false } : command;
  }

  #read(written: ScalarNode): ScalarNode | undefined {
    const { files, diagnostics } = this.context;
    const text = this.variables.expand(written.text).trim();
    if (text.includes('{{')) {
      const wayRound = "scripts are read when compiling: use only the file's own `variables` in the path";
      diagnostics.report(
        untranslatable('net-shell', 'script path that is only known in the run', wayRound),
        written.span,
      );
      return undefined;
    }
    const beside = files.pathOf({ ...written, text });
    return files.read(existsSync(beside) || !existsSync(text) ? beside : resolve(text), written.span)?.scalar();
  }
}
