import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const BROKEN = 'echo one\nif true; then\n  echo two\n';

test('check warns of a syntax error in a script, at its place in that file', async () => {
  const { code, stderr } = await project({
    's.yaml': 'steps: [{ local: { script: bin/set-up.sh } }]',
    'bin/set-up.sh': `#!/usr/bin/env bash\n${BROKEN}`,
  }).check();
  expect(code).toBe(0);
  expect(stderr).toMatch(/W325.*no `fi` follows this `if`\n.*--> bin\/set-up.sh:3:1\n/);
});

test('it says nothing of a sound script, another language, or data after the end', async () => {
  const scripts = {
    sound: 'if true; then\r\n  echo\r\nfi\r\n',
    python: `#!/usr/bin/python3\n${BROKEN}`,
    zsh: `#!/bin/zsh\n${BROKEN}`,
    installer: `#!/bin/sh\nexit 0\n${BROKEN}`,
  };
  const steps = [...Object.keys(scripts).map((script) => ({ script })), { script: 'bare', shell: 'perl' }];
  const yaml = `steps: ${JSON.stringify(steps.map((local) => ({ local })))}`;
  const { code, stderr } = await project({ 's.yaml': yaml, ...scripts, bare: BROKEN }).check();
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('W325')]);
});
