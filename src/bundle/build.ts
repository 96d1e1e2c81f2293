import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { playbookNeedsNode } from '../compiler/diagnostics/catalogue/playbooks.ts';
import type { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import { packageVersion } from '../compiler/package.ts';
import { untilFatal } from '../compiler/past-limit.ts';
import { collectPayload } from '../compiler/payload/collect.ts';
import { stripSecrets } from '../compiler/payload/secrets/strip.ts';
import { keepsVaultOut } from '../compiler/payload/secrets/vault.ts';
import { collectPlaybookPayload, type PlaybookFiles } from '../compiler/playbook/payload/collect.ts';
import { withFilterParts } from '../compiler/playbook/payload/filter-parts.ts';
import { withLeftOut } from '../compiler/playbook/payload/left-out.ts';
import type { Program } from '../program/index.ts';
import { payloadFileOf } from '../runtime/bundle/contents.ts';
import { UsageError } from '../values/errors.ts';
import { chooseOutput, type OutputOptions } from './choose-output.ts';
import { store } from './compress.ts';
import { executableOf } from './exe/format.ts';
import { nodeWithLauncher } from './exe/launcher.ts';
import { examineNode, type NodeBinary } from './exe/node-binary.ts';
import { licenceBeside } from './exe/node-licence.ts';
import { NO_PAYLOAD } from './format.ts';
import { headerLines } from './header.ts';
import { MANIFEST_VERSION, type Manifest, summarize } from './manifest.ts';
import { payloadFileBytes } from './node/format.ts';
import { BundleOutput, type WrittenFile } from './output.ts';

export interface BundleOptions extends OutputOptions {
  /** The SSH key to sign with. */
  sign?: string;
  embedSecrets?: boolean;
  /** A warning stops the build, as an error does. */
  strict?: boolean;
  /** For the target `exe`: the Node binary that it holds. The running one by default. */
  node?: string;
  signal?: AbortSignal;
}

export interface Bundle {
  path: string;
  /** All that was written: the bundle, then its payload, checksums and signature. */
  files: WrittenFile[];
  manifest: Manifest;
}

interface CompiledScenario {
  program: Program;
  folder: string;
  diagnostics: Diagnostics;
  playbookFiles?: PlaybookFiles;
}

/** Writes a program's bundle, or reports why not and writes nothing. */
export const buildBundle = (compiled: CompiledScenario, options: BundleOptions): Promise<Bundle | undefined> =>
  untilFatal(compiled.diagnostics, () => writeBundle(compiled, options));

async function writeBundle(compiled: CompiledScenario, options: BundleOptions): Promise<Bundle | undefined> {
  const { folder, diagnostics, playbookFiles } = compiled;
  const { cwd = process.cwd(), embedSecrets = false, signal } = options;
  const { path, targetName, load } = chooseOutput(compiled.program, options);
  if (!fitsTarget(compiled.program, targetName, diagnostics)) return undefined;
  const node = chooseNode(targetName, cwd, options.node);
  if (!keepsVaultOut(compiled.program, embedSecrets, diagnostics)) return undefined;
  const { program, leftOut } = embedSecrets
    ? { ...compiled, leftOut: [] }
    : stripSecrets(compiled.program, diagnostics);
  const isStoppedByWarning = (): boolean => options.strict === true && diagnostics.list().length > 0;
  if (isStoppedByWarning()) return undefined;
  const output = new BundleOutput(path);
  try {
    const { payload: files, readAtRunTime } = await (playbookFiles
      ? collectPlaybookPayload(playbookFiles, { outputs: output.paths, embedSecrets, signal }, diagnostics)
      : collectPayload(program, { folder, cwd, outputs: output.paths, signal }, diagnostics));
    const bundled = playbookFiles
      ? await withFilterParts(withLeftOut(program, playbookFiles, files, output.paths), files)
      : program;
    const { format } = await load();
    // A build that has failed goes on only to report its other faults.
    const payload = diagnostics.hasErrors
      ? { ...NO_PAYLOAD, ...files }
      : await store(files, format.join(files), () => output.scratch());
    const { licences, moduleText, render } = await format.emit(bundled, payload, diagnostics);
    if (diagnostics.hasErrors || isStoppedByWarning()) return undefined;
    const payloadFile = payload.entries.reduce((sum, { size }) => sum + size, 0) > format.inlineLimit;
    const manifest: Manifest = {
      version: MANIFEST_VERSION,
      compiler: packageVersion(),
      target: targetName,
      node: node?.facts,
      ...summarize(bundled, moduleText),
      holdsSecrets: embedSecrets,
      secretsLeftOut: leftOut,
      payloadFile,
      compression: payload.compression,
      files: payload.entries,
      readAtRunTime,
      licences,
    };
    let bytes = render(manifest, headerLines(manifest), node && licenceBeside(node.path));
    if (node)
      bytes = executableOf(createReadStream(await nodeWithLauncher(node, output.scratch(), signal)), bytes, payload);
    await output.write(path, bytes, embedSecrets ? 0o700 : 0o755);
    if (payloadFile) await output.write(payloadFileOf(path), payloadFileBytes(payload), 0o644);
    if (options.sign !== undefined) output.sign(resolve(cwd, options.sign));
    signal?.throwIfAborted();
    return { path, manifest, files: await output.commit() };
  } finally {
    output.close();
  }
}

/** Reports what a target cannot do, as a build would. */
export async function checkTarget(program: Program, name: string, diagnostics: Diagnostics): Promise<void> {
  if (!fitsTarget(program, name, diagnostics)) return;
  const { format } = await chooseOutput(program, { target: name }).load();
  await untilFatal(diagnostics, () => format.emit(program, NO_PAYLOAD, diagnostics));
}

function fitsTarget({ playbook }: Program, target: string, diagnostics: Diagnostics): boolean {
  const play = target === 'sh' ? playbook?.plays[0] : undefined;
  if (play) diagnostics.report(playbookNeedsNode(), play.at);
  return !play;
}

function chooseNode(target: string, cwd: string, given: string | undefined): NodeBinary | undefined {
  if (target === 'exe') return examineNode(resolve(cwd, given ?? process.execPath));
  if (given === undefined) return undefined;
  throw new UsageError(`a bundle for ${target} holds no Node, so --node has no use`, 'add --target exe');
}
