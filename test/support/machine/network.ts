import { execFileSync } from 'node:child_process';
import { machine } from '../machine.ts';

/**
 * Boots a machine for each name, with no package repository, on a network that holds only them. Each has an `address`.
 * The switch is a bridge inside the first, so nothing is made on this machine, and all goes when they do.
 */
export async function isolatedMachines(names) {
  const boxes = await Promise.all(names.map(() => machine()));
  const ip = (box, commands) =>
    execFileSync('nsenter', [`--net=${box.network}`, 'ip', '-batch', '-'], { input: commands.join('\n') });
  const [first] = boxes;
  ip(first, ['link add name switch type bridge', 'link set switch up']);
  const joined = boxes.map((box, index) => {
    const address = `192.0.2.${10 + index}`;
    ip(first, [
      `link add name port${index} type veth peer name eth0 netns ${box.network}`,
      `link set port${index} master switch up`,
    ]);
    ip(box, [`address add ${address}/24 dev eth0`, 'link set eth0 up']);
    box.sh('rm -rf /etc/apt/sources.list /var/lib/apt/lists/* /var/cache/apt/*.bin /var/local/debs');
    return [names[index], { ...box, address }];
  });
  return Object.fromEntries(joined);
}
