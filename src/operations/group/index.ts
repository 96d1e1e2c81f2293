import type { Operation } from '../definition.ts';
import code from './run.sh';

const WHILE_PRESENT = { field: 'state', values: ['present', ''] };

export default {
  summary: 'Make a group, or remove it.',
  details: ["A user's main group is never removed. A new `gid` is not given to the files that have the old one."],
  fields: {
    name: { type: 'text', required: true, help: "The group's name." },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    gid: { type: 'integer', range: [0, 4_294_967_294], onlyWith: WHILE_PRESENT, help: 'Its number.' },
    shared_gid: { type: 'boolean', onlyWith: WHILE_PRESENT, help: 'Another group may have the same `gid`.' },
    system: { type: 'boolean', help: "A new group gets a number from the system's range." },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['useradd|busybox'] }),
  code,
} satisfies Operation;
