import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { interpret } from '../../src/index.ts';
import { NODE_TARGETS, project } from '../support/project.ts';

describe.each(NODE_TARGETS)('%s', (target) => {
  test('a missing program stops the run before its first step', async () => {
    const scenario = project({
      's.yaml': `
        steps:
          - local: mkdir -p out && touch out/began
          - local: [no-such-tool, apply]
      `,
    });
    const { code, stderr } = await scenario.run(target, [], { env: { PATH: '/usr/bin:/bin' } });
    expect([code, scenario.exists('out')]).toEqual([2, false]);
    expect(stderr).toContain('s.yaml:3: the program "no-such-tool" was not found on this machine');
    expect(stderr).toContain('install it first; the PATH is /usr/bin:/bin');
  });
});

const TOOL = '{ local: [tool] }';
const WRITE = '{ write: { content: "#!/bin/sh\\n", destination: bin/tool, mode: "755" } }';

test.each([
  ['refused', 'steps: [{ local: { command: "x", shell: no-such-shell } }]'],
  ['refused', 'steps: [{ local: [/no/such/tool] }]'],
  ['refused', `server: { host: web.invalid }\nsteps: [{ when: "1 > 2", remote: make }, ${TOOL}]`],
  ['ok', `steps: [${WRITE}, ${TOOL}]`],
  ['ok', `steps: [{ local: cp /bin/true bin/tool }, ${TOOL}]`],
  ['ok', `server: { transport: local }\nsteps: [{ remote: "cp /bin/true {env:BIN}/tool" }, ${TOOL}]`],
  ['ok', 'steps: [{ env: { PATH: "{env:BIN}/more:{env:PATH}" }, local: [tool] }]'],
  ['ok', `env: { PATH: "{env:BIN}/more:{env:PATH}" }\nsteps: [${TOOL}]`],
  ['ok', 'steps: [{ local: [tool], allow_failure: true }]'],
  ['ok', 'steps: [{ local: [tool], when: "exists(\'nothing\')" }]'],
  ['ok', 'steps: [{ local: { command: [tool], ok_codes: [127] } }]'],
])('%s: %s', async (status, yaml) => {
  const { dir, home, path } = project({ 's.yaml': yaml, 'bin/more/tool': '#!/bin/sh\n' });
  chmodSync(path('bin/more/tool'), 0o755);
  const env = { HOME: home, BIN: path('bin'), PATH: `${path('bin')}:/usr/bin:/bin` };
  const result = await interpret('s.yaml', { cwd: dir, env });
  const missing = result.errors.filter(({ message }) => message.endsWith('was not found on this machine'));
  expect([result.status, missing.length]).toEqual([status, status === 'refused' ? 1 : 0]);
});
