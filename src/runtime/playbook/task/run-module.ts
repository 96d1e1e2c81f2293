// A module's work for one item: its options, its attempts, and what the playbook makes of each.

import { toNative } from '../../../jinja/values/native.ts';
import { entryNamed } from '../../../playbook/data.ts';
import type { ModuleOptions, ModuleResult, PlayModule } from '../../../playbook/modules/definition.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import { toJson } from '../../../values/json.ts';
import { actingHost, type Frame } from '../../engine/frame.ts';
import { pause, startTimer, withAbort } from '../../engine/steps/signals.ts';
import { type TaskKeywords, Unsupported } from '../basics/keywords.ts';
import { environmentOf, loginOf, sudoUserOf, withSystemTools } from './acting.ts';
import { frameForTask, noteChange } from './history-notes.ts';
import { keywordsOf, type TaskItem } from './item.ts';
import { type ModuleSetting, TaskHost } from './module-host.ts';
import { completed, dictOf, endOfError, type ItemEnd } from './results.ts';
import { steadyOptions, unlessDoneEarlier } from './task-journal.ts';
import { defaultsOf, fillOptions } from './task-options.ts';

const USUAL_RETRIES = 3;
const USUAL_DELAY_SECONDS = 5;

type RunnableModule = PlayModule & Required<Pick<PlayModule, 'run'>>;

interface ModuleCall {
  item: TaskItem;
  module: RunnableModule;
  options: ModuleOptions;
  setting: ModuleSetting;
}

export async function runModule(item: TaskItem): Promise<ItemEnd> {
  const { node, place, keywords, values, progress } = item;
  const { variables } = place.batch.whole;
  const module = moduleNamed(node.part.module);
  if (!module?.run) throw new Unsupported(`scc lacks the module \`${node.part.module}\``);
  const delegate = keywords.text('delegate_to');
  progress.ref.delegate = delegate;
  const options = optionsOf(item, module);
  const owners = delegate && keywords.flag('delegate_facts') ? [delegate] : item.sharers.map(({ name }) => name);
  const store = variables.storeOf(owners, item.discretion.hasNoLog);
  const setting = settingOf(item, module, { store, delegate, values });
  const call = { item, module: { ...module, run: module.run }, options, setting };

  const end = module.isLocal
    ? await makeAttempts({ ...call, options: steadyOptions(item, options) })
    : await unlessDoneEarlier(item, options, () => makeAttempts(call));
  const facts = end.result.ansible_facts;
  if (facts && !end.fault && !module.isLocal) store.addFacts(facts);
  return end;
}

function optionsOf({ node, keywords, values, place }: TaskItem, module: PlayModule): ModuleOptions {
  const options = fillOptions(node.part, module, keywords, values);
  // A password of `!`, `*` or `x` stands for none, and to mask it would spoil all later output.
  for (const [name, value] of options.all)
    if (module.options[name]?.isSecret && !/^(?:!+\*?|[*x])$/.test(options.text(name) ?? ''))
      place.frame.run.addSecret(toNative(value));
  return options;
}

function settingOf(
  item: TaskItem,
  module: PlayModule,
  known: Pick<ModuleSetting, 'store' | 'delegate'> & Pick<TaskItem, 'values'>,
): ModuleSetting {
  const { node, place, keywords, discretion, progress } = item;
  const { whole } = place.batch;
  const { values, delegate } = known;
  const actsOnHost = !module.isLocal;
  const user = actsOnHost ? sudoUserOf(keywords, values, delegate) : undefined;
  const host = actsOnHost ? whole.connections.get(loginOf(keywords, values, delegate)) : undefined;
  const env = actsOnHost ? environmentOf(keywords, node.part.module === 'setup') : {};
  return {
    ...known,
    written: (name) => entryNamed(node.part.options, name)?.data,
    defaultsOf: (other) => defaultsOf(other, keywords),
    progress,
    discretion,
    beforeActing: item.beforeActing,
    // An account needs no right to sudo to be itself.
    sudo: host?.target.transport !== 'local' && user === host?.target.username ? undefined : user,
    frame: host ? frameForTask(host, delegate ?? item.host.name, place) : place.frame,
    env: isCommand(item, module) ? env : withSystemTools(env),
    isCheck: isChecked(item, module),
    showsDiffs: !module.hidesDiff && (keywords.flag('diff') ?? whole.run.options.diff === true),
    outputFolder: whole.folder.output,
  };
}

const isCommand = ({ node }: TaskItem, { runsCode }: PlayModule): boolean =>
  runsCode === true && node.part.module !== 'reboot';

/** `changed_when: false` on a command is the author's word that it only looks, as `read_only` is in a scenario. */
function isChecked(item: TaskItem, module: PlayModule): boolean {
  const { node, place, keywords, progress } = item;
  const { run } = place.frame;
  const isCheck = keywords.flag('check_mode') ?? !run.performer.makesChanges;
  if (isCheck || !run.options.onlyLooks) return isCheck;
  if (isCommand(item, module) && entryNamed(node.part.keywords, 'changed_when')?.data === false) return false;
  run.log('warn', `a read-only tool only checks "${progress.ref.label}", in spite of its \`check_mode\``, progress.ref);
  return true;
}

