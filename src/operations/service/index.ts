import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Start, stop, restart or reload a service, and say whether it starts at boot. For systemd and OpenRC.',
  details: [
    'Unit files that have changed are loaded first. `restarted` and `reloaded` are a change every time, so they suit ' +
      'handlers; both start a service that is not running. One that fails to start shows the end of its journal.',
    'A service that does not exist counts as stopped and not enabled.',
  ],
  fields: {
    name: { type: 'text', required: true, help: "The service, or any unit of systemd's, such as `backup.timer`." },
    state: {
      type: 'text',
      choices: ['started', 'stopped', 'restarted', 'reloaded'],
      help: 'Left out, it stays as it is.',
    },
    enabled: { type: 'boolean', help: 'Whether it starts at boot. OpenRC adds it to the runlevel `default`.' },
    unless_stopped: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['restarted', 'reloaded'] },
      help: 'Leave it alone if it was stopped or never started. One that has failed is started.',
    },
    reload_units: { type: 'boolean', help: 'Have systemd load all unit files, even if it has noticed no change.' },
  },
  needsAnyOf: ['state', 'enabled', 'reload_units'],
  result: { previous: { type: 'string', help: 'What it was before: started, stopped, failed or absent.' } },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['systemctl|rc-service'] }),
  code,
} satisfies Operation;
