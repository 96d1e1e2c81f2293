import { str } from '../../../jinja/values/print.ts';
import type { PlayModule } from '../definition.ts';
import { shownText } from './shown.ts';
import { writtenExpression } from './written.ts';

export const assert: PlayModule = {
  isLocal: true,
  options: {
    that: { type: 'raw', isRequired: true },
    fail_msg: { type: 'raw', aliases: ['msg'] },
    success_msg: { type: 'raw' },
    quiet: { type: 'boolean', default: false },
  },
  async run(options, host) {
    const { values } = host;
    const messageOf = (name: string, usual: string): string => shownText(options.all.get(name) ?? usual, values);
    const conditions = [writtenExpression('that', options, host)].flat();
    const broken = conditions.findIndex((condition) => !values.holds(condition));
    if (broken >= 0) {
      const assertion = str(values.masked([options.all.get('that')].flat()[broken] ?? null));
      host.print(`this does not hold: ${assertion}`);
      return { failed: true, assertion, evaluated_to: false, msg: messageOf('fail_msg', 'Assertion failed') };
    }
    const msg = messageOf('success_msg', 'All assertions passed');
    if (options.all.has('success_msg') && !options.flag('quiet')) host.print(msg);
    return { msg };
  },
};
