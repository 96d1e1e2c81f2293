import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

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
