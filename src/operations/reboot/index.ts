import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Reboot a Linux host, and wait until it is back with a new boot id.',
  details: [
    'It is a change every time, so it suits a handler or a `when`. With systemd it also waits for the boot to finish. It ' +
      "refuses the machine that the run is on, and a container that shares its kernel's boot id. A rollback does not reboot again.",
  ],
  fields: {
    timeout: { type: 'duration', help: 'How long the host may take before the step fails; 10 minutes by default.' },
    message: { type: 'text', help: 'With systemd, the reason that its log and the users who are logged in get.' },
  },
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['systemd-run|reboot'] }),
  code,
} satisfies Operation;
