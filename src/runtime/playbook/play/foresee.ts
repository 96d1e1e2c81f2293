// Refuses a host before its first change, if its facts and variables show that it would reach something that scc lacks.

import { str } from '../../../jinja/values/print.ts';
import { tasksOf } from '../../../playbook/all-tasks.ts';
import { entryNamed, fixedText } from '../../../playbook/data.ts';
import type { OutlineNode, PlayOutline } from '../../../playbook/outline.ts';
import type { HostValues } from '../../../playbook/variables/index.ts';
import type { PlayData } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import { dropOut } from '../basics/failures.ts';
import { placeInside } from '../basics/places.ts';
import { progressOf } from '../basics/sections.ts';
import type { PlaybookRun, PlayHost, TaskNode, TaskPlace } from '../basics/state.ts';
import { headingOf, keywordsOf, scopeOf, type TaskIteration } from '../task/item.ts';
import { iterationsOf, loopOf } from '../task/loop.ts';
import { enterInclusion, findInclusion, isInclude } from './inclusion.ts';
import { addHandlersOfPlay, hostsOfPlay, playKeywords, startOfBatch } from './play-start.ts';
import { SettledNames } from './settled-names.ts';
import { hasSelected } from './walk.ts';

/** Only this deep does it follow includes, of which one may include itself. */
const DEEPEST = 10;

interface PlacedTask {
  node: TaskNode;
  place: TaskPlace;
}

/** `plays` are the one that the hosts are in, and those after it. */
export async function refuseWhatLacks(plays: PlayOutline[], hosts: PlayHost[], start: TaskPlace): Promise<void> {
  const { batch, frame, scope } = start;
  if (!tasksOf(batch.whole.playbook).some(({ lacks }) => lacks)) return;
  for (const host of hosts) {
    const hasFacts = scope.valuesOf(host.name).variable('module_setup') !== undefined;
    const found = await new Foresight(host, new SettledNames(batch.whole.playbook, hasFacts)).inPlays(
      plays,
      batch.whole,
    );
    const lacks = found?.node.part.lacks;
    if (!found || !lacks) continue;
    const heading = headingOf({ ...found, host });
    const progress = progressOf(batch.whole, heading, { ...frame, prefix: host.name }, `@${host.name}`);
    progress.ref.host = host.name;
    const message = `${lacks.message}; ${host.name} would reach this task, so it is refused now`;
    host.failure = { faults: [{ message, help: lacks.help, step: progress.ref }], isFinal: true };
    progress.finish({ status: 'failed', faults: host.failure.faults });
    host.counts.failed++;
    dropOut(host, batch);
  }
}

/** Goes through the plays as one host would, without running anything. */
class Foresight {
  /** A `meta` task may have ended the play by now. */
  #mayHaveEnded = false;

  constructor(
    private readonly host: PlayHost,
    private readonly names: SettledNames,
  ) {}

  /** The first task that lacks something and is sure to be reached. */
  async inPlays(plays: PlayOutline[], whole: PlaybookRun): Promise<PlacedTask | undefined> {
    try {
      for (const outline of plays) {
        const { part, preTasks, roles, tasks, postTasks } = outline;
        if (entryNamed(part.keywords, 'vars_prompt')) this.names.unsettle(undefined);
        const all = hostsOfPlay(await playKeywords(part, whole), whole);
        if (!all.includes(this.host.name)) continue;
        const place = await startOfBatch(outline, whole, { all, hosts: [], number: 0 });
        await addHandlersOfPlay(outline, place);
        this.#mayHaveEnded = false;
        const found = await this.#inNodes([...preTasks, ...roles, ...tasks, ...postTasks], place, true);
        if (found) return found;
      }
    } catch (error) {
      // The run will come to the same fault, or will have mended it by then.
      if (!(error instanceof RunError)) throw error;
    }
    return undefined;
  }

  async #inNodes(nodes: OutlineNode[], place: TaskPlace, isSure: boolean): Promise<PlacedTask | undefined> {
    for (const node of nodes) {
      if (!(await hasSelected(node, place))) continue;
      const found = await (node.is === 'task'
        ? this.#inTask({ node, place }, isSure)
        : this.#inParent(node, place, isSure));
      if (found) return found;
    }
    return undefined;
  }

