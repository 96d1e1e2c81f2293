import type { Entry, Step } from '../../../program/index.ts';
import { traitsOf } from '../../../program/traits.ts';
import { isAction } from '../../../program/walk.ts';
import { UsageError } from '../../../values/errors.ts';
import type { Run } from '../../engine/frame.ts';
import { capturedBy } from '../../engine/steps/outputs.ts';
import { derivedNames, flowsOf, namesIn, recordNames, withoutSteps } from '../flows.ts';
import type { Header } from '../records.ts';
import { FIELDS } from '../withhold.ts';
import { describeStep } from './from.ts';
import type { History } from './history.ts';
import { allInputs, givenNow } from './inputs.ts';
import { splitKey } from './keys.ts';

/** A value that a step gave, or would have, and that this run does not have. */
interface LostValue {
  name: string;
  step: Step;
  keySuffix: string;
  isSecret: boolean;
}

const giveAgain = (name: string): string => `give it again, with SCC_VAR_${name.toUpperCase()} or --var-file`;

export const namesMadeBy = (step: Step): string[] =>
  (traitsOf(step.body).setsVariables ?? capturedBy(step)).map(({ name }) => name);

/** Secret inputs that the earlier run was given. A default or a command must not quietly stand in for one. */
export function missingSecrets({ given, inputs }: Header, entry: Entry, run: Run): UsageError[] {
  return allInputs(entry, run)
    .filter((input) => given.includes(input.name) && !Object.hasOwn(inputs, input.name) && !givenNow(input, run))
    .filter((input) => !run.ask || input.default || input.command || input.optional)
    .map(({ name, written }) => new UsageError(`input ${written} is secret, so it was not stored`, giveAgain(name)));
}

/** A provider's hosts were given back when the run ended, or are in a state that nobody knows. */
export function lostHosts(history: History): UsageError[] {
  return [...history.ended.values()].flatMap(({ key, status }) => {
    const step = history.steps.get(splitKey(key).id);
    if (step?.body.action !== 'checkout' || status !== 'ok') return [];
    const message = `the hosts that ${step.body.provider} gave in step ${describeStep(step)} belonged to the earlier run`;
    return [new UsageError(message, `add --from ${step.id} to check out new ones; release any that it still holds`)];
  });
}

/** Why the steps that are left cannot run, and the keys of the secret prompts that they need to be asked again. */
export function unmetNeeds(history: History, entry: Entry, run: Run): { faults: UsageError[]; askAgain: Set<string> } {
  const faults = new Map<string, UsageError>();
  const askAgain = new Set<string>();
  const losses = [...withheldValues(history), ...unmadeValues(history)];
  const readerOf = losses.length > 0 ? readerFinder(history, entry, run) : undefined;
  for (const loss of losses) {
    const { name, step, keySuffix, isSecret } = loss;
    const reader = faults.has(step.id) ? undefined : readerOf?.(loss);
    if (!reader) continue;
    const prompt = isSecret && step.body.action === 'prompt' ? step.body.input : undefined;
    if (prompt && (run.ask || prompt.default || prompt.optional || givenNow(prompt, run))) {
      askAgain.add(step.id + keySuffix);
      continue;
    }
    const why = isSecret ? 'it is secret, or made from a secret, so it was not stored' : 'that step never finished';
    const help = prompt ? giveAgain(prompt.name) : `add --from ${step.id} to run that step and those after it`;
    faults.set(step.id, new UsageError(`${reader} needs ${name} from step ${describeStep(step)}, but ${why}`, help));
  }
  return { faults: [...faults.values()], askAgain };
}

function withheldValues(history: History): LostValue[] {
  return [...history.ended.values()].flatMap(({ key, status, withheld = [] }) => {
    const { id, keySuffix } = splitKey(key);
    const step = history.steps.get(id);
    if (!step || withheld.length === 0 || history.wasRetried(key)) return [];
    if (status === 'failed' && history.replayedAround(id, keySuffix) !== 'done') return [];
    const names = [...withheld.filter((name) => name !== FIELDS), ...recordNames(step)];
    return names.map((name) => ({ name, step, keySuffix, isSecret: true }));
  });
}

/** Of the steps that `--from` bypasses. */
function unmadeValues(history: History): LostValue[] {
  const begun = new Map<string, string[]>();
  for (const { id, keySuffix } of [...history.cutOff, ...history.ended.keys()].map(splitKey))
    begun.set(id, [...(begun.get(id) ?? []), keySuffix]);
  return [...history.steps.values()].flatMap((step) =>
    (isAction(step.body) && !/on-fail|on-retry|handler|undo/.test(step.id) ? (begun.get(step.id) ?? ['']) : [])
      .filter(
        (keySuffix) =>
          history.ended.get(step.id + keySuffix)?.status !== 'ok' && !history.wasRetried(step.id + keySuffix),
      )
      .filter((keySuffix) => history.replayedAround(step.id, keySuffix) === 'bypassed')
      .flatMap((keySuffix) =>
        [...namesMadeBy(step), ...recordNames(step)].map((name) => ({ name, step, keySuffix, isSecret: false })),
      ),
  );
}

/** Gives the function that names a step which is still to run and reads a lost value, or something made from it. */
function readerFinder(history: History, entry: Entry, run: Run): (loss: LostValue) => string | undefined {
  const follow = derivedNames(flowsOf(run.program));
  const readers = [...history.steps.values()]
    .filter(({ id }) => !run.leftOut.has(id))
    .map((step) => {
      const { body, retry, handlers, undo, onFail, finally: last, else: other, ...own } = step;
      return { step, names: namesIn([own, withoutSteps(body), { ...retry, onRetry: [] }]) };
    });
  const returned = entry.body.action === 'sequence' ? namesIn([entry.body.returns]) : [];
  return ({ name, keySuffix }) => {
    const lost = follow([name]);
    const isLost = (read: string): boolean => lost.has(read) && read !== 'scc.result';
    // Every later command gets what `environ` set.
    const isLeft = (step: Step): boolean =>
      step.body.action === 'environ' || !history.replayedAround(step.id, keySuffix);
    const reader = readers.find(({ step, names }) => names.some(isLost) && isLeft(step));
    if (reader) return `step ${describeStep(reader.step)}`;
    return returned.some(isLost) ? '`returns`' : undefined;
  };
}
