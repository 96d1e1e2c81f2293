import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'List the paths in a folder that match. It changes nothing.',
  details: [
    'A link at `path` is followed, and none inside it. Hidden files count. A folder that is missing, or that cannot be ' +
      'read, fails the step, so an empty list always means that nothing matches.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The folder on the host.' },
    pattern: {
      type: 'list',
      holdsGlobs: true,
      help: 'Globs for the last part of a path, such as "*.log". One of them must match.',
    },
    exclude: { type: 'list', help: 'Globs for names to leave out, with all that they hold.' },
    type: { type: 'text', choices: ['file', 'directory', 'link'], help: 'Only paths of this kind.' },
    recursive: { type: 'boolean', help: 'True looks in the folders below, too.' },
    older_than: { type: 'duration', help: 'Only what was last changed longer ago than this, to the minute.' },
  },
  shortForm: 'path',
  result: {
    paths: { type: 'list', help: 'Absolute, and sorted by their bytes.' },
  },
  traits: {},
  forecast: () => ({ programs: ['find', 'sort', 'tr', 'awk'] }),
  code,
} satisfies Operation;
