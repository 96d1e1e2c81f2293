import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Have the host check out one revision of a Git repository, with its submodules.',
  details: [
    'Without `attach` the commit is checked out detached, so no local branch moves. A new clone is made beside the destination and ' +
      'renamed into place. An update changes the files one by one, so deploy from it with [`release`](#release).',
    'A branch or tag is looked up on every run, and in a check too. Git never prompts. A password in `url` reaches ' +
      'neither the list of processes nor `.git/config`. The files belong to the user that the step acts as.',
  ],
  fields: {
    url: { type: 'text', required: true, help: 'The repository, as the host reaches it.' },
    destination: { type: 'path', required: true, help: 'A clone, or a folder that is empty or missing.' },
    revision: { type: 'text', help: "A branch, tag or commit. By default the repository's own branch." },
    depth: {
      type: 'integer',
      range: [1, 1000000],
      help: 'Fetch only this many commits. A commit must then be given in full.',
    },
    force: { type: 'boolean', help: 'True discards changes to tracked files, which otherwise fail an update.' },
    attach: {
      type: 'boolean',
      help: 'Clone as `git clone` does, and check a branch out as a local one. That loses the commits which only the local one has.',
    },
    single_branch: { type: 'boolean', help: 'With `attach`, a new clone has only the branch or tag of `revision`.' },
    refspec: { type: 'text', help: 'Fetch this too, for a commit that is on no branch.' },
    submodules: { type: 'boolean', help: 'False leaves them alone.' },
    ssh_options: { type: 'text', help: 'Shell words for `ssh`, such as `-i /etc/shop/key`.' },
    umask: { type: 'mode', help: 'For the files that git makes, such as "0027".' },
  },
  result: {
    commit: { type: 'string', help: 'The one that is checked out.' },
    previous: { type: 'string', help: 'The one that was before this step, or empty.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['git', 'awk'] }),
  code,
} satisfies Operation;
