import list from '#host/files/list.sh';
import receiveFile from '#host/files/receive-file.sh';
import receiveTree from '#host/files/receive-tree.sh';
import send from '#host/files/send.sh';
import surveyTree from '#host/files/survey-tree.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Copy a file or a folder from one path of the host to another.',
  details: [
    'A file is replaced as by an [upload](transfers.md#replacing): one that exists keeps its mode and owner, and a new ' +
      "one has the source's mode.",
    'Of a folder, the files whose content differs are copied, with their modes and times. Links in it stay links, and ' +
      'other files in the destination stay.',
  ],
  fields: {
    source: { type: 'path', required: true, help: 'A file or folder on the host. A link is followed.' },
    destination: { type: 'path', required: true, help: 'The path of the copy. Missing parents are made.' },
    mode: { type: 'mode', help: 'For a file: permissions in octal, such as "0644".' },
    owner: { type: 'owner', help: 'For a file: user, user:group or :group.' },
    preserve: {
      type: 'boolean',
      help: "True gives a new file the source's time, and as root its owner. Of a folder, it also corrects the modes of files that are the same.",
    },
    validate: {
      type: 'command',
      help: 'For a file: gets the new one as `"$1"`. If it fails, the old file stays. A check does not run it.',
    },
  },
  result: {},
  traits: { reportsChanges: true },
  scripts: {
    list_script: list,
    survey_script: surveyTree,
    send_script: send,
    receive_file_script: receiveFile,
    receive_tree_script: receiveTree,
  },
  code,
} satisfies Operation;
