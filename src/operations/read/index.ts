import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Give a file's text to `capture` or `extract`. It changes nothing.",
  details: [
    'The text is never shown, and as with a command it loses the newlines at its end. For one that must be masked, ' +
      'write `capture: { name: key, secret: true }`. A file with a NUL byte fails the step.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The file on the host. A link is followed.' },
  },
  shortForm: 'path',
  result: {},
  traits: {},
  output: 'text',
  code,
} satisfies Operation;
