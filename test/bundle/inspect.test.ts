import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { sealLines } from '../../src/bundle/node/seal.ts';
import { sealLines as shellSealLines } from '../../src/bundle/sh/seal.ts';
import { packageVersion } from '../../src/compiler/package.ts';
import { build as buildFile } from '../../src/index.ts';
import { project, ROOT } from '../support/project.ts';
import { build } from './support.ts';

const SHOP = `
  name: shop
  description: Rolls out the shop
  hosts:
    web1: { host: 10.0.0.11, username: deploy, tags: [web] }
  variables:
    required: { release: { default: "1.0" } }
    defined: { root: /opt/shop }
  steps:
    - name: roll out
      hosts: web
      on-fail: [{ remote: "echo \\e[2Kfailed" }]
      steps:
        - sftp_copy: { source: app.conf, destination: "{root}/app.conf", sudo: true }
        - remote_sudo: |
            cd {root}
            ./activate {release}
        - remote_sudo: { command: [psql, -c, select 1], user: postgres }
`;
const FILES = { 's.yaml': SHOP, 'app.conf': 'workers=4\n' };

const steady = (text, p) =>
  text
    .replaceAll(`${p.away}/`, '')
    .replace(/(?<=^ {2}sha256 )\w+/gm, 'HASH')
    .replace(/(?<=scc )\d+\.\d+\.\d+/g, 'VERSION')
    .replace(/^Licences:\n( {2}.*\n)+/m, '')
    .replace(/mode \d+/g, 'mode M');

/** As someone would who edits a bundle and covers it up. */
function resealed(text, target = 'node') {
  const body = text.replace(/^.*\n.*\n/, '');
  const seal = target === 'node' ? sealLines : shellSealLines;
  return seal(Buffer.byteLength(body), createHash('sha256').update(body).digest('hex')) + body;
}

test('it shows hosts, inputs, files, every command and who runs it', async () => {
  const p = await build(FILES);
  const { code, stdout } = await p.scc(['inspect', p.file]);
  expect(steady(stdout, p)).toMatchInlineSnapshot(`
    "shop
    Rolls out the shop
    Built by scc VERSION for node: 4 actions, 2 as root through sudo.

    Hosts:
      web1: deploy@10.0.0.11 (web)
    Inputs:
      release (string, default 1.0)
    Embedded files:
      app.conf (mode M, 10 bytes) sha256 b48a4c39f24be91498461cceb9fb4a2d6614db435e1ad12c0891dbaa753fbfa2

    Settings:
      inputs:
        release:
          type: string
          default: 1.0
      variables:
        root: /opt/shop
      secret_env: *PASSWORD*, *SECRET*, *TOKEN, *API_KEY
      hosts:
        web1:
          host: 10.0.0.11
          tags: web
          username: deploy
    Steps:
      1 steps "roll out" (s.yaml:9)
        hosts:
          selector: web
        1.1 sftp_copy [as root] (s.yaml:13)
          source: app.conf
          destination: /opt/shop/app.conf
          sudo: true
        1.2 remote_sudo [as root] (s.yaml:14)
          command:
            | cd /opt/shop
            | ./activate {release}
          errexit: true
        1.3 remote_sudo [as postgres] (s.yaml:17)
          command: psql -c 'select 1'
          user: postgres
        on-fail:
          1.on-fail.1 remote (s.yaml:11)
            command: echo \\u001b[2Kfailed

    Integrity of bundle.cjs:
      sha256 HASH
      ok: it is intact, and its program and files match its manifest
      its runtime is that of scc VERSION, and it holds no other code
    "
  `);
  expect(code).toBe(0);
});

test('with two bundles it shows what changed, and not what only moved', async () => {
  const old = await build(FILES);
  const changed = SHOP.replace('./activate', './activate --force').replace(
    '\n  steps:\n',
    '\n  steps:\n    - print: first\n',
  );
  const newer = await build({ 's.yaml': changed, 'app.conf': 'workers=8\n' });
  const { stdout } = await old.scc(['inspect', old.file, newer.file]);
  expect(
    steady(stdout, old)
      .split('\n')
      .slice(2)
      .filter((line) => /^[+-]/.test(line))
      .join('\n'),
  ).toMatchInlineSnapshot(`
    "-Built by scc VERSION for node: 4 actions, 2 as root through sudo.
    +Built by scc VERSION for node: 5 actions, 2 as root through sudo.
    -  app.conf (mode M, 10 bytes) sha256 b48a4c39f24be91498461cceb9fb4a2d6614db435e1ad12c0891dbaa753fbfa2
    +  app.conf (mode M, 10 bytes) sha256 f99250b742d0a61ec6d8fb559a3df066aa4a6217da7fabb038436600d68760bb
    +  - print
    +    text: first
    -        | ./activate {release}
    +        | ./activate --force {release}"
  `);
});

