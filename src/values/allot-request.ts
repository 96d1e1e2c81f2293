export interface TaskRequest {
  name: string;
  copies: number;
  /** Its copies run one after another. */
  inTurn: boolean;
  /** It is still running when those that wait for it start. */
  stays: boolean;
  nodes?: number;
  /** These count among the nodes that are not excluded. */
  indices?: number[];
  exclude: number[];
  gpus: number;
  after: string[];
}

export type Allotment = { nodes: number[]; gpus: number[] };

/** The nodes that a request may get. */
export const poolOf = ({ exclude }: TaskRequest, nodeCount: number): number[] =>
  [...Array(nodeCount).keys()].filter((node) => !exclude.includes(node));
