import type { Expr, HandlerMoment } from '../../../../program/index.ts';
import { accountOfOrphans } from '../../../../program/orphans.ts';
import type { StepHolder, StoredStep } from '../../../../program/procedures.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import type { Parts } from './parts.ts';

const MOMENTS: HandlerMoment[] = ['flush', 'end', 'close'];

const handlersAt = ({ handlers = [] }: StepHolder, moment: HandlerMoment): StoredStep[] =>
  handlers.filter(({ handles }) => handles?.at === moment);

/** The commands that go around the attempts of a step or an entry point, and around a host's turn or the run. */
export function handlerSettings(
  owner: StepHolder & Pick<StoredStep, 'notify' | 'applied' | 'changedWhen'>,
  { keepsRecords = false, looksForOrphans = false } = {},
): {
  around: string;
  closing: string;
} {
  const then = (moment: HandlerMoment): string =>
    handlersAt(owner, moment).length > 0 ? `then_handlers ${moment}` : '';
  const applying = keepsRecords ? 'watch_key apply_once' : 'apply_once';
  const account = looksForOrphans && accountOfOrphans(owner);
  const notifying = owner.notify ? 'notifying' : account && `then_find_orphans ${account}`;
  const around = [then('flush'), then('end'), notifying, owner.applied && applying];
  return { around: around.filter(Boolean).join(' '), closing: then('close') };
}

/** `define` writes a step's function, and gives its name. */
export function handlerParts(owner: StepHolder, code: Code, define: (step: StoredStep) => string): Parts {
  const offer = (handler: StoredStep): void => {
    const { name = '', keptBy = [] } = handler.handles ?? {};
    code.line(['handler', quote(name), define(handler), handler.id, ...keptBy].join(' '));
  };
  return Object.fromEntries(
    MOMENTS.map((moment) => {
      const handlers = handlersAt(owner, moment);
      return [`handlers_${moment}`, handlers.length > 0 ? () => handlers.forEach(offer) : undefined];
    }),
  );
}

export function recordParts({ notify, applied }: StoredStep, code: Code): Parts {
  const setUser = (variable: string, sudo: true | Expr | undefined): void => {
    if (sudo === true) code.line(`${variable}=root`);
    else if (sudo) code.run(`sudo_user ${code.text(sudo)} && ${variable}=$_r`);
  };
  return {
    notify:
      notify &&
      (() => {
        code.line(`_notified=${quote(notify.handlers.join('\n'))}`);
        setUser('_notify_user', notify.sudo);
      }),
    applied:
      applied &&
      (() => {
        code.line(`_key=${code.text(applied.key)}`);
        setUser('_key_user', applied.sudo);
      }),
  };
}
