import { createHash } from 'node:crypto';
import { emitModule } from '../../compiler/emit/node/module.ts';
import { manifestLines, visible } from '../../compiler/emit/visible.ts';
import { readPackageFile } from '../../compiler/package.ts';
import type { Payload, StoredPayload } from '../../files/payload.ts';
import type { Program } from '../../program/index.ts';
import { PAYLOAD_HEADING } from '../../runtime/bundle/contents.ts';
import type { BundleFormat, Chunks, Emitted, PayloadBytes } from '../format.ts';
import type { Manifest } from '../manifest.ts';
import { linkRuntime } from './link.ts';
import { NODE_LICENCE, openBundle } from './open.ts';
import { useOf } from './optional-parts.ts';
import { sealLines } from './seal.ts';

export const format: BundleFormat = {
  inlineLimit: 32 * 1024 * 1024,
  join,
  emit,
  open: openBundle,
};

function join(payload: Payload): PayloadBytes {
  const files = payload.entries.filter(({ type }) => type === 'file');
  return {
    length: files.reduce((sum, { size }) => sum + size, 0),
    async *read() {
      for (const entry of files) yield* payload.read(entry);
    },
  };
}

export async function* payloadFileBytes(payload: StoredPayload): Chunks {
  yield PAYLOAD_HEADING;
  yield* payload.stored();
}

/**
 * All the code is one block, which Node cannot parse if it is cut, and whose first act is to check the file. What
 * follows the block is comment lines, so that damage there still lets that check say what is wrong.
 */
function emit(program: Program, payload: StoredPayload): Emitted {
  const { code, licences } = linkRuntime(useOf(program, payload));
  const moduleText = emitModule(program);
  const section = (title: string, text: string): string => `//= ${title}\n//|${text.replaceAll('\n', '\n//|')}\n`;
  async function* body(manifest: Manifest, header: string[], nodeLicence?: string): Chunks {
    yield header.map((line) => `${`// ${line}`.trimEnd()}\n`).join('');
    yield `\n${moduleText}\n${readPackageFile('templates/node/entry.cjs')}\n${code}}\n`;
    yield section('manifest', manifestLines(manifest).join('\n'));
    if (!manifest.payloadFile && !manifest.node && payload.entries.length > 0) yield* filesSection(payload);
    for (const { name, text } of licences) yield section(`licence of ${name}`, text.replace(/\r\n?/g, '\n'));
    // `scc inspect` takes this text from the file that it checks, so nothing in it may end the comment.
    if (nodeLicence) yield section(NODE_LICENCE, nodeLicence.split('\n').map(visible).join('\n'));
    yield '//= end\n';
  }
  return {
    licences: licences.map(({ name, version, licence }) => ({ name, version, licence })),
    moduleText,
    render: (...parts) => sealed(body(...parts)),
  };
}

async function* sealed(body: Chunks): Chunks {
  const hash = createHash('sha256');
  const chunks: (Buffer | string)[] = [];
  let length = 0;
  for await (const chunk of body) {
    hash.update(chunk);
    chunks.push(chunk);
    length += Buffer.byteLength(chunk);
  }
  yield sealLines(length, hash.digest('hex'));
  yield* chunks;
}

async function* filesSection(payload: StoredPayload): AsyncIterable<string> {
  yield '//= files';
  if (payload.compression) yield* base64Line(payload.stored());
  else for (const entry of payload.entries) if (entry.type === 'file') yield* base64Line(payload.read(entry));
  yield '\n';
}

async function* base64Line(chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  yield '\n//|';
  let rest = Buffer.of();
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % 3);
    yield bytes.toString('base64', 0, whole);
    rest = bytes.subarray(whole);
  }
  yield rest.toString('base64');
}
