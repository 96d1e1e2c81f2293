import type { Expr, WriteAction } from '../../../program/index.ts';
import { writesLocally } from '../../diagnostics/catalogue/steps.ts';
import type { Place } from '../context.ts';
import type { ActionNode } from './fields.ts';

const SYSTEM_PATH = /^\/(?:etc|opt|srv|usr|var(?!\/tmp\/))\//;

/** `write` is local unless it says otherwise, which is easy to forget among steps that run on hosts. */
export function warnOfLocalWrite(node: ActionNode<'write'>, { destination, sudo }: WriteAction, place: Place): void {
  const { server, hosts, site } = place.lowering.document.fields;
  if (node.keys.has('remote') || node.damaged || !(server ?? hosts ?? site ?? place.isOnHosts)) return;
  const start = leadingText(destination);
  const isRelative = /^[^/~]/.test(start);
  if (sudo || SYSTEM_PATH.test(start) || (place.isOnHosts && !isRelative))
    place.lowering.report(writesLocally(), node.keys.get('destination') ?? node.span);
}

function leadingText(path: Expr): string {
  const [first] = path.kind === 'text' ? path.parts : [path];
  return first?.kind === 'literal' ? String(first.value) : '';
}
