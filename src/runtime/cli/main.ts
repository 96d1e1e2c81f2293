import type { Payload } from '../../files/payload.ts';
import type { Program } from '../../program/index.ts';
import { stepsIn } from '../../program/walk.ts';
import { renderHelp, renderList, renderListJson } from '../../usage/describe.ts';
import { BUNDLE_FLAGS, type Flag, flagsFor, siteFlagsOf, withFlags } from '../../usage/flags.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Performer } from '../engine/performer.ts';
import type { Listener, RunResult } from '../events.ts';
import type { Ask } from '../options.ts';
import { Screen } from '../report/screen.ts';
import { textView } from '../report/text-view.ts';
import { runProgram } from '../run.ts';
import { parseArguments, type RunArguments } from './arguments.ts';
import { askOnTerminal, hasTerminal } from './ask.ts';
import { Interruption } from './interruption.ts';
import { closeLostTerminalAtExit } from './lost-terminal.ts';
import { refusal, replaceReports } from './refusal.ts';
import { runOptions } from './run-options.ts';
import { RunViews, type ScreenView } from './views.ts';

export interface Launch {
  /** The command as `--help` shows it. */
  name: string;
  folder: string;
  payload?: Payload;
  bundled: boolean;
  bundleDigest?: () => string;
  /** The compiler's. */
  version?: string;
  /** The caller's own options, for `--help`. */
  flags?: Flag[];
  /** The caller's, which may have asked for its password already. */
  vault?: Vault;
  /** In place of the text view, and of the performer that the options choose. */
  view?: ScreenView;
  performer?: Performer;
}

/** Runs a program from its command line. All output is flushed when this gives the exit code. */
export async function main(program: Program, launch: Launch & { argv: string[] }): Promise<number> {
  const flags = launch.bundled ? [...siteFlagsOf(program), ...BUNDLE_FLAGS] : launch.flags;
  let parsed: RunArguments;
  try {
    const known = flagsFor(program, withFlags(flags));
    const { commandLine } = program;
    const argv = commandLine
      ? (await import('./other-styles.ts')).restyle(launch.argv, known, commandLine)
      : launch.argv;
    parsed = parseArguments(argv, known);
  } catch (error) {
    return refuseCommandLine(error, program, launch.argv);
  }
  return runWith(program, parsed, { ...launch, flags });
}

/** Gives the exit code. */
export async function refuseCommandLine(error: unknown, { name }: Program, argv: string[]): Promise<number> {
  const screen = Screen.ofProcess();
  await textView(screen, { level: 'error' })({ type: 'run_finished', ...refusal(error) });
  await screen.flush();
  await replaceReports(argv, name, refusal(error));
  return 2;
}

/** `parsed.words` holds at most the entry point. */
export async function runWith(program: Program, parsed: RunArguments, launch: Launch): Promise<number> {
  const { flags } = parsed;
  if (!flags.help && !flags.list && !flags.version) {
    if (!flags['inventory-template'] && !flags['list-hosts']) return run(program, parsed, launch);
    return (await import('./show-site.ts')).showSite(program, parsed, launch.folder);
  }
  const screen = Screen.ofProcess();
  screen.write('stdout', describe(program, parsed, launch));
  await screen.flush();
  return 0;
}

/** The text of `--help`, `--version` or `--list`. */
function describe(program: Program, { flags, words }: RunArguments, launch: Launch): string {
  if (flags.help) return renderHelp(program, launch.name, flagsFor(program, withFlags(launch.flags)));
  if (flags.version) return `${program.name} (${['scc', launch.version].join(' ').trim()})\n`;
  return flags.format?.at(-1) === 'json' ? renderListJson(program) : renderList(program, words[0]);
}

async function run(
  program: Program,
  parsed: RunArguments,
  { folder, payload, bundleDigest, vault, view, performer }: Launch,
): Promise<number> {
  let interruption: Interruption | undefined;
  const screen = Screen.ofProcess(() => interruption?.stop.abort('SIGPIPE'));
  closeLostTerminalAtExit();
  const views = new RunViews(screen, parsed.flags);
  const listener: Listener = (event) => {
    if (event.type === 'step_started') interruption?.stepStarted();
    return views.show(event);
  };
  let result: RunResult;
  try {
    await views.open(program, sharesTerminal(program), view);
    const options = await runOptions(
      program,
      parsed,
      (message) => void listener({ type: 'log', level: 'warn', message }),
      vault,
    );
    interruption = new Interruption();
    const signals = { signal: interruption.stop.signal, abandon: interruption.abandon.signal };
    const source = { folder, payload, bundleDigest };
    result = await runProgram(program, { ...options, ...signals, ...source, listener, ask: asker(screen) }, performer);
  } catch (error) {
    result = refusal(error);
    await listener({ type: 'run_finished', ...result });
  }
  interruption?.release();
  const allWritten = await views.close();
  return result.exitCode || (allWritten ? 0 : 1);
}

export function asker(screen: Screen): Ask | undefined {
  if (!hasTerminal()) return undefined;
  return (question, signal) => askOnTerminal(question, screen, signal);
}

const sharesTerminal = (program: Program): boolean =>
  stepsIn(...program.entries).some(({ body }) => body.action === 'local' && body.interactive);
