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
    enabled: { type: 'boolean', help: 'Whether it starts at boot. OpenRC adds it to `runlevel`.' },
    masked: { type: 'boolean', help: 'Whether systemd refuses to start it at all. The unit need not exist.' },
    unless_stopped: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['restarted', 'reloaded'] },
      help: 'Leave it alone if it was stopped or never started. One that has failed is started.',
    },
    reload_units: { type: 'boolean', help: 'Have systemd load all unit files, even if it has noticed no change.' },
    reload_stale: { type: 'boolean', help: 'False leaves unit files that have changed unloaded.' },
    restart_systemd: { type: 'boolean', help: 'Have systemd execute itself anew, as after its upgrade.' },
    wait: {
      type: 'text',
      choices: ['none', 'job', 'alive'],
      help: 'For systemd: none only queues the job, and job waits for it. Alive, the default, also fails a service that has died by then.',
    },
    force: { type: 'boolean', help: 'systemd may replace links that are in the way of `enabled` or `masked`.' },
    scope: {
      type: 'text',
      choices: ['system', 'user', 'global'],
      help: "Whose units: the system's by default, those of the user whom the step acts as, or all users'.",
    },
    runlevel: { type: 'text', help: 'For OpenRC: `default` by default.' },
  },
  needsAnyOf: ['state', 'enabled', 'masked', 'reload_units', 'restart_systemd'],
  result: { previous: { type: 'string', help: 'What it was before: started, stopped, failed or absent.' } },
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['systemctl|rc-service'] }),
  code,
} satisfies Operation;
