export const MAX_CAPTURE_BYTES = 64 * 1024 * 1024;
export const MAX_MATRIX_SIZE = 100_000;
