import list from '#host/files/list.sh';
import receiveTree from '#host/files/receive-tree.sh';
import send from '#host/files/send.sh';
import surveyTree from '#host/files/survey-tree.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Make a folder hold the files of an archive.',
  details: [
    'It takes zip, and tar that is plain or compressed with gzip, bzip2, xz or zstd, if the host has that program. ' +
      'The archive is unpacked in a temporary folder (`$TMPDIR`, else `/var/tmp`) and compared, in a check too. Only ' +
      'what differs is then put in place, and other files in the destination stay.',
    "Files get the archive's modes, but not its owners. A file replaces a link of its name, while a link to a folder is " +
      'followed. A damaged archive changes nothing.',
  ],
  fields: {
    source: { type: 'source', required: true, help: 'The archive, on this machine unless `remote` is true.' },
    remote: { type: 'boolean', help: 'True if the archive is on the host already.' },
    destination: { type: 'path', required: true, help: 'The folder on the host, which is made if it is missing.' },
    strip: {
      type: 'integer',
      range: [0, 100],
      help: 'How many leading folders to take off each path. Each of those levels must have one folder, and files beside it are left out.',
    },
    owner: {
      type: 'owner',
      help: "user, user:group or :group, for the archive's files and folders, and a new destination.",
    },
  },
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['tar', 'od', 'find', 'awk'], takesWholeSource: true }),
  scripts: { list_script: list, survey_script: surveyTree, send_script: send, receive_script: receiveTree },
  code,
} satisfies Operation;
