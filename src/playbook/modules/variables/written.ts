import { str } from '../../../jinja/values/print.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import type { PlayData } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../definition.ts';

const asData = (value: JinjaValue): PlayData => (Array.isArray(value) ? value.map(asData) : { unsafe: str(value) });

/** An option that is evaluated. It is taken as the playbook has it, so that no text from a host can be part of it. */
export function writtenExpression(name: string, options: ModuleOptions, host: ModuleHost): PlayData {
  const [written, filled = null] = [host.written(name), options.all.get(name)];
  const isComputed = written === undefined || (typeof written === 'string' && Array.isArray(filled));
  if (!isComputed) return written;
  if (host.values.hasReadUntrusted)
    throw new RunError(
      `\`${name}\` is computed in a task that reads text from a host or a lookup, so it is not evaluated`,
      'write the expression out, without {{ }}',
    );
  return asData(filled);
}
