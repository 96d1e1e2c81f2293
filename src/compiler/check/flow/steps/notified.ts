import type { Entry, HandlerMoment, Step } from '../../../../program/index.ts';
import type { FlowPlace } from '../state/place.ts';
import { walkSteps } from './step.ts';

/** Walks the owner's handlers for these moments. Any of them may run without the others. */
export function walkNotified(owner: Step | Entry, moments: HandlerMoment[], place: FlowPlace): void {
  const { paths } = place.analysis;
  for (const handler of owner.handlers ?? [])
    if (handler.handles && moments.includes(handler.handles.at))
      walkSteps([handler], paths.narrow(place, paths.logic.unknown(), { cause: 'unnotified', at: handler.at }));
}
