import { type CompileOptions, compile } from '../compiler/compile.ts';
import { unusedName } from '../compiler/diagnostics/catalogue/flow.ts';
import { faultInEnvironment } from '../compiler/diagnostics/catalogue/inheritance.ts';
import type { Diagnostic } from '../compiler/diagnostics/diagnostics.ts';
import { untilFatal } from '../compiler/past-limit.ts';
import { checkSources } from '../compiler/payload/check.ts';
import { UsageError } from '../values/errors.ts';
import { checkTarget } from './build.ts';
import { checkScripts } from './check-scripts.ts';

type FileCheckOptions = CompileOptions & { target?: string };

/** All that can be said about a scenario without building or running it: with no `env`, in every environment. */
export async function checkFile(file: string, options: FileCheckOptions = {}): Promise<Diagnostic[]> {
  const { found, environments } = await checkOnce(file, options);
  if (options.env !== undefined) return found;
  const known = new Set(found.map(identityOf));
  const further = new Map<string, { diagnostic: Diagnostic; names: string[] }>();
  for (const env of environments) {
    for (const diagnostic of await checkEnvironment(file, { ...options, env })) {
      const identity = identityOf(diagnostic);
      if (!known.has(identity))
        further.set(identity, { diagnostic, names: [...(further.get(identity)?.names ?? []), env] });
    }
  }
  return [...found, ...[...further.values()].map(({ diagnostic, names }) => asWarningOf(names, diagnostic))];
}

async function checkOnce(
  file: string,
  options: FileCheckOptions,
): Promise<{ found: Diagnostic[]; environments: string[] }> {
  const { program, folder, diagnostics, loaded } = await compile(file, { ...options, isOffline: true });
  const cwd = options.cwd ?? process.cwd();
  if (program) await untilFatal(diagnostics, () => checkSources(program, { folder, cwd }, diagnostics));
  if (program) await untilFatal(diagnostics, () => checkScripts(program, { folder, cwd }, diagnostics));
  if (program && options.target !== undefined) await checkTarget(program, options.target, diagnostics);
  return { found: diagnostics.list(), environments: loaded?.environments ?? [] };
}

async function checkEnvironment(file: string, options: FileCheckOptions): Promise<Diagnostic[]> {
  try {
    // A variable that this environment has no use for may be another's.
    return (await checkOnce(file, options)).found.filter(({ code }) => code !== unusedName.code);
  } catch (error) {
    // A --var that does not fit this environment was not given for it.
    if (error instanceof UsageError) return [];
    throw error;
  }
}

const identityOf = ({ code, file, line, column, message }: Diagnostic): string =>
  `${code} ${file}:${line}:${column} ${message}`;

/** The file can still run as it was checked, so an environment's error does not fail the check. */
const asWarningOf = (environments: string[], diagnostic: Diagnostic): Diagnostic =>
  diagnostic.severity === 'error'
    ? { ...diagnostic, ...faultInEnvironment(environments, diagnostic), severity: 'warning' }
    : { ...diagnostic, message: `with --env ${environments.join(' or ')}, ${diagnostic.message}` };
