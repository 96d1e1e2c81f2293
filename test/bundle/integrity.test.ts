import { cpSync, existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { makeKey } from '../support/lab.ts';
import { project, ROOT, SCC, TARGETS } from '../support/project.ts';
import { build } from './support.ts';

const LOCAL = { 's.yaml': 'name: shop\nsteps: [{ local: { script: run.sh } }]', 'run.sh': 'echo ran\n' };

test('a bundle cut anywhere after its first line runs nothing', async () => {
  const { text, file, runBundle } = await build(LOCAL);
  const bytes = Buffer.from(text);
  const [opens, closes] = [bytes.indexOf('{') + 1, bytes.indexOf('}\n//= manifest') + 1];
  const parses = (length) => {
    try {
      return Boolean(new Script(bytes.toString('utf8', 0, length)));
    } catch {
      return false;
    }
  };
  expect(bytes.toString('utf8', 0, opens)).toBe('#!/usr/bin/env node\n{');
  // Every place up to the runtime and at its end, and a spread of those between.
  const runtime = bytes.indexOf('\nstart({');
  const isTried = (length) => length < runtime + 200 || length > closes - 20 || length % 4999 === 0;
  const lengths = Array.from({ length: closes - opens }, (_, index) => opens + index).filter(isTried);
  expect(lengths.filter(parses)).toEqual([]);
  writeFileSync(file, bytes.subarray(0, bytes.length >> 1));
  const cutInCode = await runBundle();
  expect(cutInCode).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('SyntaxError') });
  expect(cutInCode.stderr.length).toBeLessThan(3000);
  for (const length of [closes, (closes + bytes.length) >> 1, bytes.length - 1]) {
    writeFileSync(file, bytes.subarray(0, length));
    const stderr = expect.stringContaining(`is ${bytes.length - length} bytes too short`);
    expect(await runBundle()).toMatchObject({ code: 2, stdout: '', stderr });
  }
});

test('an edited or converted bundle is refused, and a whole one verifies without running', async () => {
  const { text, file, runBundle, spawn } = await build(LOCAL);
  expect(await spawn([file]).done).toMatchObject({ code: 0, stdout: 'ran\n' });
  expect(await runBundle(['--verify'])).toMatchObject({
    code: 0,
    stdout: `ok: ${file} is intact, with 1 embedded file\n`,
  });
  expect(JSON.parse((await runBundle(['--manifest'])).stdout)).toMatchObject({
    version: 1,
    name: 'shop',
    files: [{ path: 'run.sh' }],
  });
  expect(await spawn([process.execPath, '-'], { stdin: text }).done).toMatchObject({ code: 2, stdout: '' });
  for (const [changed, problem] of [
    [text.replace('"shop"', '"shoq"'), 'has been changed since it was built'],
    [text.replace(btoa('echo ran\n'), btoa('echo bad\n')), 'has been changed since it was built'],
    [text.replace('\nstart({', '\nconsole.log("added");start({'), 'has been changed since it was built'],
    [`${text}\n`, 'has been changed since it was built'],
    [text.replaceAll('\n', '\r\n'), 'has had its line ends converted to CRLF'],
  ]) {
    writeFileSync(file, changed);
    expect(await runBundle()).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(problem) });
  }
});

test('a bundle carries only the parts and licences that it needs', async () => {
  const local = await build(LOCAL);
  const remote = await build({ 's.yaml': 'server: { host: deploy.invalid }\nsteps: [{ remote: id }]' });
  expect(local.manifest.licences.map(({ name }) => name)).toEqual(['scenario-compiler']);
  expect(local.text).not.toContain('curve25519');
  expect(remote.text).toContain('curve25519');
  expect(local.text.length).toBeLessThan(250_000);
  expect(remote.text.length).toBeLessThan(700_000);
  expect(remote.manifest.licences.map(({ name }) => name)).toContain('ssh2');
  expect(remote.text).toContain('Copyright Brian White');
  expect(remote.text).not.toContain(ROOT);
});

