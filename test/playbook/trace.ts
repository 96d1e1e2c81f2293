import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';

/** The fields of a task that adds a line to its host's log. Ansible starts `raw` without Python, and so quickly. */
export const say = (text, module = 'raw') => `${module}: "echo ${text} >>{{ out }}/{{ inventory_hostname }}"`;

export const logOf = ({ left }, host = 'a') => left[host]?.text.trimEnd().split('\n') ?? [];

/** For a playbook that leaves records. Root's are outside its home, so tests would share them under one name. */
export function ownName() {
  const name = `test-${randomUUID()}`;
  onTestFinished(() => rmSync(`/var/lib/scc/${name}`, { recursive: true, force: true }));
  return `${name}.yml`;
}
