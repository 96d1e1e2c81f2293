import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Diagnostics } from '../../compiler/diagnostics/diagnostics.ts';
import { sha256 } from '../../files/content.ts';
import type { Payload } from '../../files/payload.ts';
import type { Program } from '../../program/index.ts';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import { store } from '../compress.ts';
import { executableOf } from '../exe/format.ts';
import { nodeWithLauncher } from '../exe/launcher.ts';
import { examineNode, type NodeBinary } from '../exe/node-binary.ts';
import { type BundleFormat, NO_PAYLOAD, type Opened } from '../format.ts';
import { headerLines } from '../header.ts';
import type { Manifest } from '../manifest.ts';

interface RebuildSources {
  program: Program;
  payload: Payload;
  /** The binary that an executable is said to be built from. */
  node?: string;
}

interface Rebuilt {
  sha256: string;
  /** An executable's Node came from this machine. Otherwise it was copied from the file, which proves nothing of it. */
  hasOwnNode: boolean;
}

/** Builds a bundle again from its program and files, for the hash that it should have. */
export async function rebuild(format: BundleFormat, opened: Opened, sources: RebuildSources): Promise<Rebuilt> {
  const { program, payload: files } = sources;
  let folder: string | undefined;
  const scratch = (): string => (folder ??= temporaryFolder());
  try {
    const { payloadFile, compression: claimed } = opened.manifest;
    // The bytes of a payload file are no part of the bundle's.
    const payload = payloadFile
      ? { ...NO_PAYLOAD, ...files, compression: claimed }
      : await store(files, format.join(files), scratch);
    const { render, licences } = await format.emit(program, payload, new Diagnostics());
    const binary = opened.node && (await originalNode(opened.manifest, sources.node));
    // What can be worked out again is not taken on trust.
    const facts = opened.node && (binary?.facts ?? opened.manifest.node);
    const manifest = { ...opened.manifest, licences, compression: payload.compression, node: facts };
    const bundle = render(manifest, headerLines(manifest), opened.nodeLicence);
    if (!opened.node) return { sha256: await sha256(bundle), hasOwnNode: false };
    const node = binary ? createReadStream(await nodeWithLauncher(binary, scratch())) : opened.node();
    return { sha256: await sha256(executableOf(node, bundle, payload)), hasOwnNode: binary !== undefined };
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** The binary that was given, or else the running one if the executable was built from that. */
async function originalNode({ node }: Manifest, given: string | undefined): Promise<NodeBinary | undefined> {
  if (given === undefined)
    return (await sha256(createReadStream(process.execPath))) === node?.sha256
      ? examineNode(process.execPath)
      : undefined;
  const binary = examineNode(resolve(given));
  if (binary.facts.sha256 === node?.sha256) return binary;
  throw new UsageError(
    `${given} is not the Node that this executable says it was built from`,
    '`scc inspect` without --node shows the version and the hash of that one',
  );
}

function temporaryFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'scc-inspect-'));
  } catch (error) {
    throw new UsageError(`cannot make a folder in ${tmpdir()}: ${systemReason(error)}`, 'set TMPDIR');
  }
}