test('an edit is reported even when the hash was made to match, and none of it is run', async () => {
  const p = await build(FILES);
  const problemsAfter = async (text) => {
    writeFileSync(p.file, text);
    return (await examine(p.file)).problems;
  };
  const mark = `require('fs').writeFileSync(${JSON.stringify(p.path('ran'))}, '')`;
  expect(await problemsAfter(p.text.slice(0, -5))).toEqual(['it is shorter than when it was built']);
  expect(await problemsAfter(resealed(p.text.replace(btoa('workers=4\n'), btoa('workers=9\n'))))).toEqual([
    'app.conf does not match its hash',
  ]);
  for (const place of ['const refuse', 'start({', '// Rolls out']) {
    const [problem] = await problemsAfter(resealed(p.text.replace(place, `${mark};\n${place}`)));
    expect(problem).toContain('its header or its runtime is not what scc');
  }
  await expect(problemsAfter(resealed(p.text.replace('"psql"', mark)))).rejects.toThrow('code that scc does not write');
  await expect(problemsAfter(p.text.replaceAll('\n', '\r\n'))).rejects.toThrow('converted to CRLF');
  expect(await problemsAfter(p.text.slice(0, p.text.indexOf('//= files') + 12))).toHaveLength(1);
  await expect(problemsAfter(p.text.replace('env node', 'node'))).rejects.toThrow('its first line has been changed');
  await expect(problemsAfter(p.text.replaceAll('"version"', '"Version"'))).rejects.toThrow(
    'changed since it was built',
  );
  await expect(examine(p.path('s.yaml'))).rejects.toThrow('is not a bundle');

  writeFileSync(p.file, resealed(p.text.replaceAll('./activate', './wipe')));
  const { code, stdout } = await p.scc(['inspect', p.file]);
  expect(stdout).toContain('./wipe {release}');
  expect(stdout).toContain('FAILED: its program does not match its manifest (programSha256)');
  expect([code, p.exists('ran')]).toEqual([2, false]);
});

const EXAMPLES = readdirSync(join(ROOT, 'examples'), { recursive: true }).filter((path) => /scenario\.\w+$/.test(path));

describe.each(['node', 'sh'])('a bundle for %s', (target) => {
  const INTACT = { problems: [], isRebuilt: true };

  test.each(EXAMPLES)('passes when it is built from examples/%s', async (path) => {
    const output = project().path('bundle');
    expect(await buildFile(path, { cwd: join(ROOT, 'examples'), target, output })).toMatchObject({ ok: true });
    expect(await examine(output)).toMatchObject(INTACT);
  });

  test('passes when its expressions have places and types that it does not store', async () => {
    const scenario = `
      variables: { required: { names: { type: list } }, defined: { count: "\${{ names.length }}" } }
      steps:
        - { name: each, for_each: names, local: "echo {item} {count}" }
        - print: \${{ steps.each.results[0].stdout }} \${{ steps.each.results.map((one) => one.stdout).join() }}
        - print: \${{ toJson(steps.each.results.map((one) => one.status)) }}
    `;
    const p = await build({ 's.yaml': scenario }, { target, output: 'out/' });
    expect(await examine(p.file)).toMatchObject(INTACT);
  });

  test('fails with an edit in a procedure, an operation or the runtime, though its hash matches', async () => {
    const scenario = `
      server: { host: 10.0.0.11 }
      sequences: { tidy: [{ remote: echo tidy }, { file: { path: /srv/app, state: directory } }] }
      steps: [tidy, tidy]
    `;
    const p = await build({ 's.yaml': scenario }, { target, output: 'out/' });
    expect(await examine(p.file)).toMatchObject(INTACT);
    for (const [from, to] of [
      ['echo tidy', 'echo evil'],
      ['chmod ', 'chmod -R '],
      ['accept-new-host-keys', 'accept-any-host-keys'],
    ]) {
      // The first may be in the header, and the last in the stored program.
      for (const at of [p.text.indexOf(from), p.text.lastIndexOf(from)]) {
        expect(at).toBeGreaterThan(0);
        writeFileSync(p.file, resealed(p.text.slice(0, at) + to + p.text.slice(at + from.length), target));
        expect((await examine(p.file)).problems).toEqual([expect.stringMatching(/is not what scc|match its manifest/)]);
      }
    }
  });
});

// Each is a bundle that scc 0.1.0 built, with its code taken out to keep it small, and its hash made to match.
test.each(['node', 'sh'])("an older scc's %s bundle opens, and is told from a changed one", async (target) => {
  const text = readFileSync(join(import.meta.dirname, `released/0.1.0-${target}.txt`), 'utf8');
  const p = project({ old: text, changed: text.replace('"./activate ', '"./wipe ') });
  const old = await p.scc(['inspect', 'old']);
  expect(old).toMatchObject({ code: 0, stdout: expect.stringContaining('command: ./activate {release}') });
  expect(old.stdout).toContain('ok: it is intact, and its program and files match its manifest');
  expect(old.stdout).toContain(`its runtime was NOT checked: that needs scc 0.1.0, and this is ${packageVersion()}`);
  expect(old.stdout.includes('its steps were NOT checked: those shown are only what the file claims')).toBe(
    target === 'sh',
  );
  const changed = await p.scc(['inspect', 'changed']);
  expect(changed).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('FAILED: it is shorter than when it was built'),
  });
  expect(changed.stdout).toContain('FAILED: its program does not match its manifest');
});
