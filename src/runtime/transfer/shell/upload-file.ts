import receiveFile from '#host/files/receive-file.sh';
import surveyFile from '#host/files/survey-file.sh';
import { allBytes, sha256 } from '../../../files/content.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { FileUpload } from '../basics/layout.ts';
import { counted, progressOf } from '../basics/progress.ts';
import { octal } from '../basics/settings.ts';
import { request, SMALL, writingValues } from './request.ts';

const RECEIVE_FILE = { name: 'files/receive-file', code: receiveFile };
const SURVEY_FILE = { name: 'files/survey-file', code: surveyFile };

/** From this size, opening another shell for the next step costs less than sending the bytes in frames. */
const LARGE = 16 << 20;

/** Replaces one file atomically, in one round trip if it is small and in two if not. Gives the host's answer. */
export async function uploadFile(endpoint: Endpoint, upload: FileUpload): Promise<string> {
  const { destination, file, append, task = `write ${destination}` } = upload;
  const size = String(file.size);
  const ownDigest = async (): Promise<string> => file.sha256 ?? sha256(file.read());
  const receive = async (digest: string, stdin?: Buffer | AsyncIterable<Buffer>): Promise<string> => {
    const about = { size, digest, source_mode: octal(file.mode), append: append ? 'yes' : '' };
    const values = { ...writingValues(endpoint, destination), ...about };
    const stdinIsLarge = stdin !== undefined && file.size >= LARGE;
    return request(endpoint, { script: RECEIVE_FILE, values, task, stdin, stdinIsLarge });
  };

  if (file.size <= SMALL) return receive(append ? '' : await ownDigest(), await allBytes(file.read()));
  const digestThere = append
    ? ''
    : await request(endpoint, { script: SURVEY_FILE, values: { destination, size }, task });
  if (digestThere && digestThere.trim() === (await ownDigest())) return receive(digestThere.trim());
  return receive('', counted(file.read(), progressOf(endpoint.context, destination, file.size)));
}
