import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { scripted } from './support.ts';

const PLAIN = 'steps: [{ print: ran }]';

test('a script with no site says why it takes no inventory, and carries no reader', async () => {
  const script = await scripted(PLAIN);
  for (const args of [['-i', 'a,'], ['-ia,'], ['--inventory=hosts.ini'], ['--inventory-template'], ['--list-hosts']])
    expect(await script.run(args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('hosts were fixed when it was built'),
    });
  expect((await script.run(['--help'])).stdout).not.toMatch(/inventory|vault/);
  expect(script.read('../away/bundle.sh')).not.toMatch(/read_site|add_site_host/);
});

test.each([PLAIN, `site: { web: {} }\n${PLAIN}`])('a Vault password is refused with the reason', async (text) => {
  const run = await project({ 's.yaml': text }).run('sh', ['--vault-password-file', 'pass']);
  expect(run).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('takes a key only as an argument'),
  });
});
