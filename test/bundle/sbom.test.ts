import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { billOf } from './bill-of-materials.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const bundleOf = async (p, target) => (await p.command(target)).at(-1);
const namesIn = ({ components }, type) => components.filter((each) => each.type === type).map(({ name }) => name);

test.each(['node', 'sh'])('it names the product, the runtime and each file (%s)', async (target) => {
  const p = project({
    's.yaml': 'product: { name: shop, version: 1.10.0 }\nembed: [site]\nsteps: [{ print: a }]',
    'site/"ä b".txt': 'text',
  });
  const file = await bundleOf(p, target);
  const bill = await billOf(p, file);
  const hashes = (bytes) => [{ alg: 'SHA-256', content: sha256(bytes) }];
  expect(bill.metadata.component).toMatchObject({
    name: 'shop',
    version: '1.10.0',
    hashes: hashes(readFileSync(file)),
  });
  expect(bill.components).toMatchObject([
    { type: 'library', name: 'scenario-compiler', licenses: [{ license: { id: 'MIT' } }] },
    { type: 'file', name: 'site/"ä b".txt', hashes: hashes('text') },
  ]);

  p.write('cut', readFileSync(file).subarray(0, -1));
  expect(await p.scc(['inspect', 'cut', '--sbom'])).toMatchObject({ code: 2, stdout: '' });
});

test('it lists the libraries that this bundle carries, and a list that was edited is refused', async () => {
  const p = project({
    's.yaml': `
      server: { host: web.invalid }
      steps: [{ remote: id, capture: said }, { print: "\${{ toToml({ said }) }}" }]
    `,
  });
  const file = await bundleOf(p, 'node');
  const bill = await billOf(p, file);
  expect(namesIn(bill, 'library')).toEqual(expect.arrayContaining(['ssh2', 'tweetnacl', '@iarna/toml']));
  expect(namesIn(bill, 'library')).not.toContain('yaml');
  expect(bill.components.find(({ name }) => name === '@iarna/toml')).toMatchObject({
    purl: expect.stringMatching(/^pkg:npm\/%40iarna\/toml@\d/),
    licenses: [{ license: { id: 'ISC' } }],
  });

  const [first, , ...rest] = readFileSync(file, 'utf8').split('\n');
  const body = rest.filter((line) => !/^\/\/(\| +\{"name":"asn1"| +asn1 )/.test(line)).join('\n');
  p.write(
    'edited',
    `${first}\n{ // scc bundle 1; the lines below: ${Buffer.byteLength(body)} bytes, sha256 ${sha256(body)}\n${body}`,
  );
  expect(await p.scc(['inspect', 'edited', '--sbom'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is not what scc'),
  });
});

test.each(['node', 'sh'])('a package is known by what it says of itself, whatever its name (%s)', async (target) => {
  const p = project({
    's.yaml': 'embed: [packages]\nsteps: [{ print: a }]',
    'packages/false.deb': 'text',
    'packages/false.apk': 'PK',
    '.SIGN.RSA.key': 'signature',
    '.PKGINFO': '# made for a test\npkgname = tree\npkgver = 2.1.1-r0\narch = x86_64\n',
    'a.spec':
      'Name: Tool\nEpoch: 3\nVersion: 1.2\nRelease: 4.el9\nVendor: Red Hat, Inc.\nSummary: a\nLicense: MIT\nBuildArch: noarch\n%description\na\n%files\n',
  });
  const run = (program, ...args) => execFileSync(program, args, { cwd: p.dir, stdio: 'pipe' });
  for (const kind of ['gzip', 'none', 'xz', 'zstd']) {
    const version = kind === 'zstd' ? '1.0-1ubuntu2' : '2:1.0~rc1-1';
    const fields = `Package: lib${kind}\nVersion: ${version}\nArchitecture: all\nMaintainer: none\nDescription: a\n Version: 9\n`;
    p.write('tree/DEBIAN/control', fields);
    run('dpkg-deb', `-Z${kind}`, '--nocheck', '--build', 'tree', `packages/${kind}.deb`);
  }
  const defines = [`_topdir ${p.home}`, `_rpmdir ${p.path('packages')}`, '_build_name_fmt one.rpm'];
  run('rpmbuild', '-bb', ...defines.flatMap((define) => ['--define', define]), 'a.spec');
  // Each part is compressed alone, and lacks the blocks that end an archive.
  const part = (name) => gzipSync(run('tar', '-c', name).subarray(0, 1024));
  p.write(
    'packages/two.apk',
    Buffer.concat([part('.SIGN.RSA.key'), part('.PKGINFO'), gzipSync(run('tar', '-c', 'a.spec'))]),
  );
  for (const [whole, cut] of [
    ['xz.deb', 'cut.deb'],
    ['one.rpm', 'cut.rpm'],
  ])
    p.write(`packages/${cut}`, readFileSync(p.path(`packages/${whole}`)).subarray(0, 200));

  const unread = ['cut.deb', 'cut.rpm', 'false.apk', 'false.deb'].map((name) => `packages/${name}`);
  const warnings = unread.map((path) => `warning: ${path} cannot be read as a package, and is listed as a file\n`);
  const file = await bundleOf(p, target);
  const bill = await billOf(p, file, warnings.join(''));
  expect(namesIn(bill, 'file')).toEqual(unread);
  const packages = bill.components.filter(({ properties }) => properties);
  expect(packages.map(({ name, version, purl }) => `${name} ${version} ${purl}`)).toEqual([
    'libgzip 2:1.0~rc1-1 pkg:deb/debian/libgzip@2:1.0~rc1-1?arch=all',
    'libnone 2:1.0~rc1-1 pkg:deb/debian/libnone@2:1.0~rc1-1?arch=all',
    'Tool 3:1.2-4.el9 pkg:rpm/redhat/Tool@1.2-4.el9?arch=noarch&epoch=3',
    'tree 2.1.1-r0 pkg:apk/alpine/tree@2.1.1-r0?arch=x86_64',
    'libxz 2:1.0~rc1-1 pkg:deb/debian/libxz@2:1.0~rc1-1?arch=all',
    'libzstd 1.0-1ubuntu2 pkg:deb/ubuntu/libzstd@1.0-1ubuntu2?arch=all',
  ]);
  expect(packages[0]).toMatchObject({
    hashes: [{ content: sha256(readFileSync(p.path('packages/gzip.deb'))) }],
    properties: [{ name: 'scc:file', value: 'packages/gzip.deb' }],
  });
  expect(await p.scc(['inspect', file, '--sbom'], { env: { PATH: p.home } })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('that needs xz, which is not on the PATH'),
  });
});
