import { closeSync, createReadStream, lstatSync, openSync, readSync, realpathSync } from 'node:fs';
import { parseModule } from '../../compiler/emit/node/parse-module.ts';
import { packageVersion } from '../../compiler/package.ts';
import { sha256 as digest } from '../../files/content.ts';
import { look } from '../../files/look.ts';
import type { Payload } from '../../files/payload.ts';
import type { Program } from '../../program/index.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { type BundleFormat, NO_PAYLOAD, type Opened } from '../format.ts';
import { MANIFEST_VERSION, type Manifest, summarize } from '../manifest.ts';
import { type KnownTarget, TARGETS } from '../targets.ts';
import { planLines } from './plan.ts';
import { rebuild } from './rebuild.ts';
import { checkSignature, type GoodSignature } from './signature.ts';

export interface Inspection {
  file: string;
  /** The bundle's own, corrected from its first line and its program. */
  manifest: Manifest;
  program: Program;
  /** Empty if the files cannot be read. */
  payload: Payload;
  plan: string[];
  sha256: string;
  problems: string[];
  /** It was built again from its program and files, and came out the same, so it holds no other code. */
  isRebuilt: boolean;
  /** So was an executable's Node, from a binary on this machine. */
  isNodeRebuilt: boolean;
  /** Present if it was checked, and is good. */
  signature?: GoodSignature;
}

interface ExamineOptions {
  /** An allowed signers file. With it, the bundle must be signed. */
  signers?: string;
  /** The binary that an executable was built from. */
  node?: string;
}

/** Reads a bundle as data, and checks each of its parts against the others. */
export async function examine(file: string, { signers, node }: ExamineOptions = {}): Promise<Inspection> {
  const [target, { load }] = targetOf(file);
  const { format } = await load();
  const signed = signers === undefined ? undefined : checkSignature(file, signers);
  // A bundle looks for its payload file beside itself, not beside a link to it.
  const path = lstatSync(file).isSymbolicLink() ? realpathSync(file) : file;
  try {
    const inspection = await examineOpened(file, format, await format.open(path), node);
    if (signed && 'problem' in signed) inspection.problems.push(signed.problem);
    else inspection.signature = signed;
    return { ...inspection, manifest: { ...inspection.manifest, target } };
  } catch (error) {
    if (error instanceof RunError) throw error;
    // Whoever edited the file could have put any shape of data in it.
    throw unreadable(file, 'its manifest or its program has been changed');
  }
}

const unreadable = (file: string, cause: string): UsageError =>
  new UsageError(`${file} cannot be read as a bundle: ${cause}`, 'do not run it');

function targetOf(file: string): [name: string, KnownTarget] {
  const start = Buffer.alloc(200);
  const handle = look(file, () => openSync(file, 'r'));
  if (handle === undefined) throw new UsageError(`cannot find ${file}`);
  look(file, () => readSync(handle, start));
  closeSync(handle);
  const target = Object.entries(TARGETS).find(([, known]) => start.toString().startsWith(known.start));
  // An executable says what it is at its end.
  if (target && (target[0] === 'exe' || start.includes('scc bundle'))) return target;
  if (/^.*#!.*\r?\n.*scc bundle/.test(start.toString())) throw unreadable(file, 'its first line has been changed');
  throw new UsageError(
    `${file} is not a bundle`,
    'give a file that `scc build` wrote; `scc list` describes a scenario',
  );
}

async function examineOpened(file: string, format: BundleFormat, opened: Opened, node?: string): Promise<Inspection> {
  const { manifest: claimed, moduleText, damage } = opened;
  if (claimed.version !== MANIFEST_VERSION) {
    if (damage) throw unreadable(file, damage);
    throw new UsageError(
      `${file} has a manifest of version ${claimed.version}`,
      'inspect it with the scc that built it',
    );
  }
  if (claimed.compression && claimed.compression.version !== 1)
    throw new UsageError(
      `${file} is compressed in a way that is unknown here`,
      'inspect it with the scc that built it',
    );
  const program = readProgram(file, moduleText);
  const summary = summarize(program, moduleText);
  const differing = Object.entries(summary)
    .filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(claimed[key as keyof Manifest]))
    .map(([key]) => key);
  const problems = [
    ...(damage ? [damage] : []),
    ...(differing.length > 0 ? [`its program does not match its manifest (${differing.join(', ')})`] : []),
  ];
  const payload = await checkedPayload(opened, problems);
  const sha256 = await digest(createReadStream(file));
  const canRebuild = payload && problems.length === 0 && claimed.compiler === packageVersion();
  const rebuilt = canRebuild ? await rebuild(format, opened, { program, payload, node }) : undefined;
  const isRebuilt = rebuilt?.sha256 === sha256;
  const isNodeRebuilt = isRebuilt && rebuilt.hasOwnNode;
  if (rebuilt && !isRebuilt) {
    const parts = rebuilt.hasOwnNode ? 'its header, its runtime or its Node' : 'its header or its runtime';
    problems.push(`${parts} is not what scc ${claimed.compiler} writes for this program`);
  }
  const plan = planLines(program, true);
  const manifest = { ...claimed, ...summary };
  return { file, manifest, program, payload: payload ?? NO_PAYLOAD, plan, sha256, problems, isRebuilt, isNodeRebuilt };
}

function readProgram(file: string, moduleText: string): Program {
  try {
    return parseModule(moduleText);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    throw new UsageError(`${file} has been changed: ${error.message}`, 'do not run it');
  }
}

async function checkedPayload(opened: Opened, problems: string[]): Promise<Payload | undefined> {
  const { manifest, payload: open, damage } = opened;
  if (manifest.files.length === 0) return NO_PAYLOAD;
  try {
    const payload = await open();
    // Opening a payload file, or an executable's, has checked it.
    for (const entry of manifest.payloadFile || opened.node
      ? []
      : payload.entries.filter(({ type }) => type === 'file')) {
      if ((await digest(payload.read(entry))) !== entry.sha256) problems.push(`${entry.path} does not match its hash`);
    }
    return payload;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    if (!damage || !error.message.endsWith(damage)) problems.push(error.message);
    return undefined;
  }
}
