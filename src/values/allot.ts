import { allotInOrder } from './allot-in-order.ts';
import { type Allotment, poolOf, type TaskRequest } from './allot-request.ts';
import type { Arguments } from './arguments.ts';
import { toInteger } from './convert.ts';
import { fail } from './faults.ts';
import { asList, asTable } from './operators.ts';
import type { Table, Value } from './value.ts';

const MOST = 100_000;

/**
 * `allot(gpusOfEachNode, requests, inOrder)`: for each request, a share of the nodes and GPUs for each of its copies. Those that
 * may run at the same time never get the same GPU. A node whose count is null has as many as are asked for; `inOrder` counts
 * them from 0 for each request, as sflow does.
 */
export function allot(args: Arguments): Table {
  const counts = args.list(0).map((count) => (count === null ? null : toInteger(count, 'the GPUs of a node')));
  const requests = Object.entries(args.table(1)).map(([name, fields]) => readRequest(name, asTable(fields, name)));
  for (const { copies } of requests) args.limit(copies, 'copies', 1000);
  const inOrder = args.has(2) && args.value(2) === true;
  const capacities = counts.map((count) => count ?? MOST);
  const given = (inOrder && allotInOrder(counts, requests)) || allotWithReuse(capacities, requests, inOrder);
  return Object.fromEntries([...given].map(([{ name }, shares]) => [name, shares]));
}

function allotWithReuse(
  capacities: number[],
  requests: TaskRequest[],
  inOrder: boolean,
): Map<TaskRequest, Allotment[]> {
  const given = new Map<TaskRequest, Allotment[]>();
  const awaited = new Map(requests.map((request) => [request, awaitedBy(request, requests)]));
  const endsBefore = (first: TaskRequest, second: TaskRequest): boolean =>
    !first.stays && !!awaited.get(second)?.has(first);
  for (const request of requests) {
    const others = [...given].flatMap(([other, shares]) =>
      endsBefore(other, request) || endsBefore(request, other) ? [] : shares,
    );
    const takesAll = inOrder && !request.indices && request.nodes === undefined && request.gpus === 0;
    const wanted = takesAll ? { ...request, nodes: poolOf(request, capacities.length).length } : request;
    const own: Allotment[] = [];
    while (own.length < request.copies)
      own.push(shareFor(wanted, capacities, others, request.inTurn && !request.stays ? [] : own));
    given.set(request, own);
  }
  return given;
}

function readRequest(name: string, fields: Table): TaskRequest {
  const { copies = 1, in_turn, stays, nodes, indices, exclude = [], gpus = 0, after = [] } = fields;
  const count = (value: Value): number => toInteger(value, `a count of ${name}`);
  return {
    name,
    copies: count(copies),
    inTurn: in_turn === true,
    stays: stays === true,
    exclude: asList(exclude, 'exclude').map(count),
    nodes: nodes === undefined ? undefined : count(nodes),
    indices: indices === undefined ? undefined : asList(indices, 'indices').map(count),
    gpus: count(gpus),
    after: asList(after, 'after').map(String),
  };
}

function awaitedBy(request: TaskRequest, all: TaskRequest[]): Set<TaskRequest> {
  const found = new Set([request]);
  for (const { after } of found) for (const other of all) if (after.includes(other.name)) found.add(other);
  return found;
}

function shareFor(request: TaskRequest, capacities: number[], others: Allotment[], siblings: Allotment[]): Allotment {
  const { name, indices, gpus } = request;
  const pool = poolOf(request, capacities.length);
  const count = indices?.length ?? request.nodes ?? Math.max(1, Math.ceil(gpus / Math.max(1, ...capacities)));
  const each = Math.ceil(gpus / count);
  const freeOn = (nodes: number[]): number[] => {
    const taken = [...others, ...siblings].flatMap((share) =>
      share.nodes.some((at) => nodes.includes(at)) ? share.gpus : [],
    );
    const length = Math.min(taken.length + each, ...nodes.map((at) => capacities[at] ?? 0));
    return Array.from({ length }, (_, gpu) => gpu).filter((gpu) => !taken.includes(gpu));
  };
  // Copies spread over the nodes, except that those which ask only for GPUs fill one node before the next.
  const load = (at: number): number =>
    gpus > 0 && !request.nodes ? 0 : siblings.filter(({ nodes }) => nodes.includes(at)).length;
  const roomy = pool.filter((at) => freeOn([at]).length >= each).sort((a, b) => load(a) - load(b));
  const nodes = indices?.map((at) => pool.at(at) ?? -1) ?? roomy.slice(0, count);
  const help = 'ask for less, or for more nodes, or let it wait for the others';
  if (count < 1 || count > pool.length || nodes.some((at) => !(at in capacities)))
    fail(name, `asks for ${indices ? `the nodes [${indices}]` : `${count} nodes`}, and there are ${pool.length}`, help);
  const free = freeOn(nodes);
  if (nodes.length < count || free.length < each) fail(name, `needs ${gpus} GPUs, and so many are not free`, help);
  return { nodes, gpus: free.slice(0, each) };
}
