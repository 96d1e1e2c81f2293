import glob from '../../../../templates/far-side/glob.sh';
import pack from '../../../../templates/far-side/pack.sh';
import send from '../../../../templates/far-side/send.sh';
import unpack from '../../../../templates/far-side/unpack.sh';
import { COMMON } from '../../../runtime/far-side/transfer/common.ts';
import { DIGEST_FILE, PUT_FILE } from '../../../runtime/far-side/transfer/put-file.ts';

const lines = (...parts: string[]): string => parts.map((part) => part.trim()).join('\n');

/** The host code that moves files, by the name of the variable that holds each in a shell bundle. */
export const TRANSFER_SCRIPTS: Record<string, () => string> = {
  _far_put_file: () => lines(PUT_FILE),
  _far_digest_file: () => lines(DIGEST_FILE),
  _far_pack: () => lines(COMMON, glob, pack),
  _far_unpack: () => lines(COMMON, glob, `put_file() (${PUT_FILE.replace(COMMON, '')})`, unpack),
  _far_send: () => send,
};
