import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Give a user's crontab its whole text. For one job among others, see [`cron`](#cron).",
  fields: {
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    text: {
      type: 'text',
      onlyWith: { field: 'state', values: ['present', ''] },
      help: 'As `crontab -l` prints it. Left out, the crontab is empty.',
    },
    user: { type: 'text', help: 'Whose crontab; by default that of the user whom the step acts as.' },
  },
  needsAnyOf: ['text', 'state'],
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['crontab'] }),
  code,
} satisfies Operation;
