import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Set a Linux host's time zone.",
  details: [
    'With systemd it uses `timedatectl`. Otherwise it links `/etc/localtime`, and rewrites `/etc/timezone` if the host has that.',
  ],
  fields: { name: { type: 'text', required: true, help: 'Such as `Europe/Paris`.' } },
  shortForm: 'name',
  result: { previous: { type: 'string', help: 'The zone that it had, or empty if that has no name.' } },
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  code,
} satisfies Operation;
