import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', 'remounted', ''] };

export default {
  summary: 'Mount a file system on Linux, now and at every boot.',
  details: [
    'It is mounted first, so a line that does not work never reaches `/etc/fstab`. A missing folder is made. Something ' +
      'else that is mounted there fails the step.',
    'It is mounted again when `options` differ from those in `/etc/fstab`, or when the live mount lacks one of `ro`, ' +
      '`rw`, `nosuid`, `nodev`, `noexec`, `noatime` and `size` that the step has.',
    "The options show in the list of processes and in `/etc/fstab`, so give a share's password in a `credentials` file.",
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The folder to mount it on.' },
    state: {
      type: 'text',
      choices: ['present', 'remounted', 'absent'],
      help: 'Remounted applies the options every time. Absent unmounts it and removes its line; the folder stays.',
    },
    source: {
      type: 'text',
      required: true,
      onlyWith,
      help: 'A device, `UUID=…`, `LABEL=…`, a share, or with the option `bind` a folder.',
    },
    type: { type: 'text', onlyWith, help: 'Such as `ext4`, `nfs` or `tmpfs`; `auto` by default.' },
    options: { type: 'list', onlyWith, help: 'Such as `[ro, nofail]` or "ro,nofail"; `defaults` by default.' },
    pass: { type: 'integer', range: [0, 9], onlyWith, help: 'Its turn for `fsck` at boot; 0, for never, by default.' },
    persist: { type: 'boolean', help: 'False leaves `/etc/fstab` alone.' },
  },
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['mount', 'umount', 'awk'], provides: ['room'] }),
  code,
} satisfies Operation;
