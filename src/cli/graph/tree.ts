import type { Outline } from './outline.ts';

export const renderTree = (entries: Outline[]): string[] =>
  entries.flatMap((entry, index) => [...(index > 0 ? [''] : []), entry.label, ...inside(entry)]);

const inside = ({ steps, branches }: Outline): string[] =>
  joined([...blocks(steps), ...branches.map(({ role, steps }) => [`${role}:`, ...joined(blocks(steps))])]);

const blocks = (steps: Outline[]): string[][] =>
  steps.map((step) => {
    const needs = step.needs.map((place) => steps[place]?.label).join(', ');
    return [`${step.label}  [${step.notes.join('; ')}]${needs && `  needs ${needs}`}`, ...inside(step)];
  });

const joined = (children: string[][]): string[] =>
  children.flatMap((lines, index) => {
    const [first, others] = index === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    return lines.map((line, row) => (row === 0 ? first : others) + line);
  });
