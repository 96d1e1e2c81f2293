import list from '#host/files/list.sh';
import receiveTree from '#host/files/receive-tree.sh';
import send from '#host/files/send.sh';
import surveyTree from '#host/files/survey-tree.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

const DIRECT = { field: 'direct', values: ['true'] };

export default {
  summary: 'Make a folder hold the files of an archive.',
  details: [
    'It takes zip, and tar that is plain or compressed with gzip, bzip2, xz or zstd, if the host has that program. ' +
      'The archive is unpacked in a temporary folder (`$TMPDIR`, else `/var/tmp`) and compared, in a check too. Only ' +
      'what differs is then put in place, and other files in the destination stay.',
    "Files get the archive's modes, but not its owners. A file replaces a link of its name, while a link to a folder is " +
      'followed. A damaged archive changes nothing.',
    'With `direct`, once the comparison has found a difference, tar or unzip itself unpacks into the destination. So ' +
      "folders that exist get the archive's modes too, and tar gives root's files the archive's owners. A file with " +
      'another time counts as different. It is made for GNU tar and Info-ZIP, and is not atomic.',
  ],
  fields: {
    source: { type: 'source', required: true, help: 'The archive, on this machine unless `remote` is true.' },
    remote: { type: 'boolean', help: 'True if the archive is on the host already.' },
    destination: { type: 'path', required: true, help: 'The folder on the host, which is made if it is missing.' },
    strip: {
      type: 'integer',
      range: [0, 100],
      onlyWith: { field: 'direct', values: ['false', ''] },
      help: 'How many leading folders to take off each path. Each of those levels must have one folder, and files beside it are left out.',
    },
    owner: {
      type: 'owner',
      help: "user, user:group or :group, for the archive's files and folders, and a new destination.",
    },
    direct: { type: 'boolean', help: 'True leaves the outcome to tar or unzip.' },
    mode: {
      type: 'permissions',
      onlyWith: DIRECT,
      help: "For the archive's files and folders, in octal or in letters.",
    },
    members: { type: 'list', onlyWith: DIRECT, help: 'Only these paths of the archive.' },
    skip: { type: 'list', onlyWith: DIRECT, help: 'Globs for paths of the archive to leave out.' },
    options: {
      type: 'list',
      onlyWith: DIRECT,
      help: 'Further words for tar or unzip, such as `--strip-components=1`.',
    },
  },
  result: {
    paths: { type: 'list', help: 'With `direct`, the paths as the archive has them.' },
    format: { type: 'string', help: 'With `direct`: zip, tar, gzip, bzip2, xz or zstd.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['tar', 'od', 'find', 'awk'], takesWholeSource: true }),
  scripts: { list_script: list, survey_script: surveyTree, send_script: send, receive_script: receiveTree },
  code,
} satisfies Operation;
