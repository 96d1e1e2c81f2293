import type { Span } from '../../../../program/index.ts';

export const spanKey = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;
