export async function allBytes(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

/** Loaded on first use, since most runs hash nothing. Once only: an `import()` costs more than hashing a small file. */
let crypto: typeof import('node:crypto') | undefined;

export async function sha256(content: AsyncIterable<Buffer | string>): Promise<string> {
  crypto ??= await import('node:crypto');
  const hash = crypto.createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}
