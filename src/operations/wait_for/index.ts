import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Wait until a port, a path or a URL answers, as the host sees it. It changes nothing.',
  details: [
    'A port needs bash, `nc` or `curl` on the host, and a URL `curl` or `wget`. A check that has left a change unmade ' +
      'looks only once.',
  ],
  fields: {
    port: { type: 'integer', range: [1, 65_535], help: 'A TCP port that must take a connection.' },
    path: { type: 'path', help: 'A path that must exist.' },
    url: { type: 'text', help: 'An HTTP or HTTPS address that must answer with success, after any redirects.' },
    host: { type: 'text', help: 'Where the port is; `localhost` by default.' },
    contains: { type: 'text', help: "A text that the file or the URL's answer must hold." },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Absent waits until it no longer answers.' },
    timeout: { type: 'duration', help: 'How long to wait before the step fails; 60 seconds by default.' },
  },
  needsOneOf: ['port', 'path', 'url'],
  result: {},
  traits: {},
  forecast: ({ port, url, host }) => ({
    programs: port ? ['bash|curl|nc'] : url ? ['curl|wget'] : [],
    awaitsHost: host !== undefined,
  }),
  code,
} satisfies Operation;
