import type { Connector, HostServices } from '../transport.ts';

/** Reaches every kind of host but `local`. Each way is loaded when a host first needs it. */
export function createConnector(services: HostServices): Connector {
  let ssh: Promise<Connector> | undefined;
  return {
    async connect(target, signal) {
      if (Array.isArray(target.transport)) {
        const { commandTransport } = await import('./command.ts');
        return commandTransport(target, target.transport, services);
      }
      ssh ??= import('./ssh.ts').then(({ SshConnector }) => new SshConnector(services));
      return (await ssh).connect(target, signal);
    },
    close: async () => (await ssh)?.close(),
  };
}
