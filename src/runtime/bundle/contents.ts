import type { Compression, PayloadEntry } from '../../files/payload.ts';

/** The part of the manifest that says what travels, and where. */
export interface Contents {
  /** The version of scc that built it. */
  compiler: string;
  name: string;
  files: PayloadEntry[];
  /** Present when the files are in a second file: its heading, then their bytes in order. */
  payloadFile?: boolean;
  compression?: Compression;
}

/** The file of a Node bundle or an executable. */
export interface BundleFile {
  file: string;
  section(title: string): Buffer;
  /** Where an executable holds what would be the payload file. */
  payloadRange?: { start: number; size: number };
}

export const PAYLOAD_HEADING = 'scc payload 1\n';

export const payloadFileOf = (bundle: string): string => `${bundle.replace(/\.(c?js|sh)$/, '')}.payload`;
