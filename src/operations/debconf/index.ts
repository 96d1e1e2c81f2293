import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Answer a question of a Debian package's setup, before it is installed or set up again.",
  fields: {
    package: { type: 'text', required: true, help: 'The package that asks.' },
    question: { type: 'text', required: true, help: 'Such as `tzdata/Areas`.' },
    type: {
      type: 'text',
      required: true,
      choices: ['boolean', 'error', 'multiselect', 'note', 'password', 'seen', 'select', 'string', 'text', 'title'],
      help: "The question's type.",
    },
    value: { type: 'text', help: 'The answer. Left out, it is empty.' },
    password: { type: 'secret', help: 'In place of `value`, an answer that is masked.' },
    unseen: { type: 'boolean', help: 'The question still counts as not asked.' },
  },
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['debconf-set-selections'] }),
  code,
} satisfies Operation;
