import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project, RUNTIMES } from '../support/project.ts';

describe.skipIf(!isRoot).each(RUNTIMES)('%s', (target) => {
  test('a rollback removes a new home with the records in it, and tells only of restarts that it made', async () => {
    const box = await machine();
    for (const name of ['kept', 'brief'])
      box.sh(`printf '[Service]\\nExecStart=/bin/sleep 999\\n' >/etc/systemd/system/${name}.service`);
    box.sh('systemctl start kept');
    const p = project({
      's.yaml': `
        parent: machine.yaml
        steps:
          - sudo: true
            rollback: true
            steps:
              - user: { name: svc }
              - { remote: "true", sudo: svc, applied: first, undo: [{ remote: "true" }] }
              - { file: { path: /home/svc/data, state: directory }, sudo: svc }
              - service: { name: brief, state: started }
              - service: { name: brief, state: restarted }
              - service: { name: kept, state: restarted }
              - { remote: "false", read_only: true }
      `,
    });
    const { code, stderr } = await box.run(p, target);
    expect(code, stderr).toBe(1);
    expect(box.sh('ls /home')).not.toContain('svc');
    expect(stderr.match(/.*again: .*/g)).toEqual(['[server] again: restart kept']);
    expect(stderr).not.toContain('warning');
  });
});
