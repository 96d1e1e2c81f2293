import type { Span } from '../../../../program/index.ts';
import { onlyLocal } from '../../../diagnostics/catalogue/flow.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { noteFound, noteMissed } from './log.ts';

/** The log knows an option of a step by this key. */
const optionKey = (option: string): string => `@option ${option}`;

/** For an option that has a meaning only inside a step with `hosts`. */
export function needHostsAround(option: 'once' | 'delegate', at: Span, place: FlowPlace): void {
  if (place.host) noteFound(optionKey(option), at, place);
  else noteMissed({ key: optionKey(option), option, at, place, guarded: false });
}

/** For an action on a host, or a read of its facts. */
export function needHost(place: FlowPlace, at: Span = spanOf({}, place)): void {
  const { program, diagnostics, options } = place.analysis;
  if (place.host || program.server) noteFound(undefined, at, place);
  else if (program.site || program.hosts.length + program.providers.length > 0)
    noteMissed({ at, place, guarded: false });
  else if (!options.incomplete && !place.run?.unreached && !place.analysis.warnedOfNoHost) {
    place.analysis.warnedOfNoHost = true;
    diagnostics.report(onlyLocal(), at);
  }
}
