// Reads what templates/host/facts/gather.sh prints, where the format is described.

import type { Table, Value } from '../../values/value.ts';

interface PrintedFact {
  name: string;
  shape: string;
  rows: string[][];
}

export function readFacts(lines: string[]): Table {
  const printed: PrintedFact[] = [];
  for (const line of lines) {
    const [name = '', shape = ''] = line.split(' ');
    if (line.startsWith('\t')) printed.at(-1)?.rows.push(line.slice(1).split('\t'));
    else printed.push({ name, shape, rows: [] });
  }
  return Object.fromEntries(printed.map((fact) => [fact.name, factOf(fact)]));
}

function factOf({ shape, rows }: PrintedFact): Value {
  if (shape === 'table') return Object.fromEntries(rows.map(([key, ...cells]) => [key, rowOf(cells)]));
  return shape === 'list' ? rows.map(rowOf) : rowOf(rows[0] ?? []);
}

function rowOf(cells: string[]): Value {
  if (cells.length === 1) return cellOf(cells[0]);
  return Object.fromEntries(cells.flatMap((name, at) => (at % 2 === 0 ? [[name, cellOf(cells[at + 1])]] : [])));
}

function cellOf(cell = ''): Value {
  const text = cell.slice(1);
  if (cell.startsWith('n')) return Number(text);
  if (cell.startsWith('b')) return text === 'true';
  return cell.startsWith('c') ? text.split(',') : text;
}
