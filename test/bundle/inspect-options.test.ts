import { cpSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeKey } from '../support/lab.ts';
import { project } from '../support/project.ts';

const shop = (version) => `
  product: { name: shop, version: ${version} }
  description: "turned \\u202e around"
  server: { host: web.invalid }
  credentials: { password: hunter2-secret }
  steps: [{ remote: echo ${version} }]
`;

test.each(['node', 'sh'])('--format json has what the text has, and no secret (%s)', async (target) => {
  const p = project({ 'a.yaml': shop('1.0.0'), 'b.yaml': shop('2.0.0') });
  for (const name of ['a', 'b'])
    await p.scc(['build', `${name}.yaml`, '--target', target, '--embed-secrets', '-o', name]);
  const { code, stdout } = await p.scc(['inspect', 'a', '--format', 'json']);
  expect(code).toBe(0);
  expect(stdout).not.toMatch(/hunter2|\u202e/);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    ok: true,
    file: 'a',
    sha256: p.read('a.sha256').slice(0, 64),
    problems: [],
    checked: { runtime: true },
    manifest: { target, product: { name: 'shop', version: '1.0.0' }, description: 'turned \u202e around' },
    plan: expect.arrayContaining([expect.stringContaining('echo 1.0.0')]),
  });

  p.write('b', `${p.read('b')}\n`);
  const compared = await p.scc(['inspect', 'a', 'b', '--format', 'json']);
  expect(compared.code).toBe(2);
  expect(JSON.parse(compared.stdout)).toMatchObject({
    version: 1,
    ok: false,
    old: { ok: true },
    newer: { ok: false, problems: ['it has been changed since it was built'], checked: { runtime: false } },
    changes: expect.arrayContaining(['-Delivers shop 1.0.0.', '+Delivers shop 2.0.0.']),
  });
});

test.each(['node', 'sh'])('--signers accepts only an allowed signature of these bytes (%s)', async (target) => {
  const p = project({ 's.yaml': 'steps: [{ print: one }]', 'other.yaml': 'steps: [{ print: two }]' });
  const [key, stranger] = ['key', 'stranger'].map((name) => makeKey(p.path(name)));
  const [allowed, foreign] = [key, stranger].map((path) => readFileSync(`${path}.pub`, 'utf8').trim());
  await p.scc(['build', 's.yaml', '--target', target, '--sign', key, '-o', 'one']);
  await p.scc(['build', 'other.yaml', '--target', target, '--sign', key, '-o', 'two']);
  const inspect = (signers, ...args) => {
    p.write('signers', signers);
    return p.scc(['inspect', 'one', '--signers', 'signers', ...args]);
  };
  const fails = (cause) => ({ code: 2, stderr: expect.stringMatching(cause) });

  expect(await inspect(`# Keys\r\nother ${foreign}\r\nrelease ${allowed}\r\n`)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/it is signed by release, with the key ED25519 SHA256:/),
  });
  expect(JSON.parse((await inspect(`release ${allowed}`, '--format', 'json')).stdout).signature.signer).toBe('release');

  expect(await inspect(`other ${foreign}\n`)).toMatchObject(fails(/SHA256:\S+, which signers does not allow\n/));
  expect(await inspect(`release namespaces="git" ${allowed}\n`)).toMatchObject(fails(/does not allow .*namespace/));
  expect(await inspect(`release valid-before="20200101" ${allowed}\n`)).toMatchObject(
    fails(/does not allow .*expired/),
  );
  expect(await inspect(`${allowed}\n`)).toMatchObject(fails(/does not allow .*signers:1/));
  cpSync(p.path('two.sig'), p.path('one.sig'));
  expect(await inspect(`release ${allowed}\n`)).toMatchObject(fails(/one.sig was made for other bytes/));
  p.write('one.sig', 'text');
  expect(await inspect(`release ${allowed}\n`)).toMatchObject(fails(/one.sig is not a signature/));
  rmSync(p.path('one.sig'));
  expect(await inspect(`release ${allowed}\n`, '--sbom')).toMatchObject({
    ...fails(/there is no one.sig/),
    stdout: '',
  });
  expect(await p.scc(['inspect', 'two', '--signers', 'absent'])).toMatchObject(fails(/absent is not a file/));
});
