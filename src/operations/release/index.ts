import list from '#host/files/list.sh';
import surveyTree from '#host/files/survey-tree.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Put a version of an application beside the earlier ones, and switch to it in one rename.',
  details: [
    'It fills `ROOT/releases/NAME`, links the shared paths to `ROOT/shared`, points the link `ROOT/current` at it, and ' +
      'removes the oldest releases. It never removes the current release or the one before. `ROOT/.releases` keeps their order.',
    'A release appears whole or not at all, and one that is there is not sent again. A `name` that is there with other ' +
      "content fails the step, unless it has none of the release's files, as after a rollback: then it is moved to `.NAME.1`. Archives are read as by [`unarchive`](#unarchive).",
    'A shared path that `ROOT/shared` lacks starts as what the release has there, and else as an empty folder. If its ' +
      'name has a dot and no `/` at its end, as in `.env`, it is taken for a file and left for a later step to write.',
    'To work on a release before it is current, give the step twice, the first time with `activate: false`.',
  ],
  fields: {
    source: {
      type: 'source',
      required: true,
      help: 'A folder or an archive, on this machine unless `remote` is true.',
    },
    remote: { type: 'boolean', help: 'True if the source is on the host already.' },
    strip: { type: 'integer', range: [0, 100], help: "How many leading folders to take off an archive's paths." },
    root: { type: 'path', required: true, help: "The application's folder on the host." },
    name: { type: 'text', help: "By default twelve digits of the source's SHA-256." },
    shared: { type: 'list', help: 'Paths inside a release that all releases share, such as log.' },
    keep: { type: 'integer', range: [1, 10000], help: 'How many releases stay. By default 5.' },
    owner: { type: 'owner', help: 'user, user:group or :group, for the release and for new shared paths.' },
    activate: { type: 'boolean', help: 'False leaves `ROOT/current` as it is.' },
  },
  result: {
    name: { type: 'string', help: "The release's name." },
    path: { type: 'string', help: 'Its folder.' },
    previous: { type: 'string', help: 'The folder of the release that is or was current before it, or empty.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['awk'] }),
  scripts: { list_script: list, survey_script: surveyTree },
  code,
} satisfies Operation;
