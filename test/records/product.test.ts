import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';
import { site } from './support.ts';

const WRITES = '[{ write: { content: "{version}", destination: version, remote: true } }]';
const FAILS = `[{ write: { content: "{version}", destination: version, remote: true } }, { assert: "false" }]`;

/** Each release is a scenario of another name, as a file shop-2.yaml would be. */
function shop(target, hosts = 'server: { transport: local }') {
  const s = site(target, '');
  const release = (version, steps = WRITES, rest = '') => {
    s.rewrite('');
    s.write(
      's.yaml',
      `name: shop-${version}\nproduct: { name: ${s.name}, version: "{version}" }\nhistory: { keep: 1 }\n${hosts}\n` +
        `variables: { defined: { version: ${version} } }\nsteps: ${steps}\n${rest}`,
    );
    return s;
  };
  return { ...s, release, installed: () => s.shell('cat version') };
}

describe.each(RUNTIMES)('%s', (target) => {
  test('an older version is refused, with nothing changed, unless that is allowed', async () => {
    const s = shop(target);
    await s.release('1.10').ends(0);
    expect((await s.ends(0, ['--history'])).stdout).toContain(`    product ${s.name} 1.10\n`);

    const refused = await s.release('1.9').ends(2, ['--report', s.path('report.json')]);
    expect(refused.stderr).toContain(`error: server has ${s.name} 1.10, which is newer than 1.9\n`);
    expect(JSON.parse(s.read('report.json'))).toMatchObject({
      status: 'refused',
      product: { name: s.name, version: '1.9' },
    });
    await s.ends(2, ['--check']);
    await s.ends(0, ['--dry-run']);
    expect(s.installed()).toBe('1.10');

    await s.ends(0, ['--allow-downgrade']);
    expect(s.installed()).toBe('1.9');
    await s.ends(0);
  });

  test('a version outlasts its record, and one that was rolled back or undone does not count', async () => {
    const s = shop(target);
    await s.release('2').ends(0);
    await s.release('4', `[{ rollback: true, steps: ${FAILS} }]`).ends(1);
    expect((await s.ends(0, ['--history'])).stdout).not.toContain(`${s.name} 2\n`);
    expect((await s.release('1').ends(2)).stderr).toContain(' 2, which is newer than 1');

    await s.release('3').ends(0);
    await s.release('3.1', '[{ write: { content: "3", destination: version, remote: true } }]').ends(0);
    expect((await s.release('3').ends(2)).stderr).toContain(' 3.1, which is newer than 3');
    await s.ends(0, ['--undo']);
    expect((await s.release('1').ends(2)).stderr).toContain(' 2, which is newer than 1');
    await s.release('2').ends(0);
  });

  test('a failed run counts while its changes stand, and a run of commands alone counts', async () => {
    const s = shop(target);
    await s.release('2', FAILS).ends(1);
    await s.release('1').ends(2);
    await s.release('3', '[{ remote: "true" }]').ends(0);
    expect((await s.release('2').ends(2)).stderr).toContain(' 3, which is newer than 2');
  });

  test('one host with a newer version keeps all untouched, and --limit leaves it out unless it is a delegate', async () => {
    const s = shop(target, 'hosts: { a: { transport: local }, b: { transport: local } }');
    const steps = '[{ hosts: all, write: { content: "{version}", destination: "${{ host.name }}", remote: true } }]';
    await s.release('2', steps).ends(0, ['--limit', 'b']);
    expect((await s.release('1', steps).ends(2)).stderr).toMatch(
      /^error: b has \S+ 2, which is newer than 1\n.*help.*\n$/,
    );
    expect(s.shell('ls')).toBe('b\n');
    await s.ends(0, ['--limit', 'a']);
    const delegated = steps.replace('hosts: all', 'hosts: all, delegate: b');
    expect((await s.release('1', delegated).ends(2, ['--limit', 'a'])).stderr).toContain('error: b has');
    const computed = steps.replace('hosts: all', 'hosts: all, for_each: [b], delegate: "{item}"');
    expect((await s.release('1', computed).ends(2, ['--limit', 'a'])).stderr).toContain('error: b has');
  });

  test('the records of a scenario from before it had a product still open, and can be undone', async () => {
    const s = shop(target);
    s.rewrite(`history: true\nserver: { transport: local }\nsteps: ${WRITES.replace('{version}', 'old')}`);
    await s.ends(0);
    await s.release('1').ends(0, ['--undo']);
    expect(s.shell('ls')).toBe('');
  });

  test('a host that cannot be reached is warned of', async () => {
    const s = shop(target, 'hosts: { a: { transport: local }, down: { transport: ["false"] } }');
    const ran = await s.release('1', '[{ hosts: a, remote: "true" }]').ends(0);
    expect(ran.stderr).toContain(`warning: the version of ${s.name} on down cannot be read: `);
  });

  test('an entry point that only looks installs no version', async () => {
    const s = shop(target);
    await s.release('1').ends(0);
    await s.release('2', WRITES, 'sequences: { status: { steps: [{ stat: version }] } }').ends(0, ['status']);
    await s.release('1').ends(0);
  });
});

