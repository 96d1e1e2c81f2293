import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Load or unload a module of the Linux kernel, until the next boot.',
  details: ['A rollback loads an unloaded module again, without the parameters that it had.'],
  fields: {
    name: { type: 'text', required: true, help: 'Such as `br_netfilter`. One that is built in counts as loaded.' },
    parameters: { type: 'list', help: 'Each as `name=value`. They count only when it is loaded.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['modprobe'] }),
  code,
} satisfies Operation;
