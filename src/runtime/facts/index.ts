// An expression cannot wait for a host, so the engine has the facts gathered before it works one out. A host that
// cannot be asked fails only the expression that does read a fact.

import code from '#host/facts/gather.sh';
import { CHANGING_FACTS, DEPLOYED_FACTS, FACT_NAMES, type FactName } from '../../program/facts.ts';
import { factsReadIn } from '../../program/facts-read.ts';
import type { Action, Expr } from '../../program/index.ts';
import { isExpr, runsOnHost } from '../../program/walk.ts';
import { UnknownValue } from '../../values/context.ts';
import type { Table, Value } from '../../values/value.ts';
import { actingHost, type FactHooks, type Frame } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { askHost } from '../hosts/ask-host.ts';
import { readFacts } from './rows.ts';

interface HostFacts {
  values: Table;
  /** Those that have not been read since the host last changed. */
  outdated: Set<FactName>;
  /** The latest request. Steps that run side by side wait for one another's. */
  request: Promise<void>;
  failure?: unknown;
}

/** Under `delegate` too, `facts` are the current host's. */
const hostOf = ({ host, run }: Frame): RunHost => host ?? run.inventory.defaultHost;

const canAsk = (frame: Frame): boolean => frame.run.performer.contactsMachines && !hostOf(frame).isUnknown;

export class Facts implements FactHooks {
  readonly #hosts = new Map<RunHost, HostFacts>();

  /** `names` are all that the program reads. */
  constructor(private readonly names: FactName[]) {}

  async gatherFor(reader: object | undefined, frame: Frame): Promise<void> {
    const wanted = factsReadIn(ownExpressions(reader));
    if (wanted.length === 0 || !canAsk(frame)) return;
    const facts = this.#factsOf(hostOf(frame));
    facts.request = facts.request.then(async () => {
      if (wanted.some((name) => facts.outdated.has(name))) await this.#ask(wanted, facts, frame);
    });
    await facts.request;
  }

  read(name: string, frame: Frame): Value {
    const { values, failure } = this.#factsOf(hostOf(frame));
    const isPending = hostOf(frame).hasPendingChange && DEPLOYED_FACTS.some((fact) => fact === name);
    if (!canAsk(frame) || isPending || (failure && frame.replayed)) throw new UnknownValue(`facts.${name}`);
    if (failure) throw failure;
    return Object.hasOwn(values, name) ? values[name] : undefined;
  }

  readAll(frame: Frame): Table {
    const entries = FACT_NAMES.map((name) => [name, this.read(name, frame)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  noteAction(action: Action, hasChanged: boolean, frame: Frame): void {
    if (!runsOnHost(action) || !frame.run.performer.makesChanges) return;
    const { outdated } = this.#factsOf(actingHost(frame));
    const mayHaveChanged = 'command' in action && !action.readOnly;
    for (const name of this.names)
      if (hasChanged || (mayHaveChanged && CHANGING_FACTS.includes(name))) outdated.add(name);
  }

  forget(): void {
    for (const { outdated } of this.#hosts.values()) for (const name of this.names) outdated.add(name);
  }

  /** The first request asks for all that the program reads, so that most runs need only one. */
  async #ask(wanted: FactName[], facts: HostFacts, frame: Frame): Promise<void> {
    const isFirst = Object.keys(facts.values).length === 0;
    const names = [...facts.outdated].filter((name) => isFirst || wanted.includes(name));
    // Before the request, so that a change which is made meanwhile is not forgotten.
    for (const name of names) facts.outdated.delete(name);
    try {
      const { machine } = hostOf(frame);
      await frame.run.lock?.(machine);
      const job = { values: { __scc_facts: names.join(' ') }, signal: frame.signal };
      const told = readFacts(await askHost(machine, { name: 'facts', code }, job));
      for (const name of names) facts.values[name] = told[name];
      facts.failure = undefined;
    } catch (error) {
      for (const name of names) facts.outdated.add(name);
      facts.failure = error;
    }
  }

  #factsOf(host: RunHost): HostFacts {
    const facts = this.#hosts.get(host) ?? { values: {}, outdated: new Set(this.names), request: Promise.resolve() };
    this.#hosts.set(host, facts);
    return facts;
  }
}

/** The steps inside gather for themselves, perhaps on other hosts. */
function ownExpressions(part: unknown, isInside = false): Expr[] {
  if (typeof part !== 'object' || part === null || (isInside && 'id' in part && 'body' in part)) return [];
  return isExpr(part) ? [part] : Object.values(part).flatMap((child) => ownExpressions(child, true));
}
