import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary:
    'Hold a Debian package at its version, or set another of its selections in dpkg. It installs and removes nothing.',
  fields: {
    name: { type: 'text', required: true, help: 'A package that dpkg knows.' },
    selection: {
      type: 'text',
      required: true,
      choices: ['install', 'hold', 'deinstall', 'purge'],
      help: '`install` ends a hold.',
    },
  },
  result: { previous: { type: 'string', help: 'The selection that it had.' } },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['dpkg'] }),
  code,
} satisfies Operation;
