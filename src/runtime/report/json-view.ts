import { StringDecoder } from 'node:string_decoder';
import type { LogLevel } from '../../values/display.ts';
import { isShown } from '../../values/display.ts';
import { toJson } from '../../values/json.ts';
import type { Table, Value } from '../../values/value.ts';
import type { Listener, RunEvent } from '../events.ts';

/** One event a line. `write` may give a promise to hold output back. */
export function jsonView(write: (line: string) => Promise<void> | void, level: LogLevel): Listener {
  // A character may be split between two chunks.
  const decoders = new Map<string, StringDecoder>();
  const emit = ({ type, ...fields }: { type: string; [field: string]: unknown }): Promise<void> | void =>
    write(`${toJson({ version: 1, type, time: new Date().toISOString(), ...publicFields(fields) })}\n`);
  return (event: RunEvent) => {
    if (event.type === 'log' && !isShown(event.level, level)) return;
    if (event.type === 'output') {
      const { data, ...fields } = event;
      const key = `${event.stream} ${event.step.key}`;
      const decoder = decoders.get(key) ?? new StringDecoder();
      decoders.set(key, decoder);
      const text = decoder.write(data);
      return text ? emit({ ...fields, text }) : undefined;
    }
    if (event.type === 'step_finished' || event.type === 'retry') {
      for (const stream of ['stdout', 'stderr']) {
        const key = `${stream} ${event.step.key}`;
        const text = decoders.get(key)?.end();
        decoders.delete(key);
        if (text) emit({ type: 'output', step: event.step, stream, text });
      }
    }
    return emit({ ...event });
  };
}

/** Fields as they are published: in snake_case, with whole milliseconds and no stack. A returned value is untouched. */
export function publicFields(fields: object): Table {
  const convert = (part: unknown): Value => {
    if (Array.isArray(part)) return part.map(convert);
    if (typeof part === 'number') return Math.round(part);
    return typeof part === 'object' && part !== null ? publicFields(part) : (part as Value);
  };
  const snake = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([name]) => name !== 'stack')
      .map(([name, part]) => [snake(name), name === 'value' ? part : convert(part)]),
  );
}
