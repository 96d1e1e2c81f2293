import { relative } from 'node:path';
import { type Bundle, type BundleOptions, buildBundle } from '../bundle/build.ts';
import { chooseOutput, namesFolder } from '../bundle/choose-output.ts';
import { indented } from '../bundle/header.ts';
import { contentLines, sized } from '../bundle/summary.ts';
import { TARGETS } from '../bundle/targets.ts';
import { compile } from '../compiler/compile.ts';
import { type Diagnostic, judged } from '../compiler/diagnostics/diagnostics.ts';
import { visible } from '../compiler/emit/visible.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { KEPT_RUNS } from '../compiler/lower/rollback.ts';
import type { Program } from '../program/index.ts';
import type { RunArguments } from '../runtime/cli/arguments.ts';
import { INVENTORY_FLAG, VAULT_FLAG } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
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
  synopsis: 'build [FILE...] [OPTIONS]',
  summary: 'Compile each scenario to one file that runs alone, with a .sha256 beside it.',
  flags: [
    { name: 'output', short: 'o', value: 'FILE|DIR/', help: 'Where to write; dist/ by default' },
    { name: 'target', value: 'TARGET', choices: Object.keys(TARGETS), help: 'What runs the bundle' },
    INVENTORY_FLAG,
    { name: 'node', value: 'FILE', help: 'With --target exe: the Node binary to hold; the running one by default' },
    VAULT_FLAG,
    ENV_FLAG,
    FROM_FLAG,
    ...COMPOSITION_FLAGS,
    VAR_FLAG,
    STRICT_FLAG,
    { ...FORMAT_FLAG, help: 'How to print the diagnostics' },
    { name: 'sign', value: 'KEY', help: 'Sign the bundle with this SSH key' },
    { name: 'embed-secrets', help: 'Keep the secrets that are written in the scenario' },
    { name: 'history', help: 'For a playbook: let hosts keep a record of its runs, for --history and --undo' },
    { name: 'quiet', short: 'q', help: 'Show only warnings and errors' },
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags, vars } = parsed;
  const [output, target, node, sign] = ['output', 'target', 'node', 'sign'].map((name) => flags[name]?.at(-1));
  if (words.length > 1 && output && !namesFolder(output, process.cwd())) {
    throw new UsageError(`${words.length} bundles cannot all be ${output}`, `name a folder: -o ${output}/`);
  }
  const options: BundleOptions = {
    output,
    target,
    node,
    sign,
    embedSecrets: 'embed-secrets' in flags,
    strict: 'strict' in flags,
  };
  const builtFrom = new Map<string, string>();
  const forPrograms: Diagnostic[] | undefined = flags.format?.at(-1) === 'json' ? [] : undefined;
  let exitCode = 0;
  for (const file of (words.length > 0 ? words : [undefined]).map(findScenario)) {
    const compiled = await compile(file, { ...readingOptions(flags), vars });
    const { program, diagnostics } = compiled;
    if (program) applyPlaybookFlags(program, flags);
    let bundle: Bundle | undefined;
    try {
      if (program) claim(chooseOutput(program, options).path, file, builtFrom);
      bundle =
        program && (await interruptibly((signal) => buildBundle({ ...compiled, program }, { ...options, signal })));
    } finally {
      const found = judged(diagnostics.list(), options.strict);
      if (forPrograms) forPrograms.push(...found);
      else await showDiagnostics(found);
    }
    if (!bundle) exitCode = 2;
    else if (!flags.quiet) await write('stderr', summary(bundle));
  }
  if (forPrograms) await showDiagnostics(forPrograms, 'json');
  return exitCode;
}

function applyPlaybookFlags(program: Program, flags: RunArguments['flags']): void {
  if (flags.inventory && program.playbook)
    throw new UsageError("a playbook's bundle holds no inventory", 'give it -i where it runs');
  if (flags.history && !program.playbook)
    throw new UsageError('--history is for a playbook', 'write `history = true` in the scenario');
  if (flags.history) program.history = { keep: KEPT_RUNS };
}

/** Lets the work remove its half-written files before a signal ends the process. */
async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const stop = new AbortController();
  const abort = (signal: NodeJS.Signals): void => stop.abort(signal);
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    return await work(stop.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
    if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason);
  }
}

function claim(path: string, file: string, builtFrom: Map<string, string>): void {
  const other = builtFrom.get(path);
  if (other) throw new UsageError(`${other} and ${file} would both be ${path}`, 'give each scenario its own `name`');
  builtFrom.set(path, file);
}

function summary({ files, manifest }: Bundle): string {
  const written = files.map(({ path, size }) => `${nearby(path)} (${sized(size)})`);
  const details = [...contentLines(manifest), ...written.slice(1).map((file) => `wrote ${file}`)];
  return [`built ${written[0]}`, ...indented(details)].map((line) => `${visible(line)}\n`).join('');
}

const nearby = (path: string): string => (relative('', path).startsWith('..') ? path : relative('', path));
