import { localTransport } from './local.ts';
import type { Machines } from './machine.ts';
import { ShellMachine } from './shell/machine.ts';
import type { SudoAccess } from './shell/password.ts';
import type { Connect } from './shell/sessions.ts';
import type { Connector, HostServices, HostTarget } from './transport.ts';

const THIS_MACHINE: HostTarget = {
  name: 'this machine',
  address: 'localhost',
  sudo: true,
  transport: 'local',
  tty: false,
};

export function createMachines(services: HostServices): Machines {
  const machines = new Map<string, ShellMachine>();
  let sudoFor: Promise<(target: HostTarget) => SudoAccess> | undefined;
  let connector: Promise<Connector> | undefined;

  const connect: Connect = async (target, signal) => {
    if (target.transport === 'local') return localTransport(services);
    connector ??= import('./connect/index.ts').then(({ createConnector }) => createConnector(services));
    return (await connector).connect(target, signal);
  };
  const create = (target: HostTarget): ShellMachine => {
    let sudo: Promise<SudoAccess> | undefined;
    return new ShellMachine(target, services, connect, () => {
      sudoFor ??= import('./shell/password.ts').then(({ sudoAccess }) => sudoAccess(services));
      sudo ??= sudoFor.then((accessTo) => accessTo(target));
      return sudo;
    });
  };
  const local = create(THIS_MACHINE);
  const get = (target: HostTarget): ShellMachine => {
    if (target === THIS_MACHINE) return local;
    const machine = machines.get(target.name) ?? create(target);
    machines.set(target.name, machine);
    return machine;
  };

  return {
    local,
    get,
    warm: (target, sudo) => get(target).warm(sudo),
    async release(name) {
      const machine = machines.get(name);
      machines.delete(name);
      await machine?.close();
    },
    async close() {
      await Promise.all([local, ...machines.values()].map((machine) => machine.close()));
      await (await connector)?.close();
    },
  };
}
