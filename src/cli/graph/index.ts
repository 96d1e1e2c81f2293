import { compile } from '../../compiler/compile.ts';
import { findScenario } from '../../compiler/find-scenario.ts';
import { withModulesNamed } from '../../compiler/playbook/shown-steps.ts';
import { chooseEntry } from '../../runtime/engine/start/entry.ts';
import { showDiagnostics } from '../show-diagnostics.ts';
import { splitFile } from '../split-file.ts';
import { write } from '../terminal.ts';
import {
  COMPOSITION_FLAGS,
  ENV_FLAG,
  FORMAT_FLAG,
  FROM_FLAG,
  readCommandLine,
  readingOptions,
  type Usage,
} from '../usage.ts';
import { renderDot } from './dot.ts';
import { renderMermaid } from './mermaid.ts';
import { outlineOf } from './outline.ts';
import { renderTree } from './tree.ts';

const RENDERERS = { text: renderTree, mermaid: renderMermaid, dot: renderDot };

export const usage: Usage = {
  synopsis: 'graph [FILE] [ENTRY] [OPTIONS]',
  summary: 'Draw the steps of every entry point, or of one, with their order, handlers and loops.',
  flags: [ENV_FLAG, FROM_FLAG, ...COMPOSITION_FLAGS, { ...FORMAT_FLAG, choices: Object.keys(RENDERERS) }],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { flags } = parsed;
  const { name, words } = splitFile(parsed);
  const { diagnostics, ...compiled } = await compile(findScenario(name), { ...readingOptions(flags), isOffline: true });
  const program = compiled.program && withModulesNamed(compiled.program);
  if (!program) return showDiagnostics(diagnostics.list()).then(() => 2);
  const entries = words.length > 0 ? words.map((word) => chooseEntry(program, word)) : program.entries;
  const render = RENDERERS[(flags.format?.at(-1) ?? 'text') as keyof typeof RENDERERS];
  await write('stdout', `${render(entries.map((entry) => outlineOf(entry, program.name))).join('\n')}\n`);
  return 0;
}
