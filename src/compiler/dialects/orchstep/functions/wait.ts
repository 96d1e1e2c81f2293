import type { ScalarNode } from '../../../../files/documents/node.ts';
import { holeFor, valueIn } from '../../go-template/document.ts';
import { secondsIn } from '../../go-template/duration.ts';
import type { DraftTable } from '../../kit/native.ts';
import { templateAt } from '../../kit/template.ts';
import type { WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { argumentsOf } from './arguments.ts';

export function sleep(duration: ScalarNode, place: WorkflowPlace): DraftTable {
  const seconds = secondsIn(valueIn(duration, scopeOf(place)));
  return {
    local: templateAt(
      duration.span,
      'sleep ',
      seconds.constant === undefined ? holeFor(seconds) : `${seconds.constant}`,
    ),
  };
}

export function wait(step: WorkflowStep): WorkflowStepBody {
  const duration = argumentsOf(step, 'wait', ['duration']).scalar('duration') ?? step.fields.required('do');
  return { draft: duration ? sleep(duration, step.place) : { steps: [] } };
}
