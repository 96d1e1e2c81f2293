import type { StepRole } from '../../../../program/plan.ts';
import { groupBy } from '../../../model/group-by.ts';
import type { OutlineStep } from '../../api.ts';

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Drawing {
  width: number;
  height: number;
  /** How far from the left the steps run down. */
  axis: number;
  /** Outer ones first. A box with a `role` holds a handler's steps. */
  boxes: (Rectangle & { step?: OutlineStep; role?: StepRole; isFrame: boolean })[];
  edges: { path: string; role: StepRole }[];
}

/** A part of the drawing whose size is known. Arrows enter at the top and leave `foot` below it, `axis` from its left. */
interface LayoutBlock {
  width: number;
  height: number;
  axis: number;
  foot: number;
  draw(x: number, y: number, into: Drawing): void;
}

const STEP = { width: 176, height: 48 };
const [GAP, PADDING, ROLE_HEADING] = [28, 12, 30];

const NOTHING: LayoutBlock = { width: 0, height: -GAP, axis: 0, foot: 0, draw() {} };

const largest = (sizes: number[]): number => sizes.reduce((most, size) => Math.max(most, size), 0);

/** Steps run downwards, a `parallel` is laid out by its `needs`, and handlers stand to the right of their step. */
export function layOut(steps: OutlineStep[]): Drawing {
  const whole = [...groupBy(steps, ({ role }) => role)]
    .map(([role, some]) => (role === 'step' ? rows(chain(some)) : framed(rows(chain(some)), { role })))
    .reduce(above, NOTHING);
  const drawing: Drawing = { width: whole.width, height: whole.height, axis: whole.axis, boxes: [], edges: [] };
  whole.draw(0, 0, drawing);
  return drawing;
}

const chain = (steps: OutlineStep[]): OutlineStep[] =>
  steps.map((step, index) => ({ ...step, needs: steps.slice(Math.max(0, index - 1), index).map(({ id }) => id) }));

/** The file's own handlers follow its steps. */
function above(upper: LayoutBlock, lower: LayoutBlock): LayoutBlock {
  const axis = Math.max(upper.axis, lower.axis);
  const height = upper.height + GAP + lower.height;
  return {
    axis,
    height,
    foot: height,
    width: axis + Math.max(upper.width - upper.axis, lower.width - lower.axis),
    draw(x, y, into) {
      upper.draw(x + axis - upper.axis, y, into);
      lower.draw(x + axis - lower.axis, y + upper.height + GAP, into);
    },
  };
}

function blockOf(step: OutlineStep): LayoutBlock {
  const inner = step.children.filter(({ role }) => role === 'step');
  const body = framed(inner.length > 0 ? rows(step.action === 'parallel' ? inner : chain(inner)) : undefined, { step });
  return withHandlers(body, step.children);
}

function framed(inner: LayoutBlock | undefined, about: { step?: OutlineStep; role?: StepRole }): LayoutBlock {
  const heading = about.role ? ROLE_HEADING : STEP.height + 4;
  const { width, height } = inner
    ? { width: inner.width + 2 * PADDING, height: heading + inner.height + PADDING }
    : STEP;
  return {
    width,
    height,
    axis: inner ? PADDING + inner.axis : width / 2,
    foot: height,
    draw(x, y, into) {
      into.boxes.push({ x, y, width, height, ...about, isFrame: inner !== undefined });
      inner?.draw(x + PADDING, y + heading, into);
    },
  };
}

function withHandlers(body: LayoutBlock, children: OutlineStep[]): LayoutBlock {
  const groups = groupBy(
    children.filter(({ role }) => role !== 'step'),
    ({ role }) => role,
  );
  const handlers = [...groups].map(([role, steps]) => ({ role, block: framed(rows(chain(steps)), { role }) }));
  if (handlers.length === 0) return body;
  const left = body.width + 1.5 * GAP;
  return {
    ...body,
    width: left + largest(handlers.map(({ block }) => block.width)),
    height: Math.max(
      body.height,
      handlers.reduce((sum, { block }) => sum + block.height + PADDING, -PADDING),
    ),
    draw(x, y, into) {
      body.draw(x, y, into);
      let top = y;
      for (const { role, block } of handlers) {
        const [from, middle, to] = [x + body.width, x + left - GAP, x + left];
        const path = `M${from} ${y + STEP.height / 2}H${middle}V${top + STEP.height / 2}H${to}`;
        into.edges.push({ path, role });
        block.draw(to, top, into);
        top += block.height + PADDING;
      }
    },
  };
}

/** Each step stands in the row below the last of those that it needs. */
function rows(steps: OutlineStep[]): LayoutBlock {
  const byId = new Map(steps.map((step) => [step.id, step]));
  const ranks = new Map<string, number>();
  const rankOf = (id: string): number => {
    if (!ranks.has(id)) ranks.set(id, largest((byId.get(id)?.needs ?? []).map((needed) => rankOf(needed) + 1)));
    return ranks.get(id) ?? 0;
  };
  const placed = new Map<string, { block: LayoutBlock; x: number; y: number }>();
  let y = 0;
  for (const [, row] of [...groupBy(steps, ({ id }) => rankOf(id))].sort(([a], [b]) => a - b)) {
    let right = 0;
    const members = row.map((step) => {
      const member = { id: step.id, block: blockOf(step), x: right, y };
      right += member.block.width + PADDING;
      return member;
    });
    const axes = members.map(({ x, block }) => x + block.axis);
    const centre = ((axes[0] ?? 0) + largest(axes)) / 2;
    for (const member of members) placed.set(member.id, { ...member, x: member.x - centre });
    y += largest(members.map(({ block }) => block.height)) + GAP;
  }
  const axis = largest([...placed.values()].map(({ x }) => -x));
  const height = Math.max(0, y - GAP);
  return {
    axis,
    height,
    foot: height,
    width: axis + largest([...placed.values()].map(({ x, block }) => x + block.width)),
    draw(left, top, into) {
      for (const [id, { block, x, y }] of placed) {
        block.draw(left + axis + x, top + y, into);
        for (const from of (byId.get(id)?.needs ?? []).flatMap((needed) => placed.get(needed) ?? [])) {
          const [x1, y1] = [left + axis + from.x + from.block.axis, top + from.y + from.block.foot];
          const [x2, y2] = [left + axis + x + block.axis, top + y];
          const bend = y2 - GAP / 2 - 3;
          into.edges.push({
            path: `M${x1} ${y1}V${y2 - GAP}C${x1} ${bend} ${x2} ${bend - 4} ${x2} ${y2 - 6}V${y2}`,
            role: 'step',
          });
        }
      }
    },
  };
}
