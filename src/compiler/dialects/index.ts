import type { TableNode } from '../../files/documents/node.ts';
import { batch } from './batch/index.ts';
import { broker } from './broker/index.ts';
import type { Dialect } from './dialect.ts';
import { dyngle, dyngle2 } from './dyngle/index.ts';
import { netShell, netShellProgram } from './net-shell/index.ts';
import { orchstep, orchstepEngine } from './orchstep/index.ts';
import { plexr } from './plexr/index.ts';
import { scenarioRs } from './scenario-rs/index.ts';
import { sflow } from './sflow/index.ts';

export const DIALECTS: Dialect[] = [
  // One line a dialect.
  batch,
  broker,
  dyngle,
  dyngle2,
  netShell,
  netShellProgram,
  orchstep,
  orchstepEngine,
  plexr,
  scenarioRs,
  sflow,
];

export const dialectsThatFit = (document: TableNode): Dialect[] =>
  DIALECTS.filter((dialect) => dialect.recognises(document));