test('a local bundle with an input, a loop, a retry, branches and expressions is plain code under 250 kB', async () => {
  const { text, runBundle } = await build({
    's.yaml': `
      variables: { required: { version: { default: one } } }
      steps:
        - { local: "echo {version}", capture: said, retry: 2 }
        - { for_each: [1, 2], print: "\${{ said.toUpperCase() }} {item}" }
        - parallel: [{ local: "true" }, { set: { count: 1 } }]
        - assert: \${{ count === 1 }}
    `,
  });
  expect(await runBundle()).toMatchObject({ code: 0, stdout: expect.stringContaining('ONE 2\n') });
  expect(Buffer.byteLength(text)).toBeLessThan(250_000);
  expect(text).not.toMatch(/cachedData|runInThisContext|brotli|new Function|\beval\(|[\w+/]{200}/i);
  expect(await runBundle([], { NODE_OPTIONS: '--disallow-code-generation-from-strings' })).toMatchObject({ code: 0 });
});

const CAPTURE = '{ local: echo hi, capture: said }';

test.for([
  [
    'ssh2',
    false,
    'server: { transport: local }\nhosts: { a: { transport: local } }\nsteps: [{ remote: id, hosts: a }]',
  ],
  ['ssh2', true, 'hosts: { a: { transport: local }, b: { host: b.invalid } }\nsteps: [{ remote: id, hosts: a }]'],
  ['yaml', false, `steps: [${CAPTURE}, { write: { content: "{said}", destination: out } }]`],
  ['yaml', true, 'steps: [{ write: { content: [1], destination: out.yml } }]'],
  ['yaml', true, `steps: [${CAPTURE}, { write: { content: [1], destination: "{said}.yaml" } }]`],
  ['yaml', false, `steps: [${CAPTURE}]\nsequences: { one: { returns: "said {said}", steps: [${CAPTURE}] } }`],
])('whether a bundle carries %s is %s for: %s', async ([library, isCarried, yaml]) => {
  const { manifest, runBundle } = await build({ 's.yaml': yaml });
  expect(manifest.licences.some(({ name }) => name === library)).toBe(isCarried);
  expect(await runBundle()).toMatchObject({ code: 0 });
});

test('a bundle holds the host code of an operation only if it uses that one', async () => {
  const carries = async (step) => {
    const { text } = await build({ 's.yaml': `server: { host: deploy.invalid }\nsteps: [${step}]` });
    return /^\/\/ For .*operations\/file\//m.test(text);
  };
  expect([await carries('{ remote: id }'), await carries('{ file: { path: /srv/a, state: absent } }')]).toEqual([
    false,
    true,
  ]);
});

describe.each(TARGETS.filter((target) => target !== 'interpret'))('%s', (target) => {
  test('the same sources give the same bytes from another folder, user, umask, time zone and day', async () => {
    const p = project({
      's.yaml': '',
      'base/b.yaml': 'server: { host: deploy.invalid }\nembed: [note]',
      'base/note': 'n',
      'site/b': 'b',
      'site/a': 'a',
    });
    const shared = join(p.home, 'shared.yaml');
    writeFileSync(shared, 'finally: [{ local: { script: end.sh } }, { write: { template: end.sh, destination: o } }]');
    writeFileSync(join(p.home, 'end.sh'), 'true');
    const upload = '{ sftp_copy: { source: site, destination: "/srv/{now}/{username}" } }';
    p.write('s.yaml', `parent: [base/b.yaml, ${shared}]\nsteps: [${upload}]`);
    cpSync(p.dir, join(p.scratch, 'copy'), { recursive: true });
    utimesSync(join(p.scratch, 'copy/site/a'), 1, 1);
    await p.scc(['build', 's.yaml', '--target', target, '-o', 'one']);
    const tomorrow = join(p.home, 'tomorrow.cjs');
    writeFileSync(
      tomorrow,
      `const [Real, now] = [Date, Date.now() + 864e5];
      globalThis.Date = class extends Real {
        constructor(...args) { super(...(args.length > 0 ? args : [now])); }
        static now() { return now; }
      };`,
    );
    const again = [
      process.execPath,
      '--require',
      tomorrow,
      SCC,
      'build',
      'copy/s.yaml',
      '--target',
      target,
      '-o',
      'two',
    ];
    const env = { TZ: 'Asia/Tokyo', USER: 'other', HOME: p.away, LANG: 'C' };
    await p.spawn(['sh', '-c', 'umask 077; exec "$@"', 'sh', ...again], { cwd: p.scratch, env }).done;
    expect(readFileSync(join(p.scratch, 'two'), 'utf8')).toBe(p.read('one'));
    for (const path of [p.dir, ROOT]) expect(p.read('one')).not.toContain(path);
  });
});

test('stock ssh-keygen accepts the signature, and a failed build leaves the last one whole', async () => {
  const p = project(LOCAL);
  const key = makeKey(join(p.home, 'key'));
  const built = await p.scc(['build', 's.yaml', '--sign', key]);
  expect(built.stderr.replace(/\d+\.\d kB|\d{3} bytes/g, 'N')).toMatchInlineSnapshot(`
    "built dist/shop.cjs (N)
      embedded:
        run.sh (9 bytes)
      wrote dist/shop.cjs.sig (N)
      wrote dist/shop.cjs.sha256 (75 bytes)
    "
  `);
  expect(statSync(p.path('dist/shop.cjs')).mode & 0o100).toBe(0o100);
  p.write('signers', `release ${readFileSync(`${key}.pub`, 'utf8')}`);
  const verify = [
    'ssh-keygen',
    '-Y',
    'verify',
    '-n',
    'file',
    '-f',
    'signers',
    '-I',
    'release',
    '-s',
    'dist/shop.cjs.sig',
  ];
  const first = p.read('dist/shop.cjs');
  expect((await p.spawn(verify, { stdin: first }).done).code).toBe(0);
  expect((await p.spawn(verify, { stdin: `${first} ` }).done).code).not.toBe(0);

  p.write('run.sh', 'echo newer\n');
  expect(await p.scc(['build', 's.yaml', '--sign', 'absent'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('cannot sign with'),
  });
  expect(p.read('dist/shop.cjs')).toBe(first);
  expect(readdirSync(p.path('dist'))).toEqual(['shop.cjs', 'shop.cjs.sha256', 'shop.cjs.sig']);
  await p.scc(['build', 's.yaml']);
  expect(existsSync(p.path('dist/shop.cjs.sig'))).toBe(false);
});

test('several scenarios go to one folder, and a bad place is refused', async () => {
  const p = project({
    'a.yaml': 'steps: [{ print: a }]',
    'b.yaml': 'name: ../b c\nsteps: [{ print: b }]',
    'a.toml': 'steps = [{ print = "c" }]',
  });
  expect((await p.scc(['build', 'a.yaml', 'b.yaml', '-o', 'out/'])).code).toBe(0);
  expect(readdirSync(p.path('out')).filter((name) => name.endsWith('.cjs'))).toEqual(['__b_c.cjs', 'a.cjs']);
  for (const [args, problem] of [
    [['a.yaml', 'b.yaml', '-o', 'x.cjs'], '2 bundles cannot all be x.cjs'],
    [['a.yaml', 'a.toml'], 'a.yaml and a.toml would both be'],
    [['a.yaml', '-o', 'a.yaml'], 'that is the name of a scenario'],
    [['a.yaml', '-o', 'a.yaml/x'], 'cannot write'],
  ]) {
    expect(await p.scc(['build', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(problem) });
  }
});
