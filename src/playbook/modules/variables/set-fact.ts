import { toNative } from '../../../jinja/values/native.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { PlayModule } from '../definition.ts';

/** Since `set_fact: ready=yes` gives text, Ansible takes these four words for booleans. */
const withBoolean = (value: JinjaValue): JinjaValue =>
  typeof value === 'string' && /^(?:true|false|yes|no)$/i.test(value) ? /^[ty]/i.test(value) : value;

export const setFact: PlayModule = {
  isLocal: true,
  takesAnyOption: true,
  options: { cacheable: { type: 'boolean', default: false } },
  differs: '`cacheable` makes it a fact for this run only.',
  async run(options, { values, store }) {
    const given = [...options.all].filter(([name]) => name !== 'cacheable');
    if (given.length === 0) throw new RunError('`set_fact` needs at least one variable');
    const facts: Table = {};
    const named = given.map(([name, value]): [string, JinjaValue] => {
      if (!/^[A-Za-z_]\w*$/.test(name))
        throw new RunError(
          `${name} cannot be the name of a variable`,
          'use letters, digits and _, with no digit first',
        );
      return [name, withBoolean(value)];
    });
    for (const [name, value] of named) {
      store.setWorkedOut(name, value, {
        isUntrusted: values.hasReadUntrusted,
        isFact: options.flag('cacheable') ?? false,
      });
      facts[name] = toNative(value);
    }
    return { ansible_facts: facts };
  },
};
