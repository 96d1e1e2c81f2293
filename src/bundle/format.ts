import type { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import type { Payload, StoredPayload } from '../files/payload.ts';
import type { Program } from '../program/index.ts';
import type { Licence, Manifest } from './manifest.ts';

export type Chunks = AsyncIterable<Buffer | string>;

/** All that differs between the kinds of bundle. */
export interface BundleFormat {
  /** The size above which the embedded files go in a second file. */
  inlineLimit: number;
  /** The embedded files as one run of bytes, before any compression. */
  join(payload: Payload): PayloadBytes;
  /** Reports what the target cannot do. The same arguments must give the same bytes: `scc inspect` relies on it. */
  emit(program: Program, payload: StoredPayload, diagnostics: Diagnostics): Emitted | Promise<Emitted>;
  /** Takes a bundle apart without running it. Throws a UsageError when too little of it is left. */
  open(file: string): Promise<Opened>;
}

export interface PayloadBytes {
  length: number;
  read(): AsyncIterable<Buffer>;
}

export interface Emitted {
  licences: Licence[];
  /** The program as the bundle holds it. */
  moduleText: string;
  /** The bundle's bytes. `header` has lines that are safe in a comment. Only an executable has `nodeLicence`. */
  render(manifest: Manifest, header: string[], nodeLicence?: string): Chunks;
}

export interface Opened {
  manifest: Manifest;
  /** The program as `emitModule` printed it. */
  moduleText: string;
  payload(): Promise<Payload>;
  /** An executable's Node, with the launcher in it. */
  node?(): Chunks;
  nodeLicence?: string;
  /** What the bundle's own check would find. */
  damage?: string;
}

export const NO_PAYLOAD: StoredPayload = { entries: [], async *read() {}, async *stored() {} };
