import { expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

test.each(WAYS)('%s: variables pass between pipelines, local scripts and servers', async (way) => {
  const server = await lab();
  const files = {
    'config.yaml': `
      global_scripts: ["{{ lib }}/common.sh"]
      variables: { lib: ./lib, address: 127.0.0.1, motto: 'say "hi" $HOME', flags: -a -b }
      default_timeout: 50
      clients:
        box:
          name: box
          execution_method: ssh
          ssh_config: { host: "{{ address }}", port: ${server.port}, username: ${server.users.plain}, private_key_path: ${server.key} }
      pipelines:
        - name: probe
          steps:
            - name: look
              script: "{{ lib }}/look.sh"
              extract: [{ name: kernel, patterns: ["Kernel: (.+)", "(\\\\d+\\\\.\\\\d+)"], source: stderr }]
        - name: tell
          steps:
            - name: remote
              servers: [box]
              script: |
                false
                note "Seen: $kernel+{{ kernel }} {{ ticket }}"
              extract: [{ name: kernel, patterns: ["Seen: (.+)"], source: stdout }]
            - name: local
              script: printf '<%s>' "$kernel" "{{ motto }}" {{ flags }} '{literal}'; echo
    `,
    'lib/common.sh': 'note() { echo "$@"; }\n',
    'lib/look.sh': '#!/bin/bash\nnote "Kernel: linux 6.1 ({{ address }})" >&2\n',
  };
  const run = await runDialect(way, files, [...server.args, '--var', 'ticket=T 9']);
  expect([run.code, lines(run)], run.stderr).toEqual([
    0,
    ['[box] Seen: 6.1+6.1 T 9', '<6.1+6.1 T 9><say "hi" $HOME><-a><-b><{literal}>'],
  ]);
  expect(run.stderr).not.toContain('warning');
});

test('config.yaml is the default file, a timeout fails its step, and nothing runs after it', async () => {
  const scenario = project({
    'config.yaml': `
      pipelines:
        - { name: a, steps: [{ name: plain, script: ./plain.sh }, { name: slow, script: sleep 60, timeout_seconds: 0.3 }] }
        - { name: b, steps: [{ name: later, script: echo later }] }
    `,
    'plain.sh': 'echo plain\n',
  });
  expect(await scenario.scc(['run'])).toMatchObject({
    code: 1,
    stdout: 'plain\n',
    stderr: expect.stringContaining('timed out'),
  });
});

test('mistakes and refusals point into the file', async () => {
  const config = `
    clients:
      far: { execution_method: websocket }
    pipelines:
      - name: p
        steps:
          - { name: a, script: ./absent.sh, server: [far] }
          - { name: b, script: "{{ folder }}/b.sh" }
          - { name: c, script: "{{ anything }}", extract: [{ name: x, patterns: [a, b], cascade: false }] }
  `;
  await expect(await diagnose({ 'config.yaml': config })).toMatchFileSnapshot('messages/net-shell.txt');
});
