import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Give Linux's kernel the parameters of a file, with `sysctl -p`, if it has another value for any.",
  fields: {
    file: { type: 'path', required: true, help: 'Such as `/etc/sysctl.conf`.' },
    ignore_unknown: { type: 'boolean', help: 'Pass over the parameters that the kernel does not have.' },
  },
  shortForm: 'file',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['sysctl', 'awk'] }),
  code,
} satisfies Operation;
