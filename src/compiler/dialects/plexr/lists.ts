import type { Node } from '../../../files/documents/node.ts';
import { Fields } from '../kit/fields.ts';
import type { DraftTable } from '../kit/native.ts';
import { inRunOrder, nameOf } from './order.ts';
import { type PlanPlace, type PlanStepFields, STEP_KEYS } from './place.ts';
import { translateStep } from './step.ts';

const readSteps = (nodes: Node[], { plan, earlier }: PlanPlace): PlanStepFields[] =>
  inRunOrder(
    nodes.map((node) => new Fields(node, 'a step', STEP_KEYS, plan.context.diagnostics)),
    earlier,
    plan,
  );

/** A step with `always_run` is the `finally` of all the steps before it. */
export async function translateSteps(nodes: Node[], place: PlanPlace): Promise<DraftTable[]> {
  const { plan } = place;
  const atStart = new Map(plan.values);
  let drafts: DraftTable[] = [];
  for (const step of readSteps(nodes, place)) {
    const isFinal = step.flag('always_run') && drafts.length > 0;
    if (isFinal) plan.join(atStart);
    const own = await translateStep(step, place);
    drafts = isFinal ? [{ steps: drafts, finally: own }] : [...drafts, ...own];
  }
  return drafts;
}

export async function translateBranches(nodes: Node[], place: PlanPlace): Promise<DraftTable[]> {
  const steps = readSteps(nodes, place);
  const names = steps.map(nameOf);
  const [branches, last]: [DraftTable[], DraftTable[]] = [[], []];
  const atStart = new Map(place.plan.values);
  for (const step of steps.filter((each) => !each.flag('always_run'))) {
    const [first, ...rest] = await translateStep(step, place);
    const needs = step.scalars('depends_on').filter(({ text }) => names.includes(text));
    const whole = first?.name && rest.length === 0 ? first : { name: step.scalar('name'), steps: [first, ...rest] };
    branches.push({ ...whole, needs: needs.length > 0 ? needs : undefined });
  }
  for (const step of steps.filter((each) => each.flag('always_run'))) {
    place.plan.join(atStart);
    last.push(...(await translateStep(step, place)));
  }
  return last.length > 0 ? [{ parallel: branches, finally: last }] : branches;
}
