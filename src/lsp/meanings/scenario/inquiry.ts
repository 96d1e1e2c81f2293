// Compiles a scenario with a half-written file in it, to learn what that file can name.
import { relative, resolve } from 'node:path';
import { Diagnostics } from '../../../compiler/diagnostics/diagnostics.ts';
import { isActionName } from '../../../compiler/lower/actions/index.ts';
import { bodyKeys } from '../../../compiler/lower/steps/body.ts';
import { type Sight, sightAtProbe } from '../../../compiler/names-in-sight.ts';
import { type LoadedScenario, loadScenario } from '../../../compiler/resolve/load.ts';
import type { StepNode } from '../../../compiler/schema/nodes.ts';
import { makeScalar, setField, tableAt, takeField } from '../../../files/documents/build.ts';
import { withEditedFiles } from '../../../files/documents/editor.ts';
import type { Node } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { MendingReads } from '../../documents/mending-reads.ts';
import type { DraftFile } from '../../documents/noted-reads.ts';
import { type OpenFile, type OpenFiles, realPathOf } from '../../documents/open-files.ts';
import { type DocumentCursor, type DocumentPath, nodeAt } from '../../position/cursor.ts';
import type { RootFile } from '../../workspace/check-root.ts';
import { takesStep } from './schema.ts';

/** Something that the compiler knows, with the way from its spans to the disk. */
export interface ScenarioAnswer {
  loaded: LoadedScenario;
  /** The file that was asked about, as spans name it. */
  file: string;
  onDisk(span: Span): Span;
}

export type SightAnswer = ScenarioAnswer & Sight;

export class ScenarioInquiry {
  constructor(
    private readonly open: OpenFiles,
    readonly file: OpenFile,
    readonly root: RootFile,
  ) {}

  /** The merged scenario, with this text for the file. */
  declarations(text: string): Promise<ScenarioAnswer | undefined> {
    return this.#ask({ text }, (answer) => answer);
  }

  /** With this text for the whole file. */
  sightWith(text: string, revise?: DraftFile['revise']): Promise<SightAnswer | undefined> {
    return this.#ask({ text, revise }, (answer) => ({
      ...answer,
      ...sightAtProbe(answer.loaded, this.root.cwd, answer.file),
    }));
  }

  /** With `probe` in place of the value at the cursor. */
  async sightAt({ text, path }: DocumentCursor, probe: string): Promise<SightAnswer | undefined> {
    const sight = await this.sightWith(text, (document) => replaceText(document, path, probe));
    if (sight?.isMet) return sight;
    return this.sightWith(text, (document) => {
      replaceText(document, path, probe);
      finishStep(document, path, probe);
    });
  }

  #ask<Answer>(
    draft: Omit<DraftFile, 'realPath'>,
    use: (answer: ScenarioAnswer) => Answer,
  ): Promise<Answer | undefined> {
    const { realPath, path } = this.file;
    return withEditedFiles(new MendingReads(this.root.path, this.open, [{ ...draft, realPath }]), async () => {
      const loaded = await loadScenario(this.root.path, { cwd: this.root.cwd, isOffline: true }, new Diagnostics());
      if (!loaded) return undefined;
      const onDisk = (span: Span): Span => ({ ...span, file: resolve(loaded.folder, span.file) });
      const imported = [...loaded.namespaces.imported.keys()];
      const file = imported.find((each) => realPathOf(resolve(loaded.folder, each)) === realPath);
      return use({ loaded, onDisk, file: file ?? relative(loaded.folder, path) });
    });
  }
}

function replaceText(document: Node, path: DocumentPath, text: string): void {
  const node = nodeAt(document, path);
  if (node?.kind === 'scalar') Object.assign(node, { value: text, text, locate: undefined });
}

/** A step that lacks its action, or a field of it, is not compiled. It prints instead, and keeps its loop and hosts. */
function finishStep(document: Node, path: DocumentPath, probe: string): void {
  const depth = path.findLastIndex((_, index) => takesStep(path.slice(0, index)));
  const step = depth < 0 ? undefined : tableAt(nodeAt(document, path.slice(0, depth)));
  if (!step) return;
  const isInAction = isActionName(`${path[depth]}`);
  for (const key of bodyKeys(step as StepNode)) takeField(step, key);
  setField(step, 'print', makeScalar(isInAction ? probe : '', step.span));
}
