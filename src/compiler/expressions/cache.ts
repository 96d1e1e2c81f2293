/** Nothing is kept any more: this goes with its last caller. */
export const cached = <Result>(_content: string, compute: () => Result): Result => compute();
