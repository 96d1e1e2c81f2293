import type { BundleFormat } from './format.ts';

export interface KnownTarget {
  extension: string;
  firstLine: string;
  load(): Promise<{ format: BundleFormat }>;
}

export const TARGETS: Record<string, KnownTarget> = {
  node: { extension: 'cjs', firstLine: '#!/usr/bin/env node', load: () => import('./node/format.ts') },
  sh: { extension: 'sh', firstLine: '#!/bin/sh', load: () => import('./sh/format.ts') },
};
