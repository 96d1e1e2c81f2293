import { checkFile } from '../bundle/check-file.ts';
import { TARGETS } from '../bundle/targets.ts';
import { type Diagnostic, judged } from '../compiler/diagnostics/diagnostics.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { INVENTORY_FLAG, VAULT_FLAG } from '../usage/flags.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import {
  COMPOSITION_FLAGS,
  ENV_FLAG,
  FORMAT_FLAG,
  FROM_FLAG,
  readCommandLine,
  readingOptions,
  STRICT_FLAG,
  type Usage,
  VAR_FLAG,
} from './usage.ts';

export const usage: Usage = {
  synopsis: 'check [FILE...] [OPTIONS]',
  summary: 'Find the mistakes in scenarios, and run nothing. The exit code is 2 if there are errors.',
  flags: [
    { name: 'target', value: 'TARGET', choices: Object.keys(TARGETS), help: 'Also report what this target cannot do' },
    INVENTORY_FLAG,
    VAULT_FLAG,
    ENV_FLAG,
    FROM_FLAG,
    ...COMPOSITION_FLAGS,
    VAR_FLAG,
    STRICT_FLAG,
    FORMAT_FLAG,
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags, vars } = parsed;
  // Files that share a parent share its mistakes.
  const found = new Map<string, Diagnostic>();
  for (const name of words.length > 0 ? words : [undefined])
    for (const diagnostic of await checkFile(findScenario(name), {
      ...readingOptions(flags),
      target: flags.target?.at(-1),
      vars,
    }))
      found.set(JSON.stringify(diagnostic), diagnostic);
  const diagnostics = judged([...found.values()], 'strict' in flags);
  await showDiagnostics(diagnostics, flags.format?.at(-1));
  return diagnostics.some(({ severity }) => severity === 'error') ? 2 : 0;
}
