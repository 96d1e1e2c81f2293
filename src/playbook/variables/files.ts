import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { FaultList, reportingFatal } from '../../files/documents/faults.ts';
import { SourceText } from '../../files/documents/source.ts';
import { isFolder } from '../../files/is-folder.ts';
import { describeFault } from '../../inventory/site/load.ts';
import type { PlayEntry } from '../../program/playbook.ts';
import { RunError } from '../../values/errors.ts';
import { isTemplate } from '../data.ts';
import type { PlayController } from '../templating/controller.ts';
import { unfilledValue } from '../templating/filters/data.ts';
import { SHORTEST_MASKED, textsWithin } from '../templating/secrets.ts';
import type { WrittenVariable } from '../templating/variable.ts';
import { playEntriesOf, readPlayYaml } from '../yaml.ts';

export type WrittenLayer = Map<string, WrittenVariable>;

export const layerOf = (entries: PlayEntry[], isSecret = false): WrittenLayer =>
  new Map(entries.map(({ key, data, at }) => [key, { data, at, isSecret }]));

export const mergedLayers = <Held>(layers: Map<string, Held>[]): Map<string, Held> =>
  new Map(layers.flatMap((layer) => [...layer]));

/** A short number is left out, or every result whose `rc` is the same would pass for a secret. */
const secretsIn = ({ data }: PlayEntry): string[] =>
  textsWithin(unfilledValue(data)).filter(
    (text) => !isTemplate(text) && (text.length >= SHORTEST_MASKED || Number.isNaN(Number(text))),
  );

const EXTENSIONS = ['.yml', '.yaml', '.json'];

/** Reads files of variables. */
export class VariableFiles {
  /** By text as well, since a task may write a file again. */
  readonly #parsed = new Map<string, { text: string; layer: WrittenLayer }>();
  readonly #named = new Map<string, WrittenLayer>();

  constructor(private readonly controller: PlayController) {}

  read(path: string): WrittenLayer {
    const { files } = this.controller;
    const { text, isSecret } = files.readText(path);
    const known = this.#parsed.get(path);
    const layer = known?.text === text ? known.layer : this.parse(text, files.shown(path), isSecret);
    this.#parsed.set(path, { text, layer });
    return layer;
  }

  /** For a file that every task reads. */
  readOnce(path: string): WrittenLayer {
    return this.#parsed.get(path)?.layer ?? this.read(path);
  }

  exists(folder: string, name: string): boolean {
    return ['', ...EXTENSIONS].some((extension) => existsSync(join(folder, name) + extension));
  }

  parse(text: string, name: string, isSecret = false): WrittenLayer {
    const log = new FaultList();
    const node = reportingFatal(log, () => readPlayYaml(new SourceText(name, text), log));
    for (const fault of log.faults) {
      // The message could quote the text.
      const told = isSecret ? { ...fault, message: 'this encrypted file has a fault', help: undefined } : fault;
      if (fault.severity === 'error') throw new RunError(describeFault(told), told.help);
      this.controller.warn(describeFault(told));
    }
    if (node?.kind === 'scalar' && node.value === null) return new Map();
    if (node?.kind !== 'table') throw new RunError(`${name} is no table of variables`, 'write each as "name: value"');
    const entries = playEntriesOf(node);
    // A host may print one that no task has read.
    if (isSecret) this.controller.secrets.add(entries.flatMap(secretsIn));
    return layerOf(entries, isSecret);
  }

  /** `NAME.yml` or the like in a folder, or all the files in the folder `NAME`. The first that is there counts. */
  named(folder: string, name: string, { isBareFirst = true } = {}): WrittenLayer {
    const start = join(folder, name);
    const known = this.#named.get(start);
    if (known) return known;
    const path = (isBareFirst ? ['', ...EXTENSIONS] : [...EXTENSIONS, ''])
      .map((extension) => start + extension)
      .find((each) => existsSync(each));
    const layer = mergedLayers((path === undefined ? [] : variableFilesIn(path)).map((file) => this.read(file)));
    this.#named.set(start, layer);
    return layer;
  }
}

/** A link back to a folder is not followed again. */
function variableFilesIn(path: string, seen = new Set<string>()): string[] {
  if (!isFolder(path)) return [path];
  if (seen.has(realpathSync(path))) return [];
  seen.add(realpathSync(path));
  return readdirSync(path)
    .filter((name) => !/^\.|~$/.test(name) && ['', ...EXTENSIONS].includes(extname(name)))
    .sort()
    .flatMap((name) => variableFilesIn(join(path, name), seen));
}
