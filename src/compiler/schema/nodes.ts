import type { NodeOf } from '../../files/documents/node.ts';
import type { InputDocument } from './input.ts';
import type { HostDocument, ScenarioDocument } from './scenario.ts';
import type { SiteGroupDocument } from './site.ts';
import type { StepDocument } from './step.ts';

export type ScenarioNode = NodeOf<ScenarioDocument>;
export type StepNode = NodeOf<StepDocument>;
export type StepFields = StepNode['fields'];
export type InputNode = NodeOf<InputDocument>;
export type HostNode = NodeOf<HostDocument>;
export type SiteGroupNode = NodeOf<SiteGroupDocument>;