async function makeAttempts(call: ModuleCall): Promise<ItemEnd> {
  const { item, setting } = call;
  const { own } = item.keywords;
  const { run, signal } = setting.frame;
  item.progress.start(item.discretion.isSecret ? undefined : detailOf(call.options));
  const repeats = own.hasCondition('until');
  const retries = repeats ? Math.max(0, own.number('retries') ?? USUAL_RETRIES) : 0;
  for (let attempt = 1; ; attempt++) {
    const end = await makeAttempt(call, retries > 0 ? attempt : undefined);
    if (retries === 0 || end.isFinal || end.result.skipped || afterResult(item, end.result).holds('until')) return end;
    // What it waits for may be the very change that the check has left unmade.
    if (setting.isCheck && actingHost(setting.frame).hasPendingChange) return unforeseeable(call, '`until` is false');
    const message = `\`until\` is still false after ${attempt} attempts${end.fault ? `: ${end.fault.message}` : ''}`;
    if (attempt > retries)
      return { result: { ...end.result, attempts: retries, failed: true }, fault: { ...end.fault, message } };
    const delayMs = Math.max(0, own.number('delay') ?? USUAL_DELAY_SECONDS) * 1000;
    const error = item.discretion.fault(end.fault ?? { message: '`until` is false' }, {});
    void run.emit({ type: 'retry', step: item.progress.ref, attempt, attempts: retries + 1, delayMs, error });
    await pause(delayMs, signal);
    signal.throwIfAborted();
  }
}

/** Only a command's is worth showing, and another module's may be a whole file. */
const detailOf = (options: ModuleOptions): string | undefined => options.text('_raw_params') ?? options.text('cmd');

async function makeAttempt(call: ModuleCall, attempts: number | undefined): Promise<ItemEnd> {
  const { item, module, options, setting } = call;
  const { run } = setting.frame;
  let host: TaskHost | undefined;
  let end: ItemEnd;
  try {
    const result = await withinTimeLimit(item.keywords, setting.frame, (frame) => {
      host = new TaskHost({ ...setting, frame });
      return module.run(options, host);
    });
    end = { result };
  } catch (error) {
    const isForeseen = error instanceof Missing && setting.isCheck && actingHost(setting.frame).hasPendingChange;
    if (isForeseen) return unforeseeable(call, error.message);
    end = endOfError(error);
    if (end.fault) end.fault.stderr = host?.stderr;
  }
  const changes = host?.changes ?? [];
  if (!end.isFinal) end = judged(item, { ...end, result: { ...completed(end.result, changes.length > 0), attempts } });
  const { changed, skipped } = end.result;
  if (changed) item.progress.changes.push(...(changes.length > 0 ? changes : [item.progress.ref.label]));
  if (!item.discretion.isSecret)
    run.log('debug', `result: ${toJson(run.masker.maskValue(end.result))}`, item.progress.ref);

  if (module.isLocal) return end;
  if (!setting.isCheck && changed) await noteChange(item, setting.frame, !module.runsCode && !host?.hasOwnChange);
  if (setting.isCheck && !run.performer.makesChanges && (changed || skipped || changes.length > 0))
    notePending(setting.frame);
  return end;
}

/** A check cannot tell more, for want of something that an earlier task would bring. */
function unforeseeable({ item }: ModuleCall, want: string): ItemEnd {
  const msg = `depends on an earlier change: ${item.discretion.shown(want)}`;
  item.progress.cannotForesee(msg);
  item.progress.changes.push(msg);
  return { result: { changed: true, failed: false, msg } };
}

function notePending(frame: Frame): void {
  frame.run.hasUnmadeChanges = true;
  actingHost(frame).hasPendingChange = true;
}

function withinTimeLimit<Result>(
  keywords: TaskKeywords,
  frame: Frame,
  work: (frame: Frame) => Promise<Result>,
): Promise<Result> {
  const limits = [keywords.number('timeout') ?? 0, keywords.own.number('async') ?? 0].filter((limit) => limit > 0);
  if (limits.length === 0) return work(frame);
  const seconds = Math.min(...limits);
  return withAbort(frame.signal, async (controller) => {
    const timer = startTimer(seconds * 1000, () => controller.abort(new RunError(`timed out after ${seconds} s`)));
    try {
      return await work({ ...frame, signal: controller.signal });
    } catch (error) {
      throw controller.signal.aborted ? controller.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  });
}

/** The task's own keywords, with this result in the variable of its `register`. */
function afterResult(item: TaskItem, result: ModuleResult): TaskKeywords {
  const name = item.keywords.own.text('register');
  const scope = name
    ? item.scope.withValues(new Map([[name, dictOf(result)]]), { isSecret: item.discretion.hasNoLog })
    : item.scope;
  return keywordsOf(item, scope.valuesOf(item.host.name)).own;
}

/** Lets `changed_when` and `failed_when` have their say. */
function judged(item: TaskItem, end: ItemEnd): ItemEnd {
  const result = { ...end.result };
  const has = (key: string): boolean => !result.skipped && item.keywords.own.hasCondition(key);
  try {
    if (has('changed_when')) result.changed = afterResult(item, result).holds('changed_when');
    if (has('failed_when')) {
      result.failed = afterResult(item, result).holds('failed_when');
      result.failed_when_result = result.failed;
    }
  } catch (error) {
    return { ...endOfError(error), result: { ...result, failed: true } };
  }
  if (!result.failed) return { result };
  const message = end.result.failed ? `${result.msg || 'the task failed'}` : '`failed_when` is true';
  return { result, fault: end.fault ?? { message } };
}
