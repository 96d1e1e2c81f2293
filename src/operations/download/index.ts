import receiveFile from '#host/files/receive-file.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Have the host fetch a URL into a file.',
  details: [
    'With `sha256`, a file that has that digest is not fetched again, and one that arrives with another fails the step. ' +
      'Without it every run fetches the URL and compares, and so does a check if the file is there.',
    "It uses curl or else wget, follows redirects, and replaces the file only once all has come. BusyBox's wget shows " +
      'the URL in the list of processes, and on some hosts checks no certificate.',
  ],
  fields: {
    url: { type: 'text', required: true, help: 'http, https, ftp, or file for a path on the host.' },
    destination: {
      type: 'path',
      required: true,
      help: "The file on the host. In a folder, or after a /, it gets the URL's last name.",
    },
    sha256: { type: 'text', help: 'The digest that it must have, in hexadecimal.' },
    headers: { type: 'list', help: 'Such as "Authorization: Bearer {token}". They need curl.' },
    timeout: {
      type: 'duration',
      help: 'By default an hour. To curl it limits the whole transfer, and to GNU wget each pause.',
    },
    mode: { type: 'mode', help: 'Permissions in octal, such as "0755".' },
    owner: { type: 'owner', help: 'user, user:group or :group.' },
  },
  result: {
    path: { type: 'string', help: 'The file.' },
  },
  traits: { reportsChanges: true },
  forecast: ({ url = '', headers }) => ({
    programs: [
      ...(/^(http|ftp)/i.test(url) ? [headers ? 'curl' : 'curl|wget'] : []),
      'sha256sum|shasum|sha256|openssl',
    ],
  }),
  scripts: { receive_script: receiveFile },
  code,
} satisfies Operation;
