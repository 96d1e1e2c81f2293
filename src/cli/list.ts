import { compile } from '../compiler/compile.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { withModulesNamed } from '../compiler/playbook/shown-steps.ts';
import { chooseEntry } from '../runtime/engine/start/entry.ts';
import { renderList, renderListJson } from '../usage/describe.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
import {
  COMPOSITION_FLAGS,
  ENV_FLAG,
  FORMAT_FLAG,
  FROM_FLAG,
  readCommandLine,
  readingOptions,
  type Usage,
} from './usage.ts';

export const usage: Usage = {
  synopsis: 'list [FILE] [ENTRY] [OPTIONS]',
  summary: "Show a scenario's entry points, inputs and steps.",
  flags: [ENV_FLAG, FROM_FLAG, ...COMPOSITION_FLAGS, FORMAT_FLAG],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  const { diagnostics, ...compiled } = await compile(findScenario(words[0]), {
    ...readingOptions(flags),
    isOffline: true,
  });
  const program = compiled.program && withModulesNamed(compiled.program);
  if (program && words[1] !== undefined) chooseEntry(program, words[1]);
  if (!program) await showDiagnostics(diagnostics.list());
  else await write('stdout', flags.format?.at(-1) === 'json' ? renderListJson(program) : renderList(program, words[1]));
  return program ? 0 : 2;
}
