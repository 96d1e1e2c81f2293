import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Offer or choose a program for a generic name, with Debian's `update-alternatives`.",
  fields: {
    name: { type: 'text', required: true, help: 'The generic name, such as `editor`.' },
    path: { type: 'path', required: true, help: 'The program.' },
    link: {
      type: 'path',
      help: 'Such as `/usr/bin/editor`. A new name needs it, and it is set only when `path` is offered.',
    },
    priority: { type: 'text', help: 'A whole number. A new program has 50 by default.' },
    followers: {
      type: 'list',
      help: 'Links that go with this one, each as `LINK NAME PATH`. Left out, they stay unless the priority changes.',
    },
    state: {
      type: 'text',
      choices: ['selected', 'present', 'auto', 'absent'],
      help: '`selected`, the default, makes it the choice unless it is. `present` only offers it, and `auto` lets priorities choose.',
    },
  },
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['update-alternatives'], provides: ['programs'] }),
  code,
} satisfies Operation;
