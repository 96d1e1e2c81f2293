import { isEqual } from '../../jinja/values/compare.ts';
import { fromNative } from '../../jinja/values/native.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { PlayData } from '../../program/playbook.ts';
import type { Table } from '../../values/value.ts';
import { isPlayTable } from '../data.ts';
import type { TaskStore } from '../task-store.ts';
import { textsWithin } from '../templating/secrets.ts';
import type { WorkedVariable, WrittenVariable } from '../templating/variable.ts';
import type { HostVariables } from './host-state.ts';
import type { RunVariables } from './run.ts';

/** A value in which a host may have had a part. */
export function resultVariable({ parts }: RunVariables, value: JinjaValue, isSecret: boolean): WorkedVariable {
  return { value, isUntrusted: true, secrets: isSecret ? textsWithin(value) : parts.controller.secrets.within(value) };
}

function mergedData(older: PlayData | undefined, newer: PlayData): PlayData {
  if (!isPlayTable(older) || !isPlayTable(newer)) return newer;
  const pairs = new Map(older.pairs);
  for (const [key, item] of newer.pairs) pairs.set(key, mergedData(pairs.get(key), item));
  return { pairs: [...pairs] };
}

export class HostStore implements TaskStore {
  constructor(
    private readonly run: RunVariables,
    private readonly hosts: string[],
    /** The task has `no_log`. */
    private readonly isSecret: boolean,
  ) {}

  get #states(): HostVariables[] {
    return this.hosts.map((host) => this.run.stateOf(host));
  }

  set(name: string, value: JinjaValue, isSecret = this.isSecret): void {
    const variable = resultVariable(this.run, value, isSecret);
    for (const { assigned } of this.#states) assigned.set(name, variable);
  }

  setWorkedOut(
    name: string,
    value: JinjaValue,
    { isUntrusted, isFact }: { isUntrusted: boolean; isFact: boolean },
  ): void {
    const keptTexts = textsWithin(value).filter((text) => this.run.parts.controller.keptTexts.has(text));
    const variable = { ...resultVariable(this.run, value, this.isSecret), isUntrusted, keptTexts };
    for (const { assigned, facts } of this.#states) {
      assigned.set(name, variable);
      if (isFact) facts.set(name, variable);
    }
  }

  addFacts(gathered: Table): void {
    for (const [name, value] of Object.entries(gathered)) {
      const fact = resultVariable(this.run, fromNative(value), this.isSecret && !('module_setup' in gathered));
      for (const { facts } of this.#states) facts.set(name, fact);
    }
  }

  clearFacts(): void {
    for (const { facts } of this.#states) facts.clear();
  }

  mayReadFact(name: string): boolean {
    return this.run.parts.mayReadFact(name);
  }

  readVariables(path: string): Map<string, WrittenVariable> {
    return this.run.parts.files.read(path);
  }

  include(variables: Map<string, WrittenVariable>, { merges }: { merges: boolean }): void {
    for (const { included } of this.#states)
      for (const [name, { data, at, isSecret }] of variables) {
        const older = merges ? included.get(name) : undefined;
        included.set(name, {
          data: mergedData(older?.data, data),
          at,
          isSecret: isSecret || this.isSecret || older?.isSecret,
        });
      }
  }

  addHost(name: string, groups: string[], variables: Map<string, JinjaValue>, isUntrusted: boolean): boolean {
    const { inventory } = this.run.parts;
    this.run.hasUntrustedNames ||= isUntrusted;
    const changes = [!inventory.names.includes(name)];
    const host = inventory.host(name);
    for (const [key, value] of variables) {
      const older = host.variables.get(key);
      changes.push(!(older && 'value' in older && isEqual(older.value, value)));
      host.variables.set(key, { ...resultVariable(this.run, value, this.isSecret), isUntrusted });
    }
    for (const group of ['all', ...groups])
      changes.push(inventory.addToGroup(inventory.group(group), host) && group !== 'all');
    return changes.includes(true);
  }

  joinGroup(name: string, parents: string[], isUntrusted: boolean): boolean {
    const { inventory } = this.run.parts;
    this.run.hasUntrustedNames ||= isUntrusted;
    const group = inventory.group(name);
    const hosts = this.hosts.flatMap((host) => inventory.find(host) ?? []);
    return [
      ...parents.map((parent) => inventory.addChild(inventory.group(parent), group)),
      ...hosts.map((host) => inventory.addToGroup(group, host)),
    ].includes(true);
  }
}
