import { randomBytes, randomUUID } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isRoot, lab, makeKey } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { billOf } from './bill-of-materials.ts';

// Each build takes some seconds, so a test asks much of one executable.

const otherNode = (name) =>
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'scc-test-nodes/node_modules', name, 'bin/node');

/** A distribution's Node loads its libraries from the system, and is refused. */
const isOwnNodeUnfit = process.platform !== 'linux' || Boolean(process.config.variables.node_shared_openssl);

const SHOP = {
  's.yaml': `
    name: shop
    server: { transport: local }
    variables: { required: { word: { default: plain } } }
    steps:
      - { local: 'echo {word} "$A"' }
      - { sftp_copy: { source: site, destination: out/ } }
      - { local: 'test -z "$FAIL"' }
  `,
  'site/text': 'a line\n'.repeat(100_000),
  'site/noise': randomBytes(300_000),
};

const refused = (problem) => ({ code: 2, stdout: '', stderr: expect.stringContaining(problem) });

test.skipIf(isOwnNodeUnfit)(
  "one file runs with a Node bundle's options, and refuses to run when it is damaged",
  async () => {
    const p = project(SHOP);
    const [file] = await p.command('exe');
    const run = (args = [], env = {}) => p.spawn([file, ...args], { cwd: p.away, env }).done;
    expect(readdirSync(p.away)).toEqual(['bundle', 'bundle.sha256']);
    expect(await run(['--var', 'word=given'])).toMatchObject({ code: 0, stdout: 'given \n' });
    for (const name of ['text', 'noise'])
      expect(readFileSync(join(p.away, 'out/site', name)).equals(readFileSync(p.path(`site/${name}`)))).toBe(true);

    // Node has options of these names too.
    expect((await run(['--help'])).stdout).toContain('Usage: bundle ');
    expect((await run(['--version'])).stdout).toMatch(/^shop \(scc /);
    expect(await run(['--check'])).toMatchObject({ code: 0, stderr: expect.stringContaining('echo') });
    expect((await run(['-r', 'word=short'], { NODE_OPTIONS: '--max-old-space-size=200' })).stdout).toBe('short \n');
    expect(await run(['-e', 'console.log(1)'])).toMatchObject({ code: 2, stdout: '' });
    const piped = await p.spawn(['bash', '-c', '"$0" --env-file <(echo A=piped)', file], { cwd: p.away }).done;
    expect(piped.stdout).toBe('plain piped\n');

    expect((await run([], { FAIL: '1' })).code).toBe(1);
    expect(await run(['--resume'])).toMatchObject({ code: 0, stdout: '' });
    expect((await run(['--verify'])).stdout).toBe(`ok: ${file} is intact, with 2 embedded files\n`);
    expect(JSON.parse((await run(['--manifest'])).stdout)).toMatchObject({
      target: 'exe',
      node: { version: process.versions.node, arch: process.arch },
    });
    await run(['--extract', 'x']);
    expect(readFileSync(join(p.away, 'x/site/text'), 'utf8')).toBe(SHOP['site/text']);

    const bytes = readFileSync(file);
    const flipped = (at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
    for (const [damaged, problem] of [
      [flipped(bytes.indexOf('-headers.tar.gz')), 'has been changed since it was built'],
      [flipped(bytes.lastIndexOf('const program')), 'has been changed since it was built'],
      [flipped(bytes.length - 100_000), 'does not hold the site/noise'],
      [bytes.subarray(0, -1000), 'cut off'],
    ]) {
      writeFileSync(file, damaged);
      expect(await run()).toMatchObject(refused(problem));
      expect((await p.scc(['inspect', file])).code).toBe(2);
    }
  },
);

test.skipIf(isOwnNodeUnfit)('inspect checks the signature, and builds it again, Node and all', async () => {
  const p = project(SHOP);
  const key = makeKey(join(p.home, 'key'));
  p.write('signers', `release ${readFileSync(`${key}.pub`, 'utf8')}`);
  const built = await p.scc(['build', 's.yaml', '--target', 'exe', '--sign', key]);
  expect(built.stderr).toMatch(/^built dist\/shop \(\d+\.\d MB\)\n/);
  expect(readdirSync(p.path('dist'))).toEqual(['shop', 'shop.sha256', 'shop.sig']);
  chmodSync(p.path('dist/shop'), 0o644);
  const { code, stdout } = await p.scc(['inspect', 'dist/shop', '--signers', 'signers']);
  expect(code).toBe(0);
  expect(stdout).toContain(`It holds Node ${process.versions.node} for Linux`);
  expect(stdout).toContain('it is signed by release');
  expect(stdout).toContain('sftp_copy');
  expect(stdout).toContain('and it holds no other code');

  expect(await p.scc(['build', 's.yaml', '--target', 'exe', '--node', 'dist/shop', '-o', 'again'])).toMatchObject(
    refused('it holds a program already'),
  );
});

test.skipIf(isOwnNodeUnfit)('a history names an executable by the hash in its .sha256 file', async () => {
  const name = `scc-test-${randomUUID()}`;
  onTestFinished(() => rmSync(join('/var/lib/scc', name), { recursive: true, force: true }));
  const p = project({ ...SHOP, 's.yaml': SHOP['s.yaml'].replace('name: shop', `name: ${name}\n    history: true`) });
  const [file] = await p.command('exe');
  const run = (...args) => p.spawn([file, ...args], { cwd: p.away }).done;
  expect((await run()).code).toBe(0);
  expect((await run('--history')).stdout).toContain(readFileSync(`${file}.sha256`, 'utf8').slice(0, 64));
});

test.skipIf(!isRoot || isOwnNodeUnfit)("the system's ssh gets its password from the executable", async () => {
  const server = await lab();
  const p = project({
    's.yaml': 'parent: lab.yaml\nsteps: [{ remote: id -un }]',
    'lab.yaml': server.parent({ private_key: undefined, sudo_password: undefined }, { transport: 'openssh' }),
  });
  const { code, stdout, stderr } = await p.run('exe', server.args, { env: { SCC_PASSWORD: server.password } });
  expect([code, stdout], stderr).toEqual([0, `${server.users.deploy}\n`]);
  expect(stderr).not.toContain('Warning');
});

test.skipIf(!existsSync(otherNode('newest')))('--node names another Node, which inspect cannot vouch for', async () => {
  const p = project(SHOP);
  const [file] = await p.command('exe', ['--node', otherNode('newest')]);
  expect(await p.spawn([file], { cwd: p.away }).done).toMatchObject({ code: 0, stdout: 'plain \n' });
  const { code, stdout } = await p.scc(['inspect', file]);
  expect(code).toBe(0);
  expect(stdout).toContain('its Node was NOT checked');
  expect(readFileSync(file).includes('\n//= licence of Node\n//|Node.js is licensed for use as follows')).toBe(true);
  expect(stdout).not.toContain('no other code');
  const version = (await p.spawn([otherNode('newest'), '-p', 'process.versions.node']).done).stdout.trim();
  expect((await billOf(p, file)).components[0]).toMatchObject({
    name: 'node',
    version,
    purl: `pkg:generic/node@${version}?arch=${process.arch}`,
  });
  expect(await p.scc(['inspect', file, '--node', process.execPath])).toMatchObject(refused('is not the Node that'));
});

test('a file that cannot serve as Node is refused, and nothing is written', async () => {
  const p = project({ 's.yaml': 'steps: [{ print: a }]', wrapper: '#!/bin/sh\nexec node "$@"\n' });
  const likeNode = (name, text) => {
    cpSync('/bin/true', p.path(name));
    appendFileSync(p.path(name), `"target_arch": "arm64" ${text}`);
    chmodSync(p.path(name), 0o644);
    return name;
  };
  const [recent, fuse] = ['/node-v22.1.0-headers.tar.gz', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2:0'];
  for (const [node, problem] of [
    ['absent', 'no such file'],
    ['.', 'it is not a program for Linux'],
    ['wrapper', 'it is not a program for Linux'],
    ['/bin/true', 'it is not Node'],
    [likeNode('old', '/node-v18.20.8-headers.tar.gz'), 'it is Node 18.20.8'],
    [likeNode('bare', recent), 'without support for single executables'],
    [likeNode('shared', `${recent} ${fuse} "node_shared_zlib": true`), 'shared libraries that a site may lack (zlib)'],
    [likeNode('foreign', `${recent} ${fuse}`), 'run scc itself with Node 22.1.0'],
  ])
    expect(await p.scc(['build', 's.yaml', '--target', 'exe', '--node', node, '-o', `${p.away}/`])).toMatchObject(
      refused(problem),
    );
  expect(await p.scc(['build', 's.yaml', '--node', process.execPath])).toMatchObject(refused('add --target exe'));
  expect(readdirSync(p.away)).toEqual([]);
});
