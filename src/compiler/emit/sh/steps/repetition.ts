import type { HostFanOut, Loop, Retry } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { subject } from '../expressions/chain.ts';
import type { Code } from '../expressions/code.ts';
import { quote, slotOf } from '../words.ts';
import { conditionPart, declareVariables, type Parts, valuePart } from './parts.ts';

export const fanOutParts = ({ selector, batch, maxFailures, maxParallel }: HostFanOut, code: Code): Parts => ({
  hosts: valuePart(selector, code),
  batch: valuePart(batch, code),
  max_failures: valuePart(maxFailures, code),
  hosts_parallel: valuePart(maxParallel, code),
});

export const loopParts = (loop: Loop, code: Code): Parts => ({
  items: () => emitItems(loop, code),
  until: conditionPart(loop.until, code),
  loop_parallel: valuePart(loop.maxParallel, code),
});

function emitItems(loop: Loop, code: Code): void {
  const names = loop.over === 'items' ? loop.as : loop.axes.map(({ name }) => name);
  code.line(`_loop_names=${quote(names.map(slotOf).join(' '))}`);
  declareVariables(loop.variables ?? [], code);
  if (loop.over === 'items') {
    code.result(loop.items);
    code.run('over_items', subject(loop.items));
  } else {
    const axes = code.chain((chain) =>
      chain.add('over_matrix', ...loop.axes.flatMap(({ name, value }) => [quote(name), chain.value(value, 'as_list')])),
    );
    code.run(axes);
  }
}

export const retryParts = ({ until, ...retry }: Omit<Retry, 'onRetry'>, code: Code): Parts => ({
  attempts: valuePart(retry.attempts, code),
  delay: valuePart(retry.delay, code),
  backoff: valuePart(retry.backoff, code),
  max_delay: valuePart(retry.maxDelay, code),
  jitter: valuePart(retry.jitter, code),
  retry_when: conditionPart(retry.when, code),
  retry_until: conditionPart(until, code),
  unmet: until && (() => code.line(`fail ${quote(`\`${describe(until)}\` is still false`)}`)),
});
