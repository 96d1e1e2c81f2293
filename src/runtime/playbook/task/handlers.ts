// Which handlers a play has, and which of them a name means.

import { type OutlineNode, outlineItems } from '../../../playbook/outline.ts';
import { findRoleFile } from '../../../playbook/search.ts';
import { RunError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';
import { entranceOf, identityOf, inFile, placeInside, type RoleEntrance, type RoleNode } from '../basics/places.ts';
import type { PlayBatch, PlayHandler, TaskPlace } from '../basics/state.ts';
import { childrenOf } from '../basics/tags.ts';
import { filledName, keywordsOf, scopeOf } from './item.ts';

/** Blocks and imports only lend their keywords: each task in them is a handler of its own. */
export async function handlersAmong(nodes: OutlineNode[], place: TaskPlace, group: string): Promise<PlayHandler[]> {
  const handlers: PlayHandler[] = [];
  for (const node of nodes) {
    if (node.is === 'task') handlers.push({ node, place, group, notified: new Map() });
    else handlers.push(...(await handlersAmong(node.children, await placeInside(node, place), group)));
  }
  return handlers;
}

/** Those of the roles among these nodes, each after those of its dependencies. */
export async function addHandlersOfRoles(nodes: OutlineNode[], place: TaskPlace): Promise<void> {
  for (const node of nodes) {
    if (node.is === 'task') continue;
    const inside = await placeInside(node, place);
    await addHandlersOfRoles(childrenOf(node), inside);
    if (node.is === 'role') await addHandlersOfRole(node, entranceOf(node), inside);
  }
}

/** `place` is inside the role. The same use of it again has the same handlers, which see that use's variables. */
export async function addHandlersOfRole(node: RoleNode, entrance: RoleEntrance, place: TaskPlace): Promise<void> {
  const { folder, handlersFrom } = entrance;
  const { handlers, whole } = place.batch;
  const file = findRoleFile(whole.playbook, folder, 'handlers', handlersFrom);
  if (file === undefined && handlersFrom)
    throw new RunError(`the role ${folder} has no file of handlers named ${handlersFrom}`);
  if (file === undefined) return;
  const nodes = outlineItems(whole.playbook, whole.playbook.taskFiles[file] ?? [], 'handler');
  for (const handler of await handlersAmong(nodes, inFile(place, file), `${file} ${identityOf(node, entrance)}`)) {
    const known = handlers.find(({ group, node: { id } }) => group === handler.group && id === handler.node.id);
    if (known) known.place = handler.place;
    else handlers.push(handler);
  }
}

/** A name is the same on every host, so it sees no host's variables. */
export function namesOf(handler: PlayHandler): string[] {
  const { node, place } = handler;
  if (node.part.name === undefined) return [];
  const name = filledName(node.part.name, scopeOf(handler));
  return place.role ? [name, `${place.role.name} : ${name}`] : [name];
}

const topicsOf = (handler: PlayHandler): string[] =>
  keywordsOf(handler, scopeOf(handler).valuesOf()).own.texts('listen');

/** The one of this name, and those that listen to it. Of two with one name, the later file wins, and in a file the first. */
export function handlersFor(name: string, { handlers }: PlayBatch): PlayHandler[] {
  const groups = [...new Set(handlers.map(({ group }) => group))].reverse();
  const ranked = groups.flatMap((group) => handlers.filter((handler) => handler.group === group));
  const named = ranked.find((handler) => namesOf(handler).includes(name));
  const listeners = new Map<unknown, PlayHandler>();
  for (const handler of ranked.filter((each) => topicsOf(each).includes(name))) {
    const identity = namesOf(handler)[0] ?? handler.node.part;
    if (!listeners.has(identity)) listeners.set(identity, handler);
  }
  return [...new Set([...(named ? [named] : []), ...listeners.values()])];
}

export function unknownHandler(name: string, { handlers }: PlayBatch): RunError {
  const near = nearest(
    name,
    handlers.flatMap((handler) => [...namesOf(handler), ...topicsOf(handler)]),
  );
  return new RunError(`no handler is named "${name}" or listens to it`, near && `did you mean "${near}"?`);
}
