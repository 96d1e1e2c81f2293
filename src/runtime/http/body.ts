import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { textOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';

const LARGEST = 64 * 2 ** 20;

const tooLarge = (): RunError =>
  new RunError('the body is larger than 64 MiB', 'download a large file with a command such as curl -fo FILE URL');

/** The whole body, decompressed. The limit holds before and after. */
export async function readBody(message: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of message) {
    size += chunk.length;
    if (size > LARGEST) throw tooLarge();
    chunks.push(chunk);
  }
  let body: Buffer = Buffer.concat(chunks);
  const encodings = message.headers['content-encoding']?.toLowerCase().match(/[^\s,]+/g) ?? [];
  for (const encoding of encodings.reverse()) body = await decompressed(body, encoding);
  return body;
}

async function decompressed(body: Buffer, encoding: string): Promise<Buffer> {
  if (body.length === 0 || !/^((x-)?gzip|deflate|br)$/.test(encoding)) return body;
  const zlib = await import('node:zlib');
  const attempt = (decompress: typeof zlib.unzip): Promise<Buffer> =>
    promisify(decompress)(body, { maxOutputLength: LARGEST }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : new RunError('the compressed body is damaged');
    });
  if (encoding === 'br') return attempt(zlib.brotliDecompress);
  // Some servers send `deflate` without the wrapper that it should have.
  return encoding === 'deflate' ? attempt(zlib.unzip).catch(() => attempt(zlib.inflateRaw)) : attempt(zlib.unzip);
}

/** In the character set that the server names, or else as UTF-8 with every other byte kept. */
export function bodyText(body: Buffer, contentType = ''): string {
  const charset = /charset="?(?!utf-?8)(\w[\w-]*)/i.exec(contentType)?.[1];
  try {
    const decoder = charset ? new TextDecoder(charset) : undefined;
    // Unless it is asked to stream, Node 20 reads windows-1252 as Latin-1, which has no euro sign or curved quotes.
    if (decoder) return decoder.decode(body, { stream: true }) + decoder.decode();
  } catch {
    // A character set that Node does not know.
  }
  return textOf(body);
}
