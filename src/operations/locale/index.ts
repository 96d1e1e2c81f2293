import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Generate or remove a locale, with Debian's `/etc/locale.gen` and `locale-gen`.",
  fields: {
    name: { type: 'text', required: true, help: 'As `/etc/locale.gen` spells it, such as `en_GB.UTF-8`.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['locale-gen'] }),
  code,
} satisfies Operation;
