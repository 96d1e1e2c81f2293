import { basename, dirname } from 'node:path';
import type { Payload } from '../../files/payload.ts';
import { type Builders, builders } from '../../program/builders.ts';
import type { Program } from '../../program/index.ts';
import type { StoredProgram } from '../../program/procedures.ts';
import { RunError } from '../../values/errors.ts';
import { main } from '../cli/main.ts';
import { refusal, replaceReports } from '../cli/refusal.ts';
import { runCommand } from './commands.ts';
import type { BundleFile, Contents } from './contents.ts';

/** What the entry in templates/node hands over, once it has checked the file. */
export interface CheckedBundle extends BundleFile {
  program(builders: Builders): StoredProgram;
  /** As its .sha256 file has it. */
  digestOfFile(): string;
  manifest: string;
}

export async function start(bundle: CheckedBundle): Promise<void> {
  try {
    process.exitCode = await run(bundle, process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    process.stderr.write(`error: ${error.message}\n${error.help ? `  help: ${error.help}\n` : ''}`);
    await replaceReports(process.argv.slice(2), basename(bundle.file), refusal(error));
    process.exitCode = 2;
  }
}

async function run(bundle: CheckedBundle, argv: string[]): Promise<number> {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const contents: Contents = JSON.parse(bundle.manifest);
  const open = async (): Promise<Payload | undefined> =>
    contents.files.length > 0 ? (await import('./payload.ts')).openPayload(contents, bundle) : undefined;
  if (options.some((option) => /^--(verify|manifest|extract(=.*)?)$/s.test(option))) {
    await runCommand(options, bundle, open);
    return 0;
  }
  const onlyAsks = argv.length === 1 && /^(-h|--help|--list)$/.test(argv[0] ?? '');
  const payload = onlyAsks ? undefined : await open();
  const [name, folder] = [basename(bundle.file), dirname(bundle.file)];
  const launch = {
    argv,
    name,
    folder,
    payload,
    bundled: true,
    bundleDigest: bundle.digestOfFile,
    version: contents.compiler,
  };
  const program = await expanded(bundle.program(builders));
  const runCommandLine = program.playbook ? (await import('../cli/playbook.ts')).main : main;
  // All output is out by then, and Node need not take the time to tidy its memory.
  return process.exit(await runCommandLine(program, launch));
}

const expanded = async (stored: StoredProgram): Promise<Program> =>
  stored.procedures
    ? (await import('../../program/expand-procedures.ts')).expandProcedures(stored)
    : (stored as Program);
