import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { lab, startProxy } from '../support/lab.ts';
import { project, ROOT } from '../support/project.ts';

const BLOCK = 256 * 1024;

/** The same bytes every time, which do not compress. */
const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(seed).digest();
const prose = (length) =>
  Buffer.from(Array.from({ length: length / 4 + 1 }, (_, line) => `line ${line}\n`).join('')).subarray(0, length);

const uploads = (...sources) =>
  `server: { transport: local }\nsteps:\n${sources.map((source) => `  - sftp_copy: { source: ${source}, destination: out/ }\n`).join('')}`;

async function built(target, files) {
  const p = project(files);
  const command = await p.command(target);
  const run = (args = [], env = {}) => p.spawn([...command, ...args], { cwd: p.away, env }).done;
  return { ...p, file: command.at(-1), run, manifest: JSON.parse((await run(['--manifest'])).stdout) };
}

describe.each(['node', 'sh'])('%s', (target) => {
  test('files come out whole, wherever they lie in the blocks', async () => {
    const files = {
      // With a shell bundle's heading of 512 bytes, or without it, one of these ends where a block does.
      a: prose(BLOCK - 512),
      b: prose(512),
      c: Buffer.of(),
      'd/mixed': Buffer.concat([noise(2 * BLOCK + 1), prose(8 * BLOCK)]),
      'd/one': prose(1),
      e: prose(BLOCK + 2),
    };
    const { file, run, away, manifest } = await built(target, {
      's.yaml': `${uploads('a', 'b', 'c', 'd', 'e')}  - local: { script: z.sh }\n`,
      'z.sh': 'echo last\n',
      ...files,
    });
    expect(manifest.compression.version).toBe(1);
    expect(manifest.compression.blocks.reduce((sum, length) => sum + length)).toBeLessThan(5 * BLOCK);
    expect(statSync(file).size).toBeLessThan(8 * BLOCK);
    expect(await run([], { GZIP: '--best -l' })).toMatchObject({ code: 0, stdout: 'last\n' });
    expect((await run(['--extract', 'x'])).code).toBe(0);
    for (const folder of ['out', 'x'])
      for (const [name, bytes] of Object.entries(files))
        expect(readFileSync(join(away, folder, name)).equals(bytes), `${folder}/${name}`).toBe(true);
    expect(await examine(file)).toMatchObject({ problems: [], isRebuilt: true });

    const text = readFileSync(file, 'latin1');
    const at = text.indexOf('H4sI') + 20;
    writeFileSync(file, `${text.slice(0, at)}${text[at] === 'A' ? 'B' : 'A'}${text.slice(at + 1)}`, 'latin1');
    expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining('changed since it was built') });
    expect((await examine(file)).problems).toContain('its compressed files are damaged');
  });

  test('a folder that has changed sends only the changed file', async () => {
    const server = await lab();
    const proxy = await startProxy(server);
    const p = project({
      's.yaml': 'parent: lab.yaml\nsteps: [{ sftp_copy: { source: site, destination: "{env:SCRATCH}/" } }]',
      'lab.yaml': server.parent({ sudo_password: undefined }, { port: proxy.port }),
      ...Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [`site/${name}`, noise(200_000, name)])),
      'site/text': prose(200_000),
    });
    const bytesSent = async () => {
      const before = proxy.bytesSent;
      expect((await p.run(target, proxy.args)).code).toBe(0);
      return proxy.bytesSent - before;
    };
    expect(await bytesSent()).toBeGreaterThan(1_000_000);
    p.write('site/c', noise(200_000, 'newer'));
    expect(await bytesSent()).toBeLessThan(400_000);
    expect(readFileSync(join(p.scratch, 'site/c')).equals(noise(200_000, 'newer'))).toBe(true);
  });
});

test("BusyBox's tools, and the BSDs', unpack several blocks", async () => {
  const files = { a: prose(3 * BLOCK), 'b/c': prose(2 * BLOCK) };
  const p = await built('sh', { 's.yaml': uploads('a', 'b'), ...files });
  const bin = join(p.scratch, 'bin');
  mkdirSync(bin);
  await p.spawn(['busybox', '--install', '-s', bin]).done;
  for (const PATH of [bin, `${join(ROOT, 'test/support/bsd-tools')}:${process.env.PATH}`]) {
    rmSync(join(p.away, 'out'), { recursive: true, force: true });
    expect((await p.spawn(['sh', p.file], { cwd: p.away, env: { PATH } }).done).code).toBe(0);
    for (const [name, bytes] of Object.entries(files))
      expect(readFileSync(join(p.away, 'out', name)).equals(bytes)).toBe(true);
  }
});

test('a shell bundle needs gzip only if compressing paid', async () => {
  for (const [content, needsGzip] of [
    [prose(2000), false],
    [noise(3 * BLOCK), false],
    [prose(BLOCK), true],
  ]) {
    const { run, scratch, manifest } = await built('sh', { 's.yaml': uploads('data'), data: content });
    const bin = join(scratch, 'bin');
    mkdirSync(bin);
    for (const name of readdirSync('/usr/bin')) if (name !== 'gzip') symlinkSync(`/usr/bin/${name}`, join(bin, name));
    expect('compression' in manifest).toBe(needsGzip);
    const refusal = { code: 2, stderr: expect.stringContaining('not on the PATH: gzip\n') };
    for (const args of [[], ['--extract', 'x']])
      expect(await run(args, { PATH: bin })).toMatchObject(needsGzip ? refusal : { code: 0 });
  }
});
