export async function allBytes(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

export async function sha256(content: AsyncIterable<Buffer>): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}
