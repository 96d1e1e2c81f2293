import type { PayloadEntry } from '../../files/payload.ts';

/** The part of the manifest that says what travels, and where. */
export interface Contents {
  /** The version of scc that built it. */
  compiler: string;
  name: string;
  files: PayloadEntry[];
  /** Present when the files are in a second file: its heading, then their bytes in order. */
  payloadFile?: boolean;
}

export const PAYLOAD_HEADING = 'scc payload 1\n';

export const payloadFileOf = (bundle: string): string => `${bundle.replace(/\.(c?js|sh)$/, '')}.payload`;
