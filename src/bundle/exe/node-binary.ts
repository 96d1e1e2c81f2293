import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import type { CarriedNode } from '../manifest.ts';

export interface NodeBinary {
  path: string;
  facts: CarriedNode;
}

const ELF_START = '\x7fELF';
/** Node holds this text and then `:0`, or `:1` once a program has been put in it. */
export const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';

const OLDEST = '20.19.0';
const LARGEST_BYTES = 500e6;
const HELP = `give --node the file bin/node of a Linux download from nodejs.org, ${OLDEST} or newer`;

/** Learns what a binary is from its bytes, since it may be for another processor. Refuses one that cannot serve. */
export function examineNode(path: string): NodeBinary {
  const refuse = (problem: string): UsageError =>
    new UsageError(`cannot make an executable of ${path}: ${problem}`, HELP);
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= LARGEST_BYTES) bytes = readFileSync(path);
  } catch (error) {
    throw refuse(systemReason(error));
  }
  if (bytes?.toString('latin1', 0, ELF_START.length) !== ELF_START) throw refuse('it is not a program for Linux');
  const text = bytes.toString('latin1');
  // These are in the text of `process.release` and `process.config`.
  const version = /\/node-v(\d+\.\d+\.\d+)-headers\.tar\.gz/.exec(text)?.[1];
  const arch = /"target_arch": ?"(\w+)"/.exec(text)?.[1];
  const shared = [...text.matchAll(/"node_shared_(\w+)": ?true/g)].map(([, library]) => library);
  if (!version || !arch) throw refuse('it is not Node, or only starts a Node that is in a shared library');
  if (version.localeCompare(OLDEST, 'en', { numeric: true }) < 0) throw refuse(`it is Node ${version}`);
  if (text.includes(`${FUSE}:1`)) throw refuse('it holds a program already');
  if (!text.includes(`${FUSE}:0`)) throw refuse('it was built without support for single executables');
  if (shared.length > 0) throw refuse(`it needs shared libraries that a site may lack (${shared.join(', ')})`);
  return { path, facts: { version, arch, sha256: createHash('sha256').update(bytes).digest('hex') } };
}
