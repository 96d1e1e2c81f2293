import { expect, test } from 'vitest';
import { project, SCC } from '../support/project.ts';

const SLIPS = [
  [['--version', '1.2'], 'an input is given as --var version=VALUE'],
  [['--version=1.2'], 'an input is given as --var version=VALUE'],
  [['version=hunter2'], 'version=… is no entry point'],
  [['--env', 'prod'], 'which scc build --env chooses'],
];

test.each(['node', 'sh'])('a %s bundle refuses a slip on its command line, and says what to write', async (target) => {
  const made = project({ 's.yaml': 'variables: { required: { version: {} } }\nsteps: [{ print: "{version}" }]' });
  const command = await made.command(target);
  for (const [args, hint] of SLIPS) {
    const { code, stdout, stderr } = await made.spawn([...command, ...args]).done;
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(hint)]);
    expect(stderr).not.toContain('hunter2');
  }
  expect((await made.spawn([...command, '--version']).done).code).toBe(0);
});

test('scc fails when its output cannot be written, or when it is asked to list no entry point', async () => {
  const made = project({ 's.yaml': 'steps: [{ print: a }]' });
  const full = await made.spawn(['sh', '-c', '"$@" >/dev/full', 'sh', process.execPath, SCC, 'convert', 's.yaml']).done;
  expect(full).toMatchObject({ code: 2, stderr: expect.stringMatching(/^error: cannot write the output: no space/i) });
  expect(await made.scc(['list', 's.yaml', 'typo'])).toMatchObject({ code: 2, stdout: '' });
});
