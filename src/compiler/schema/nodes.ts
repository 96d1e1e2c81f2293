import type { NodeOf } from '../read/node.ts';
import type { InputDocument } from './input.ts';
import type { HostDocument, ScenarioDocument } from './scenario.ts';
import type { StepDocument } from './step.ts';

export type ScenarioNode = NodeOf<ScenarioDocument>;
export type StepNode = NodeOf<StepDocument>;
export type InputNode = NodeOf<InputDocument>;
export type HostNode = NodeOf<HostDocument>;
