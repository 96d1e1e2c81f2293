import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Set a Linux host's name, now and at every boot.",
  details: ['With systemd it uses `hostnamectl`, and otherwise writes `/etc/hostname`. `/etc/hosts` stays as it is.'],
  fields: {
    name: { type: 'text', required: true, help: 'Such as `web1` or `web1.example.com`.' },
    persist: { type: 'boolean', help: 'False sets only the live name.' },
    pretty: { type: 'boolean', help: 'With systemd, a new name also replaces the one that is shown to people.' },
  },
  shortForm: 'name',
  result: { previous: { type: 'string', help: 'The name that it had.' } },
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  code,
} satisfies Operation;
