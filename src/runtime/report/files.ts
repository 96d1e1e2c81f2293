import { closeSync, existsSync, fchmodSync, fstatSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Writable } from 'node:stream';
import type { Product } from '../../program/product.ts';
import type { LogLevel } from '../../values/display.ts';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import type { RunEvent } from '../events.ts';
import { publicFields } from './json-view.ts';
import { renderJunit } from './junit.ts';
import type { PublishedReport } from './page/published.ts';
import { Recorder, type Report, renderJsonReport } from './recorder.ts';
import { Screen } from './screen.ts';
import { textView } from './text-view.ts';

export interface FileView {
  show(event: RunEvent): void;
  /** Gives the reason when the file is not whole. A full disk never stops a run halfway. */
  close(): Promise<string | undefined>;
}

/** The text view, with times and commands, whatever the screen shows. */
export function openLog(path: string, level: LogLevel): FileView {
  const file = new OutputFile('log file', path, 'a', 0o600);
  const sink = new Writable({
    write(data, _, done) {
      file.write(data);
      done();
    },
  });
  const style = { level: level === 'debug' ? level : 'info', detailed: true, stamped: true } as const;
  const view = textView(new Screen({ stdout: sink, stderr: sink }), style);
  let lastShown: Promise<void> | void;
  return {
    show(event) {
      lastShown = view(event);
    },
    async close() {
      await lastShown;
      return file.close();
    },
  };
}

/** It is emptied at once, so that a run that is killed cannot leave an earlier run's success behind. */
export function openReport(path: string, scenario: string, product?: Product): FileView {
  const file = new OutputFile('report', path, 'w');
  const recorder = new Recorder(scenario, product);
  return {
    show: (event) => recorder.record(event),
    async close() {
      file.write(await render(path, recorder.report));
      return file.close();
    },
  };
}

async function render(path: string, report: Report): Promise<string> {
  if (/\.html?$/i.test(path))
    return (await import('./page/index.ts')).renderPage(publicFields(report) as unknown as PublishedReport);
  return /\.xml$/i.test(path) ? renderJunit(report) : renderJsonReport(report);
}

class OutputFile {
  private readonly descriptor: number;
  private problem: string | undefined;

  constructor(
    private readonly kind: string,
    private readonly path: string,
    flags: string,
    mode?: number,
  ) {
    try {
      if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      this.descriptor = openSync(path, flags, mode);
      if (mode && fstatSync(this.descriptor).isFile()) fchmodSync(this.descriptor, mode);
    } catch (error) {
      throw new UsageError(this.explain(error), 'name a file that you can write');
    }
  }

  write(data: Buffer | string): void {
    try {
      if (!this.problem) writeFileSync(this.descriptor, data);
    } catch (error) {
      this.problem = this.explain(error);
    }
  }

  close(): string | undefined {
    closeSync(this.descriptor);
    return this.problem;
  }

  private explain(error: unknown): string {
    return `cannot write the ${this.kind} ${this.path}: ${systemReason(error)}`;
  }
}
