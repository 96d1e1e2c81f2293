import { execFile } from 'node:child_process';
import { chmodSync, copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile, readPackageFile } from '../../compiler/package.ts';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import { FUSE, type NodeBinary } from './node-binary.ts';

/** The names are relative, since Node records the script's in what it writes. */
const SETTINGS = { main: 'launcher.cjs', output: 'launcher.blob', disableExperimentalSEAWarning: true };

/** Writes a copy of Node that starts templates/node/launcher.cjs, in this folder, and gives its path. */
export async function nodeWithLauncher(node: NodeBinary, folder: string, signal?: AbortSignal): Promise<string> {
  const copy = join(folder, 'node');
  // No NODE_OPTIONS may have a say in the bytes.
  const run = (program: string, ...words: string[]): Promise<unknown> =>
    promisify(execFile)(program, words, { cwd: folder, env: {}, signal });
  const failed = (task: string, help?: string) => (error: Error & { stderr?: string }) => {
    signal?.throwIfAborted();
    throw new UsageError(`cannot ${task}: ${error.stderr?.trim().split('\n').at(-1) || systemReason(error)}`, help);
  };
  try {
    writeFileSync(join(folder, SETTINGS.main), readPackageFile('templates/node/launcher.cjs'));
    writeFileSync(join(folder, 'settings.json'), JSON.stringify(SETTINGS));
    copyFileSync(node.path, copy);
    chmodSync(copy, 0o700);
  } catch (error) {
    throw new UsageError(`cannot copy ${node.path} to ${folder}: ${systemReason(error)}`);
  }
  // Only the same version of Node can prepare the script. It need not be for the same processor.
  const { version, arch } = node.facts;
  const preparer = version === process.versions.node ? process.execPath : node.path;
  await run(preparer, '--experimental-sea-config', 'settings.json').catch(
    failed(
      `run ${node.path}, which is Node ${version} for ${arch}`,
      `to build with a Node that cannot run here, run scc itself with Node ${version}`,
    ),
  );
  await run(process.execPath, packageFile('dist/lib/inject.cjs'), copy, SETTINGS.output, FUSE).catch(
    failed(`make an executable of ${node.path}`),
  );
  return copy;
}
