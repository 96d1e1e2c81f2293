export type { ActionContext, ActionResult, Prepare, Prepared } from '../engine/action-context.ts';
