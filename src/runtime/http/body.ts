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
  const body = Buffer.concat(chunks);
  const encoding = message.headers['content-encoding']?.toLowerCase() ?? '';
  if (size === 0 || !/^((x-)?gzip|deflate|br)$/.test(encoding)) return body;
  const zlib = await import('node:zlib');
  const decompress: (data: Buffer, options: object) => Promise<Buffer> = promisify(
    encoding === 'br' ? zlib.brotliDecompress : zlib.unzip,
  );
  return decompress(body, { maxOutputLength: LARGEST }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : error;
  });
}

/** In the character set that the server names, or else as UTF-8 with every other byte kept. */
export function bodyText(body: Buffer, contentType = ''): string {
  const charset = /charset="?(?!utf-?8)(\w[\w-]*)/i.exec(contentType)?.[1];
  try {
    if (charset) return new TextDecoder(charset).decode(body);
  } catch {
    // A character set that Node does not know.
  }
  return textOf(body);
}