  async #inParent(
    node: Exclude<OutlineNode, TaskNode>,
    outer: TaskPlace,
    isSure: boolean,
  ): Promise<PlacedTask | undefined> {
    const place = await placeInside(node, outer);
    const found = await this.#inNodes(node.children, place, isSure);
    if (found || node.is !== 'block') return found;
    return (await this.#inNodes(node.rescue, place, false)) ?? this.#inNodes(node.always, place, isSure);
  }

  async #inTask(task: PlacedTask, isSure: boolean): Promise<PlacedTask | undefined> {
    const { part } = task.node;
    if (!part.lacks && !isInclude(task.node) && part.module !== 'meta' && part.module !== 'include_vars')
      return undefined;
    const iterations = this.#iterationsOf(task);
    if (!iterations && (part.module === 'include_vars' || isInclude(task.node))) this.names.unsettle(undefined);
    for (const iteration of iterations ?? []) {
      const runs = this.#holds(task, iteration);
      if (runs === false) continue;
      const isReached = isSure && runs === true && !this.#mayHaveEnded;
      if (part.lacks && isReached) return task;
      if (part.module === 'meta')
        this.#mayHaveEnded ||= !/^(flush|noop|reset|clear)/.test(fixedText(part.options[0]) ?? '');
      else if (part.module === 'include_vars') this.names.unsettle(this.#namesIncluded(task, iteration));
      else if (!part.lacks) {
        const found = await this.#inInclusion(task, iteration, isReached);
        if (found) return found;
      }
    }
    return undefined;
  }

  async #inInclusion(
    task: PlacedTask,
    iteration: TaskIteration | undefined,
    isSure: boolean,
  ): Promise<PlacedTask | undefined> {
    const { node, place } = task;
    const written = node.part.options.map(({ data }) => data);
    const inclusion = this.#foretell(task, iteration, written, (values) =>
      findInclusion(node, place, keywordsOf(task, values), values),
    );
    if (!inclusion || place.depth >= DEEPEST) return void this.names.unsettle(undefined);
    const entered = await enterInclusion(node, inclusion, iteration, place);
    return this.#inNodes('nodes' in entered ? entered.nodes : entered.role.children, entered.place, isSure);
  }

  /** Without a loop there is one, which is undefined. */
  #iterationsOf(task: PlacedTask): (TaskIteration | undefined)[] | undefined {
    const { part } = task.node;
    const loop = loopOf(part);
    if (!loop) return [undefined];
    if (!/^(loop|with_(items|list|dict|first_found))$/.test(loop.key)) return undefined;
    const found = this.#foretell(task, undefined, [loop.data], (values) => iterationsOf(part, loop, values));
    return found?.map((variables, index) => ({ index, variables, isUntrusted: true }));
  }

  /** One condition that is sure to be false is enough. */
  #holds(task: PlacedTask, iteration: TaskIteration | undefined): boolean | undefined {
    const layers = [...task.place.around, task.node.part.keywords];
    const conditions = layers.flatMap((layer) => entryNamed(layer, 'when')?.data ?? []);
    const verdicts = conditions.map((condition) =>
      this.#foretell(task, iteration, [condition], (values) => values.holds(condition)),
    );
    return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
  }

  #namesIncluded(task: PlacedTask, iteration: TaskIteration | undefined): string[] | undefined {
    const { options } = task.node.part;
    const holder = entryNamed(options, 'name');
    const file = holder ?? entryNamed(options, 'file') ?? entryNamed(options, '_raw_params');
    if (!file) return undefined;
    return this.#foretell(task, iteration, [file.data], (values) => {
      const name = str(values.fill(file.data) ?? '');
      if (holder) return [name];
      const path = values.findFile('vars', name);
      return path === undefined
        ? undefined
        : [...task.place.batch.whole.variables.storeOf([]).readVariables(path).keys()];
    });
  }

  #foretell<Result>(
    task: PlacedTask,
    iteration: TaskIteration | undefined,
    written: PlayData[],
    work: (values: HostValues) => Result,
  ): Result | undefined {
    const values = scopeOf(task)
      .withValues(iteration?.variables ?? new Map())
      .valuesOf(this.host.name);
    return this.names.foretell(written, values, () => work(values));
  }
}
