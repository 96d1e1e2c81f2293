import type { BundleFormat } from './format.ts';

export interface KnownTarget {
  /** With its dot. */
  extension: string;
  /** How its files begin. */
  start: string;
  load(): Promise<{ format: BundleFormat }>;
}

export const TARGETS: Record<string, KnownTarget> = {
  node: { extension: '.cjs', start: '#!/usr/bin/env node', load: () => import('./node/format.ts') },
  sh: { extension: '.sh', start: '#!/bin/sh', load: () => import('./sh/format.ts') },
  exe: { extension: '', start: '\x7fELF', load: () => import('./exe/format.ts') },
};
