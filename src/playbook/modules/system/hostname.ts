import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { askSystem, linesOf } from './look.ts';

/** These keep the name in /etc/hostname, with or without systemd. */
const STRATEGIES = ['alpine', 'debian', 'systemd'];

export const hostname: PlayModule = {
  options: { name: { type: 'text', isRequired: true }, use: { type: 'text' } },
  operations: ['hostname'],
  differs: `It is for Linux with /etc/hostname, so \`use\` can only be ${STRATEGIES.join(', ')}.`,
  async run(options, host) {
    const [name = '', use] = ['name', 'use'].map(options.text);
    if (use && !STRATEGIES.includes(use)) throw new RunError(`scc's \`hostname\` lacks \`use\` ${use}`);
    const { changed } = await host.operate('hostname', { name, pretty: true });
    const [, fqdn = name] = linesOf(await askSystem(host, 'host_names'));
    const ansible_facts = {
      ansible_hostname: name.split('.')[0] ?? name,
      ansible_nodename: name,
      ansible_fqdn: fqdn,
      ansible_domain: fqdn.split('.').slice(1).join('.'),
    };
    return { changed, name, ansible_facts };
  },
};
