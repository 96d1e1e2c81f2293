import probeScript from '#host/jobs/probe.sh';
import type { Expr, Probe } from '../../program/index.ts';
import { toDuration } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { toCount, toPort, toTimeout } from '../../values/settings.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import type { TemplateFiller } from '../engine/action-context.ts';
import { pause } from '../engine/steps/signals.ts';
import { askHost } from '../hosts/ask-host.ts';
import type { Machine } from '../hosts/machine.ts';
import { FileSearch, MatchCounter } from './matches.ts';

const ANSWER_WITHIN_MS = 15_000;

export interface ProbePlace extends TemplateFiller {
  /** Where the command runs. */
  machine(): Machine;
  /** A path on this machine. */
  path(expr: Expr): string;
}

/** What a probe looks for. */
interface Sought {
  /** For messages, as in "an answer from port 80". */
  description: string;
  isThere(signal: AbortSignal): Promise<boolean> | boolean;
  /** Set when it is in the command's own output. */
  hear?(wholeLines: Buffer): void;
}

/** A probe with its values filled in. */
export class Lookout {
  readonly sought: Sought;
  readonly #delayMs: number;
  readonly #intervalMs: number;
  readonly #times: number;
  #inARow = 0;

  constructor(probe: Probe, usualIntervalMs: number, place: ProbePlace) {
    this.sought = probe.output ? soughtInLines(probe, probe.output, place) : soughtOnHost(probe, place);
    this.#delayMs = option(probe.delay, 'delay', toDuration, place) ?? 0;
    this.#intervalMs = option(probe.interval, 'interval', toDuration, place) ?? usualIntervalMs;
    this.#times = option(probe.times, 'times', toCount, place) ?? 1;
  }

  /** Looks once, and says whether it has now been found often enough. */
  async look(signal: AbortSignal): Promise<boolean> {
    this.#inARow = (await this.sought.isThere(signal)) ? this.#inARow + 1 : 0;
    return this.#inARow >= this.#times;
  }

  /** Looks until it is found, or until the signal aborts, which gives false. */
  async watch(signal: AbortSignal): Promise<boolean> {
    try {
      await pause(this.#delayMs, signal);
      while (!signal.aborted) {
        if (await this.look(signal)) return true;
        await pause(this.#intervalMs, signal);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return false;
  }
}

const option = (
  expr: Expr | undefined,
  what: string,
  convert: (value: Value, what: string) => number,
  place: ProbePlace,
): number | undefined => expr && convert(place.value(expr), what);

function soughtInLines(probe: Probe, { pattern, flags }: NonNullable<Probe['output']>, place: ProbePlace): Sought {
  const regex = new RegExp(pattern, `${flags}g`);
  const wanted = option(probe.count, 'count', toCount, place) ?? 1;
  if (probe.file) {
    const path = place.path(probe.file);
    const search = new FileSearch(path, regex);
    return { description: `/${pattern}/ in ${path}`, isThere: async () => (await search.count()) >= wanted };
  }
  const counter = new MatchCounter(regex);
  return {
    description: `/${pattern}/ in the output`,
    isThere: () => counter.count >= wanted,
    hear(wholeLines) {
      if (counter.count < wanted) counter.add(wholeLines);
    },
  };
}

function soughtOnHost(probe: Probe, place: ProbePlace): Sought {
  const port = option(probe.port, 'port', toPort, place);
  const hosts = probe.host ? [place.value(probe.host)].flat().map((host) => toText(host, 'host')) : ['localhost'];
  const headers = (probe.headers ?? []).map(({ name, value }) => `${name}: ${place.text(value)}`);
  if (headers.some((header) => /[\r\n]/.test(header))) throw new RunError('a header has several lines');
  const withinMs = option(probe.answerWithin, 'answer_within', toTimeout, place) ?? ANSWER_WITHIN_MS;
  const values = {
    port: String(port ?? ''),
    hosts: hosts.join(' '),
    url: probe.url ? place.text(probe.url) : '',
    headers: headers.join('\n'),
    has_body: probe.body ? 'yes' : '',
    body: probe.body ? place.text(probe.body) : '',
    seconds: String(Math.ceil(withinMs / 1000)),
  };
  return {
    description: port ? `an answer from port ${port}` : 'an answer from the URL',
    async isThere(signal) {
      const [answer] = await askHost(place.machine(), { name: 'probe', code: probeScript }, { values, signal });
      return answer === 'yes';
    },
  };
}
