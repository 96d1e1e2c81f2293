import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';

/** Where systemd tracks processes, under each layout that Linux has, by the name that /proc/self/cgroup gives it. */
const HIERARCHIES = [
  ['name=systemd', '/sys/fs/cgroup/systemd'],
  ['', '/sys/fs/cgroup/unified'],
  ['', '/sys/fs/cgroup'],
];

/** Two machines in one control group would take each other's services for their own. */
export function makeControlGroups(name) {
  const own = readFileSync('/proc/self/cgroup', 'utf8')
    .split('\n')
    .map((line) => line.split(':'));
  const folders = HIERARCHIES.filter(([, root]) => existsSync(join(root, 'cgroup.procs'))).map(([controller, root]) =>
    join(root, own.find((fields) => fields[1] === controller)?.[2] ?? '/', name),
  );
  for (const folder of folders) mkdirSync(folder);
  return folders;
}

/** False while a process is still in it. */
export function removeControlGroup(folder) {
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true }))
      if (entry.isDirectory()) removeControlGroup(join(folder, entry.name));
    rmdirSync(folder);
    return true;
  } catch (error) {
    return error.code === 'ENOENT';
  }
}
