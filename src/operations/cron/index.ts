import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', ''] };

export default {
  summary: "Keep one job in a user's crontab.",
  details: [
    'The job is the line after the comment `# scc: NAME`, and all other lines stay. A `%` in the command is escaped ' +
      "for cron, unless it is already. BusyBox's crontab is untested.",
  ],
  fields: {
    name: { type: 'text', required: true, help: 'What tells this job from the others.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    schedule: {
      type: 'text',
      required: true,
      onlyWith,
      help: 'Five fields such as "30 2 * * *", or a word such as "@daily".',
    },
    command: {
      type: 'code',
      required: true,
      onlyWith,
      help: 'One line of shell code. Values in it are quoted, as in any command.',
    },
    user: { type: 'text', help: 'Whose crontab; by default that of the user whom the step acts as.' },
  },
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['crontab'] }),
  code,
} satisfies Operation;
