import type { Arguments } from './arguments.ts';
import { toInteger } from './convert.ts';
import { fail } from './faults.ts';
import { asList, asTable } from './operators.ts';
import type { Table, Value } from './value.ts';

interface TaskRequest {
  name: string;
  copies: number;
  /** Its copies run one after another. */
  inTurn: boolean;
  nodes?: number;
  indices?: number[];
  gpus: number;
  after: string[];
}

type Allotment = { nodes: number[]; gpus: number[] };

const MOST = 100_000;

/**
 * `allot(gpusOfEachNode, requests)`: for each request, a share of the nodes and GPUs for each of its copies. Those that
 * may run at the same time never get the same GPU. A node whose count is null has as many as are asked for.
 */
export function allot(args: Arguments): Table {
  const capacities = args.list(0).map((count) => (count === null ? MOST : toInteger(count, 'the GPUs of a node')));
  const requests = Object.entries(args.table(1)).map(([name, fields]) => readRequest(name, asTable(fields, name)));
  const given = new Map<TaskRequest, Allotment[]>();
  const awaited = new Map(requests.map((request) => [request, awaitedBy(request, requests)]));
  for (const request of requests) {
    args.limit(request.copies, 'copies', 1000);
    const isApart = (other: TaskRequest): boolean =>
      !!(awaited.get(request)?.has(other) || awaited.get(other)?.has(request));
    const others = [...given].flatMap(([other, shares]) => (isApart(other) ? [] : shares));
    const own: Allotment[] = [];
    while (own.length < request.copies) own.push(shareFor(request, capacities, others, request.inTurn ? [] : own));
    given.set(request, own);
  }
  return Object.fromEntries([...given].map(([{ name }, shares]) => [name, shares]));
}

function readRequest(name: string, { copies = 1, in_turn, nodes, indices, gpus = 0, after = [] }: Table): TaskRequest {
  const count = (value: Value): number => toInteger(value, `a count of ${name}`);
  return {
    name,
    copies: count(copies),
    inTurn: in_turn === true,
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
  const roomy = [...capacities.keys()].filter((at) => freeOn([at]).length >= each).sort((a, b) => load(a) - load(b));
  const nodes = indices?.map((at) => (at < 0 ? at + capacities.length : at)) ?? roomy.slice(0, count);
  const help = 'ask for less, or for more nodes, or let it wait for the others';
  if (count < 1 || count > capacities.length || nodes.some((at) => !(at in capacities)))
    fail(
      name,
      `asks for ${indices ? `the nodes [${indices}]` : `${count} nodes`}, and there are ${capacities.length}`,
      help,
    );
  const free = freeOn(nodes);
  if (nodes.length < count || free.length < each) fail(name, `needs ${gpus} GPUs, and so many are not free`, help);
  return { nodes, gpus: free.slice(0, each) };
}
