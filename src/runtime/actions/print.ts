import type { PrintAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<PrintAction> = (action, context) => {
  const text = context.text(action.text);
  return {
    detail: context.frame.run.options.dryRun ? text : undefined,
    async perform() {
      await context.output(action.stderr ? 'stderr' : 'stdout', bytesOf(text.endsWith('\n') ? text : `${text}\n`));
      return {};
    },
  };
};
