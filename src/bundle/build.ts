import { resolve } from 'node:path';
import type { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import { packageVersion } from '../compiler/package.ts';
import { untilFatal } from '../compiler/past-limit.ts';
import { collectPayload } from '../compiler/payload/collect.ts';
import { stripSecrets } from '../compiler/payload/secrets/strip.ts';
import type { Payload } from '../files/payload.ts';
import type { Program } from '../program/index.ts';
import { PAYLOAD_HEADING, payloadFileOf } from '../runtime/bundle/contents.ts';
import { chooseOutput, type OutputOptions } from './choose-output.ts';
import { NO_PAYLOAD } from './format.ts';
import { headerLines } from './header.ts';
import { MANIFEST_VERSION, type Manifest, summarize } from './manifest.ts';
import { BundleOutput, type WrittenFile } from './output.ts';

export interface BundleOptions extends OutputOptions {
  /** The SSH key to sign with. */
  sign?: string;
  embedSecrets?: boolean;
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
}

/** Writes a program's bundle, or reports why not and writes nothing. */
export const buildBundle = (compiled: CompiledScenario, options: BundleOptions): Promise<Bundle | undefined> =>
  untilFatal(compiled.diagnostics, () => writeBundle(compiled, options));

async function writeBundle(compiled: CompiledScenario, options: BundleOptions): Promise<Bundle | undefined> {
  const { folder, diagnostics } = compiled;
  const { cwd = process.cwd(), embedSecrets = false, signal } = options;
  const { path, targetName, load } = chooseOutput(compiled.program, options);
  const { program, leftOut } = embedSecrets
    ? { ...compiled, leftOut: [] }
    : stripSecrets(compiled.program, diagnostics);
  const output = new BundleOutput(path);
  try {
    const { payload, readAtRunTime } = await collectPayload(
      program,
      { folder, cwd, outputs: output.paths, signal },
      diagnostics,
    );
    const { format } = await load();
    const { licences, moduleText, render } = await format.emit(program, payload, diagnostics);
    if (diagnostics.hasErrors) return undefined;
    const payloadFile = payload.entries.reduce((sum, { size }) => sum + size, 0) > format.inlineLimit;
    const manifest: Manifest = {
      version: MANIFEST_VERSION,
      compiler: packageVersion(),
      target: targetName,
      ...summarize(program, moduleText),
      holdsSecrets: embedSecrets,
      secretsLeftOut: leftOut,
      payloadFile,
      files: payload.entries,
      readAtRunTime,
      licences,
    };
    await output.write(path, render(manifest, headerLines(manifest)), embedSecrets ? 0o700 : 0o755);
    if (payloadFile) await output.write(payloadFileOf(path), payloadBytes(payload), 0o644);
    if (options.sign !== undefined) output.sign(resolve(cwd, options.sign));
    signal?.throwIfAborted();
    return { path, manifest, files: await output.commit() };
  } finally {
    output.close();
  }
}

/** Reports what a target cannot do, as a build would. */
export async function checkTarget(program: Program, name: string, diagnostics: Diagnostics): Promise<void> {
  const { format } = await chooseOutput(program, { target: name }).load();
  await untilFatal(diagnostics, () => format.emit(program, NO_PAYLOAD, diagnostics));
}

async function* payloadBytes(payload: Payload): AsyncIterable<Buffer | string> {
  yield PAYLOAD_HEADING;
  for (const entry of payload.entries) if (entry.type === 'file') yield* payload.read(entry);
}
