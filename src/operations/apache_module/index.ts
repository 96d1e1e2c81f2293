import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Enable or disable a module of Apache, with Debian's `a2enmod` and `a2dismod`. It does not reload Apache.",
  fields: {
    name: { type: 'text', required: true, help: 'Such as `rewrite`. Those that it needs are enabled with it.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    force: { type: 'boolean', help: 'Disable even one that Debian calls essential.' },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['a2enmod'] }),
  code,
} satisfies Operation;
