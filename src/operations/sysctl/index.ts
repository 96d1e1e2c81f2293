import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Set one of Linux's kernel parameters, now and at every boot.",
  details: [
    'The live value is set first, so one that the kernel refuses never reaches a file. A line for the same name in ' +
      '`/etc/sysctl.conf`, which would win at boot, is changed too.',
  ],
  fields: {
    name: { type: 'text', required: true, help: 'Such as `net.ipv4.ip_forward`.' },
    state: {
      type: 'text',
      choices: ['present', 'absent'],
      help: 'Absent removes the lasting value, and leaves the live one.',
    },
    value: {
      type: 'text',
      required: true,
      onlyWith: { field: 'state', values: ['present', ''] },
      help: 'As the kernel prints it.',
    },
    file: { type: 'path', help: 'Where it lasts; `/etc/sysctl.d/zz-scc.conf` by default.' },
    persist: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['present', ''] },
      help: 'False sets only the live value.',
    },
  },
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['awk'] }),
  code,
} satisfies Operation;
