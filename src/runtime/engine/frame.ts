export type Frame = Record<string, never>;
