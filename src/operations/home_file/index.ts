import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Write a private file in an account's home, and follow no link that its owner has made.",
  details: [
    'The file belongs to the account and has the mode 0600. One that holds `content` already is left as it is. A link ' +
      'below the home fails the step, even one that is made while it runs.',
  ],
  fields: {
    user: { type: 'text', required: true, help: "The account's name." },
    path: {
      type: 'text',
      required: true,
      help: 'From its home, such as `.ssh/config`. Missing folders are made, and belong to whoever runs the step.',
    },
    content: { type: 'text', help: 'The whole text. Without it the file is empty.' },
    private_folder: {
      type: 'boolean',
      help: 'When it is written, give its folder to the account too, with the mode 0700.',
    },
  },
  result: {},
  traits: { reportsChanges: true },
  code,
} satisfies Operation;
