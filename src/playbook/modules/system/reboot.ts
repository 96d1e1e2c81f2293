import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, PlayModule } from '../definition.ts';
import { waitSeconds } from './look.ts';

export const reboot: PlayModule = {
  options: {
    msg: { type: 'text', default: 'Reboot initiated by Ansible' },
    reboot_timeout: { type: 'integer', default: 600n },
    pre_reboot_delay: { type: 'integer' },
    post_reboot_delay: { type: 'integer' },
    connect_timeout: { type: 'integer' },
    test_command: { type: 'text' },
    search_paths: { type: 'list' },
  },
  lacks: {
    boot_time_command: 'cat /proc/sys/kernel/random/boot_id',
    reboot_command: undefined,
  },
  runsCode: true,
  operations: ['reboot'],
  differs:
    "It is for Linux, and with systemd also waits for the boot to finish. It needs no `shutdown`, and so no `search_paths`. Each try to connect has the connection's own time limit, whatever `connect_timeout` says. `post_reboot_delay` passes once the host is back.",
  async run(options, host) {
    const timeout = Math.max(1, options.number('reboot_timeout') ?? 0);
    // As with `shutdown`, only whole minutes count.
    if (!host.isCheck) await waitSeconds(host, Math.floor((options.number('pre_reboot_delay') ?? 0) / 60) * 60);
    const began = Date.now();
    await host.operate('reboot', { timeout, message: options.text('msg') || undefined });
    if (host.isCheck) return { changed: true, rebooted: true, elapsed: 0 };
    await waitSeconds(host, options.number('post_reboot_delay') ?? 0);
    const command = options.text('test_command');
    if (command) await awaitSuccess(host, command, timeout);
    return { changed: true, rebooted: true, elapsed: Math.floor((Date.now() - began) / 1000) };
  },
};

async function awaitSuccess(host: ModuleHost, code: string, seconds: number): Promise<void> {
  const deadline = Date.now() + seconds * 1000;
  while ((await host.run({ program: { code } })).exitCode !== 0) {
    if (Date.now() > deadline)
      throw new RunError(`the host is back, but \`test_command\` still fails after ${seconds}s`);
    await waitSeconds(host, 1);
  }
}
