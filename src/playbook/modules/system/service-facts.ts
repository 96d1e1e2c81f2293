import type { PlayModule } from '../definition.ts';
import { askSystem, linesOf } from './look.ts';

type ServiceFact = { name: string; state: string; source: string; status?: string };

const FAULTS = ['not-found', 'masked', 'failed'];

export const serviceFacts: PlayModule = {
  options: {},
  differs: "It knows systemd, OpenRC, and the scripts that Debian's `service` lists. OpenRC's have no `runlevels`.",
  async run(_, host) {
    const services = new Map<string, ServiceFact>();
    for (const line of linesOf(await askSystem(host, 'services'))) {
      const [kind = '', name = '', ...words] = line.split(' ');
      services.set(name, factOf(kind, name, words, services.get(name)));
    }
    if (services.size === 0) return { changed: false, skipped: true, msg: 'the host lists no services' };
    return { changed: false, ansible_facts: { services: Object.fromEntries(services) } };
  },
};

/** From a line of system-look.sh. The line of a unit that is loaded comes before that of its file. */
function factOf(kind: string, name: string, words: string[], loaded: ServiceFact | undefined): ServiceFact {
  const [first = '', second, third] = words;
  if (kind === 'script' || kind === 'openrc') return { name, state: first, source: kind === 'script' ? 'sysv' : kind };
  if (kind === 'unit') {
    const status = words.find((word) => FAULTS.includes(word)) ?? second;
    return { name, state: third === 'running' ? third : 'stopped', status, source: 'systemd' };
  }
  if (!loaded) return { name, state: second ?? 'unknown', status: first, source: 'systemd' };
  return FAULTS.includes(loaded.status ?? '') ? loaded : { ...loaded, status: first };
}
