import { createHash } from 'node:crypto';
import { emitModule } from '../../compiler/emit/node/module.ts';
import { manifestLines } from '../../compiler/emit/visible.ts';
import { readPackageFile } from '../../compiler/package.ts';
import type { Payload } from '../../files/payload.ts';
import type { Program } from '../../program/index.ts';
import type { BundleFormat, Emitted } from '../format.ts';
import type { Manifest } from '../manifest.ts';
import { linkRuntime } from './link.ts';
import { openBundle } from './open.ts';
import { useOf } from './optional-parts.ts';
import { sealLines } from './seal.ts';

export const format: BundleFormat = {
  inlineLimit: 32 * 1024 * 1024,
  emit,
  open: openBundle,
};

/**
 * All the code is one block, which Node cannot parse if it is cut, and whose first act is to check the file. What
 * follows the block is comment lines, so that damage there still lets that check say what is wrong.
 */
function emit(program: Program, payload: Payload): Emitted {
  const { code, licences } = linkRuntime(useOf(program));
  const moduleText = emitModule(program);
  const section = (title: string, text: string): string => `//= ${title}\n//|${text.replaceAll('\n', '\n//|')}\n`;
  async function* body(manifest: Manifest, header: string[]): AsyncIterable<Buffer | string> {
    yield header.map((line) => `${`// ${line}`.trimEnd()}\n`).join('');
    yield `\n${moduleText}\n${readPackageFile('templates/node/entry.cjs')}\n${code}}\n`;
    yield section('manifest', manifestLines(manifest).join('\n'));
    if (!manifest.payloadFile && payload.entries.length > 0) yield* filesSection(payload);
    for (const { name, text } of licences) yield section(`licence of ${name}`, text.replace(/\r\n?/g, '\n'));
    yield '//= end\n';
  }
  return {
    licences: licences.map(({ name, version, licence }) => ({ name, version, licence })),
    moduleText,
    render: (manifest, header) => sealed(body(manifest, header)),
  };
}

async function* sealed(body: AsyncIterable<Buffer | string>): AsyncIterable<Buffer | string> {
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

async function* filesSection(payload: Payload): AsyncIterable<string> {
  yield '//= files';
  for (const entry of payload.entries.filter(({ type }) => type === 'file')) {
    yield '\n//|';
    let rest = Buffer.of();
    for await (const chunk of payload.read(entry)) {
      const bytes = Buffer.concat([rest, chunk]);
      const whole = bytes.length - (bytes.length % 3);
      yield bytes.toString('base64', 0, whole);
      rest = bytes.subarray(whole);
    }
    yield rest.toString('base64');
  }
  yield '\n';
}
