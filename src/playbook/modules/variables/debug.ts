import { toNative } from '../../../jinja/values/native.ts';
import { str } from '../../../jinja/values/print.ts';
import { Undefined } from '../../../jinja/values/value.ts';
import { RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { PlayModule } from '../definition.ts';
import { shownText } from './shown.ts';
import { writtenExpression } from './written.ts';

export const debug: PlayModule = {
  isLocal: true,
  options: { msg: { type: 'raw' }, var: { type: 'raw' }, verbosity: { type: 'integer', default: 0n } },
  differs: 'A secret is shown as `***`. One with a `verbosity` is always skipped.',
  async run(options, host): Promise<Table> {
    const { values } = host;
    if (options.number('verbosity')) return { skipped: true, skipped_reason: 'Verbosity threshold not met.' };
    if (!options.all.has('var')) {
      const message = options.all.get('msg') ?? (host.written('msg') === undefined ? 'Hello world!' : null);
      host.print(shownText(message, values));
      return { msg: toNative(message) };
    }
    if (options.all.has('msg')) throw new RunError('`debug` takes `msg` or `var`, and not both');
    const name = str(options.all.get('var') ?? null);
    const found = values.evaluate(writtenExpression('var', options, host));
    const value = found instanceof Undefined ? 'VARIABLE IS NOT DEFINED!' : found;
    host.print(`${name}: ${shownText(value, values)}`);
    return { [name]: toNative(value) };
  },
};