test('versions are in the order that people expect, to each awk', () => {
  const ascending = [
    ['0.9'],
    ['1-2'],
    ['1-10'],
    ['1.0.0-alpha', '1-ALPHA+7'],
    ['1.0.0-alpha.0'],
    ['1.0.0-alpha.1'],
    ['1.0.0-alpha.beta'],
    ['1.0.0-rc9', '1.0.0-rc.9'],
    ['1.0.0-rc10'],
    ['1', '1.0', 'v1.0.0', '1.00+build-9'],
    ['1.0.1'],
    ['1.9.0'],
    ['1.10'],
    ['20260101000000000001'],
    ['20260101000000000002'],
  ];
  const source = readFileSync(join(import.meta.dirname, '../../templates/host/records/versions.sh'), 'utf8');
  const rules = /^version_order_rules='([^']*)'/m.exec(source)[1];
  const ranked = ascending.flatMap((equal, rank) => equal.map((version) => ({ version, rank })));
  const pairs = ranked.flatMap((one) => ranked.map((other) => [one, other]));
  const input = pairs.map(([one, other]) => `${one.version} ${other.version}\n`).join('');
  const expected = pairs.map(([one, other]) => `${one.version} ${other.version} ${Math.sign(one.rank - other.rank)}\n`);
  const program = `${rules} { order = compare_versions($1, $2); print $0, (order > 0) - (order < 0) }`;
  for (const [awk, ...words] of [['awk'], ['busybox', 'awk']])
    expect(execFileSync(awk, [...words, program], { input, encoding: 'utf8' })).toBe(expected.join(''));
});

test.each(TARGETS)('--help and --list name the product, with its version as it was written (%s)', async (target) => {
  const p = project({ 's.yaml': 'product: { name: Our shop, version: 1.10 }\nsteps: [{ print: hello }]' });
  expect((await p.run(target, ['--help'])).stdout).toContain('Delivers Our shop 1.10.\n');
  const listed = await p.run(target, ['--list', '--format', 'json']);
  expect(JSON.parse(listed.stdout).product).toEqual({ name: 'Our shop', version: '1.10' });
});

test('the manifest and inspect show the version that --var gave', async () => {
  const p = project({
    's.toml': `
      product = { name = "shop", version = "{version}" }
      variables.defined.version = 1.0
      steps = [{ print = "hello" }]`,
  });
  expect((await p.scc(['check', 's.toml'])).stderr).not.toContain('warning');
  for (const version of ['1.9', '1.10'])
    await p.scc(['build', 's.toml', '--var', `version=${version}`, '-o', `${version}.cjs`]);
  const manifest = await p.spawn(['node', '1.10.cjs', '--manifest']).done;
  expect(JSON.parse(manifest.stdout).product).toEqual({ name: 'shop', version: '1.10' });
  expect((await p.scc(['inspect', '1.9.cjs', '1.10.cjs'])).stdout).toContain(
    '-Delivers shop 1.9.\n+Delivers shop 1.10.\n',
  );
});

test.each([
  ['{ name: shop, version: latest }', '`latest` cannot be put in order with other versions'],
  ['{ name: shop, version: "{tag}" }', "a product's version must be known when compiling"],
  ['{ name: "two\\nlines", version: 1 }', "this cannot be a product's name"],
  ['{ name: shop }', 'version'],
])('product: %s is refused', async (product, message) => {
  const p = project({
    's.yaml': `product: ${product}\nvariables: { required: { tag: {} } }\nsteps: [{ print: "{tag}" }]`,
  });
  expect(await p.scc(['check', 's.yaml'])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
