import type { PrintAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import type { ActionResult, Prepare } from '../engine/action-context.ts';

export const prepare: Prepare<PrintAction> = (action, context) => {
  const text = context.text(action.text);
  const print = async (): Promise<ActionResult> => {
    await context.output(action.stderr ? 'stderr' : 'stdout', bytesOf(text.endsWith('\n') ? text : `${text}\n`));
    return {};
  };
  return { preview: text, perform: print, check: print };
};
